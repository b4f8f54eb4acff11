"""What `stats` says of a system."""

from math import inf

from quaksmt.engines.explicit.exploration import Exploration, TooWideError
from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import scheduled
from quaksmt.model.errors import LimitError
from quaksmt.model.systems.observations import ObservedTerms
from quaksmt.model.systems.system import System
from quaksmt.model.work import finish


def facts(system: System, options: Options) -> dict[str, object]:
    """`states` is None unless they could all be listed."""
    exploration = Exploration(ObservedTerms(system, sees_every_latch=True), keeps_steps=False)
    try:
        with scheduled(options, grace=0):
            finish(exploration.extend(inf))
        counts: dict[str, object] = {
            "states": exploration.space.states,
            "steps": exploration.space.steps,
            "deadlock": exploration.space.has_deadlock,
        }
    except (LimitError, TooWideError) as error:
        counts = {"states": None, "uncounted": str(error)}
    return {"format": system._source.format, **system._source.facts(), **counts}
