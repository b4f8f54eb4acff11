"""The one scheduler. It owns the deadline, memory, progress and the log, and shares time among searches."""

from quaksmt.engines.scheduling.jobs import beside, completed, follow
from quaksmt.engines.scheduling.scheduler import observer, run, scheduled
from quaksmt.engines.scheduling.turns import (
    all_hold,
    explained,
    first_to_decide,
    limited,
    race,
    reporting,
    slowed,
    staggered,
    within,
)

__all__ = [
    "all_hold",
    "beside",
    "completed",
    "explained",
    "first_to_decide",
    "follow",
    "limited",
    "observer",
    "race",
    "reporting",
    "run",
    "scheduled",
    "slowed",
    "staggered",
    "within",
]
