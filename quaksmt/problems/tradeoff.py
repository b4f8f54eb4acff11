"""What two quantities can reach together."""

from typing import Unpack

from quaksmt.engines.options import Keywords
from quaksmt.engines.scheduling import scheduled
from quaksmt.model.errors import LimitError, UnfinishedError, UnsupportedError
from quaksmt.model.results import Corner
from quaksmt.model.subject import Subject, SubjectType
from quaksmt.problems.asking import prepared
from quaksmt.problems.formulas import read_together


def tradeoff(first: Subject, second: Subject, **keywords: Unpack[Keywords]) -> list[list[Corner]]:
    """The Pareto front of two quantities, higher being better for both, on the words that both accept.

    It is a list of pieces, from the lowest `first` to the highest. A piece is a list of corners `(first,
    second, witness)`, and every point between two neighbours is reached too. It costs about two top values
    for each corner. If time or memory runs out, this raises a QuaksmtError, whose `partial` has the corners
    found so far, each as a piece of its own.

    >>> import quaksmt as qs
    >>> power = qs.loads("hi : 6, q -> q\\nlo : 2, q -> q", "LimInfAvg")
    >>> rate = qs.loads("hi : 1, q -> q\\nlo : 0, q -> q", "LimInfAvg")
    >>> for corner in tradeoff(rate, -power)[0]:
    ...     print(*corner)
    0 -2 (lo)^ω
    1 -6 (hi)^ω
    """
    kind, options = prepared(keywords, first, second, at_least=SubjectType.EXPRESSION)
    if options.engine == "reference":
        raise UnsupportedError("the reference computes no front; choose another engine")
    try:
        with scheduled(options):
            first, second = read_together([first, second])
            return kind.tradeoff(first, second, options)
    except UnfinishedError:
        raise
    except LimitError as error:
        raise UnfinishedError(error, []) from None
