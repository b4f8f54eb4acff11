"""No witness leaves the library before it has been evaluated on the original automata."""

from collections.abc import Callable
from functools import cache

from quaksmt.engines.search import Answer
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InternalError
from quaksmt.model.growing import Word
from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import Value
from quaksmt.model.results import Verdict


def checked(answer: Answer, *automata: Automaton, shows: Callable[..., bool]) -> Verdict:
    """The verdict for `answer`. `shows` gets the witness's value in each automaton, and must agree."""
    stats = dict(answer.stats)
    if answer.witness is None:
        return Verdict(holds=answer.holds, engine=answer.engine, reason=answer.reason, stats=stats)
    from quaksmt.graph.lasso import evaluate
    from quaksmt.subjects.automata.shortening import shortened

    @cache
    def values_on(word: Word) -> tuple[Value, ...]:
        return tuple(evaluate(automaton, word) for automaton in automata)

    witness = answer.witness.shortest() if isinstance(answer.witness, Lasso) else answer.witness
    if not shows(*values_on(witness)):
        raise InternalError(f"the witness {witness} from {answer.engine} does not show what it should")
    if isinstance(witness, Lasso):
        witness = shortened(witness, automata, lambda word: shows(*values_on(word)))
    values = values_on(witness)
    return Verdict(holds=answer.holds, engine=answer.engine, witness=witness, values=values, stats=stats)
