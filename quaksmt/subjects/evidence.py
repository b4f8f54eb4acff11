"""No witness leaves the library before it has been evaluated on the original subjects."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from quaksmt.engines.search import Answer
from quaksmt.model.errors import InternalError
from quaksmt.model.growing import Word
from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import Value
from quaksmt.model.results import Call, Verdict


class Reading(NamedTuple):
    """What the subjects of a question make of one word. The fields are those of a `Verdict`."""

    values: tuple[Value, ...]
    atoms: Mapping[str, Value] = {}
    calls: tuple[Call, ...] = ()


def checked(answer: Answer, read: Callable[[Word], Reading], shows: Callable[..., bool]) -> Verdict:
    """The verdict for `answer`. `shows` gets the values that `read` finds on the witness, and must agree."""
    stats = dict(answer.stats)
    if answer.witness is None:
        return Verdict(holds=answer.holds, engine=answer.engine, reason=answer.reason, stats=stats)
    witness = answer.witness.shortest() if isinstance(answer.witness, Lasso) else answer.witness
    reading = read(witness)
    if not shows(*reading.values):
        raise InternalError(f"the witness {witness} from {answer.engine} does not show what it should")
    return Verdict(
        holds=answer.holds, engine=answer.engine, witness=witness, stats=stats, **reading._asdict()
    )
