"""What two quantities can reach together."""

from typing import Unpack

from quaksmt.engines.options import Keywords, Options
from quaksmt.engines.scheduling import scheduled
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.expression import Expression
from quaksmt.model.results import Corner
from quaksmt.subjects.expressions.front import pareto_front
from quaksmt.subjects.expressions.setting import Setting


def tradeoff(
    first: Automaton | Expression, second: Automaton | Expression, **keywords: Unpack[Keywords]
) -> list[list[Corner]]:
    """The Pareto front of two quantities, higher being better for both, on the words that both accept.

    It is a list of pieces, from the lowest `first` to the highest. A piece is a list of corners `(first,
    second, witness)`, and every point between two neighbours is reached too. It costs about two top values
    for each corner. If time or memory runs out, this raises a QuaksmtError.

    >>> import quaksmt as qs
    >>> power = qs.loads("hi : 6, q -> q\\nlo : 2, q -> q", "LimInfAvg")
    >>> rate = qs.loads("hi : 1, q -> q\\nlo : 0, q -> q", "LimInfAvg")
    >>> for corner in tradeoff(rate, -power)[0]:
    ...     print(*corner)
    0 -2 (lo)^ω
    1 -6 (hi)^ω
    """
    options = Options.of(**keywords)
    if options.engine == "reference":
        raise UnsupportedError("the reference computes no front; choose another engine")
    with scheduled(options):
        return pareto_front(Setting([Expression.of(first), Expression.of(second)]), options)
