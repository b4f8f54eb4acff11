"""The one scheduler. It owns the deadline, memory, progress and the log, and shares time among searches."""

from quaksmt.engines.scheduling.cores import CoreRequest, Priority
from quaksmt.engines.scheduling.jobs import beside, completed, follow
from quaksmt.engines.scheduling.scheduler import current_cores, observer, run, scheduled
from quaksmt.engines.scheduling.turns import (
    all_hold,
    explained,
    first_to_decide,
    hurried,
    limited,
    race,
    reporting,
    slowed,
    staggered,
    within,
)

__all__ = [
    "CoreRequest",
    "Priority",
    "all_hold",
    "beside",
    "completed",
    "current_cores",
    "explained",
    "first_to_decide",
    "follow",
    "hurried",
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
