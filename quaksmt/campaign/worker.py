"""The worker's side of Dask."""

import os
import platform
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from distributed import Reschedule, get_worker
from distributed.core import Status

from quaksmt.campaign.job import Job
from quaksmt.campaign.outcome import Outcome
from quaksmt.campaign.process import require_linux
from quaksmt.campaign.tools.tool import Tool
from quaksmt.model.errors import InputError


class Site(NamedTuple):
    """What a worker has."""

    versions: Mapping[str, str]
    machine: Mapping[str, str]


def survey(tools: Mapping[str, Tool]) -> Site | InputError:
    """A refusal is returned, since Dask would log a traceback for one that is raised."""
    try:
        require_linux()
        return Site({name: tool.version() for name, tool in tools.items()}, _machine())
    except InputError as refusal:
        return refusal


def perform(job: Job) -> Outcome:
    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    abandoned = False

    def wanted() -> bool:
        """Dask cannot interrupt a task, but marks it when its caller has gone."""
        nonlocal abandoned
        abandoned |= task.state == "cancelled" or worker.status in (Status.closing, Status.closed)
        return not abandoned

    outcome = job.run(wanted)
    if abandoned:
        raise Reschedule
    return outcome


def _machine() -> dict[str, str]:
    return {
        "processor": _processor(),
        "cores": str(os.cpu_count()),
        "memory": f"{os.sysconf('SC_PHYS_PAGES') * os.sysconf('SC_PAGE_SIZE') / 2**30:.0f} GB",
        "system": f"{platform.system()} {platform.release()}",
        "python": platform.python_version(),
    }


def _processor() -> str:
    with suppress(OSError):
        if model := re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()):
            return model[1]
    return platform.machine()
