"""No witness leaves the library before it has been evaluated on the original automata."""

from collections.abc import Callable

from quaksmt.engines.search import Answer
from quaksmt.graph.lasso import evaluate
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InternalError
from quaksmt.model.results import Verdict


def checked(answer: Answer, *automata: Automaton, shows: Callable[..., bool]) -> Verdict:
    """The verdict for `answer`. `shows` gets the witness's value in each automaton, and must agree."""
    stats = dict(answer.stats)
    if answer.witness is None:
        return Verdict(holds=answer.holds, engine=answer.engine, reason=answer.reason, stats=stats)
    witness = answer.witness.shortest()
    values = tuple(evaluate(automaton, witness) for automaton in automata)
    if not shows(*values):
        raise InternalError(f"the witness {witness} from {answer.engine} does not show what it should")
    return Verdict(holds=answer.holds, engine=answer.engine, witness=witness, values=values, stats=stats)
