"""The worker's side of Dask."""

import os
import pickle
import platform
import re
import time
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from distributed import Reschedule, get_worker
from distributed.core import Status

from quaksmt.campaign.job import CampaignJob
from quaksmt.campaign.outcome import Outcome
from quaksmt.campaign.process import require_linux
from quaksmt.campaign.tools.tool import Tool
from quaksmt.model.errors import InputError

_VERSION_SECONDS = 2


class WorkerSetup(NamedTuple):
    """What a worker has."""

    versions: Mapping[str, str]
    machine: Mapping[str, str]


def survey(tools: Mapping[str, Tool]) -> WorkerSetup | InputError:
    """Describe this worker. A refusal is returned, since Dask would log a traceback if it were raised."""
    try:
        require_linux()
        return WorkerSetup({name: tool.version() for name, tool in tools.items()}, _machine())
    except InputError as refusal:
        return refusal


class UnfitWorker(NamedTuple):
    """A worker that joined late, and lacks a job's tool or has another version of it."""

    address: str
    reason: str


def perform(job: CampaignJob) -> Outcome | UnfitWorker:
    worker = get_worker()
    try:
        if (version := _version(job.tool)) != job.version:
            return UnfitWorker(worker.address, f"a worker has {version}, and the campaign {job.version}")
    except InputError as refusal:
        return UnfitWorker(worker.address, f"on a worker, {refusal}")
    task = worker.state.tasks[worker.get_current_task()]
    abandoned = False

    def is_wanted() -> bool:
        """Is the caller still there? Dask cannot interrupt a task, but marks it once the caller has gone."""
        nonlocal abandoned
        abandoned |= task.state == "cancelled" or worker.status in (Status.closing, Status.closed)
        return not abandoned

    outcome = job.run(is_wanted)
    if abandoned:
        raise Reschedule
    return outcome


def _version(tool: Tool) -> str:
    """The tool's version. Finding it out takes longer than a small job, so it is kept for a while."""
    return _remembered_version(pickle.dumps(tool), time.monotonic() // _VERSION_SECONDS)


@lru_cache
def _remembered_version(tool: bytes, period: float) -> str:
    return str(pickle.loads(tool).version())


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
