"""The caller's side of Dask: a cluster, what its workers have, and a stream of jobs through it."""

import logging
import time
import warnings
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from itertools import count, islice

import dask
from distributed import Client, Future, KilledWorker, LocalCluster, as_completed

from quaksmt.campaign.job import Job
from quaksmt.campaign.outcome import Outcome
from quaksmt.campaign.results import Key
from quaksmt.campaign.tools.tool import Tool
from quaksmt.campaign.worker import perform, survey
from quaksmt.model.errors import InputError, QuaksmtError, quoted

_CONNECT_SECONDS = 15
_RECOUNT_SECONDS = 5
_SPARE_JOBS = 16
# No web pages, and little background work that would compete with the jobs being timed.
_LOCAL_SETTINGS = {
    "distributed.scheduler.http.routes": [],
    "distributed.worker.http.routes": [],
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "500ms",
}


@contextmanager
def connect(scheduler: str | None, workers: int) -> Iterator[Client]:
    """A client of `scheduler`, or else of a cluster of our own that runs `workers` jobs at a time."""
    with ExitStack() as stack:
        stack.enter_context(dask.config.set({"distributed.admin.large-graph-warning-threshold": "1TB"}))
        address = stack.enter_context(_local_cluster(workers)) if scheduler is None else scheduler
        try:
            client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            problem = f"no scheduler answers at {quoted(address)} ({error})"
            raise InputError(f"{problem}; give the address that `dask scheduler` printed") from None
        stack.callback(client.close)
        yield client


@contextmanager
def _local_cluster(workers: int) -> Iterator[str]:
    """Each job is a process anyway, so threads of this one can look after them."""
    with (
        dask.config.set(_LOCAL_SETTINGS),
        LocalCluster(
            n_workers=1,
            threads_per_worker=workers,
            processes=False,
            protocol="tcp://",
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
            memory_limit=0,
            silence_logs=logging.CRITICAL,
        ) as cluster,
    ):
        yield cluster.scheduler_address


def survey_workers(
    client: Client, tools: Mapping[str, Tool]
) -> tuple[Mapping[str, str], list[Mapping[str, str]]]:
    """The versions of the tools, on which the workers must agree, and the kinds of machine."""
    with _failures():
        if not client.nthreads():
            warnings.warn("the scheduler has no worker yet; waiting for one", stacklevel=1)
            client.submit(int, pure=False).result()  # A task is what makes an adaptive cluster grow.
        first, *others = client.run(survey, tools).values()
    machines = []
    for site in (first, *others):
        if isinstance(site, InputError):
            raise site
        if site.versions != first.versions:
            raise InputError(f"one worker has {first.versions}, another {site.versions}; install the same")
        if site.machine not in machines:
            machines.append(site.machine)
    return first.versions, machines


def outcomes(client: Client, jobs: Iterator[tuple[Key, Job]]) -> Iterator[tuple[Key, Outcome]]:
    """Each job's outcome once, as it finishes. Only a few jobs wait, since they carry their files."""
    pending: dict[Future[Outcome], Key] = {}
    finished = as_completed(loop=client.loop)
    priorities, window = count(step=-1), _windows(client)
    while True:
        for key, job in islice(jobs, max(0, next(window) - len(pending))):
            with _failures():
                future = client.submit(perform, job, pure=False, priority=next(priorities))
            pending[future] = key
            finished.add(future)
        if not pending:
            return
        future = next(finished)
        yield pending.pop(future), _outcome(future)


def _windows(client: Client) -> Iterator[int]:
    """How many jobs to have under way, as workers come and go."""
    while True:
        with _failures():
            size, counted = 2 * sum(client.nthreads().values()) + _SPARE_JOBS, time.monotonic()
        while time.monotonic() < counted + _RECOUNT_SECONDS:
            yield size


def _outcome(future: "Future[Outcome]") -> Outcome:
    with _failures():
        try:
            return future.result()
        except KilledWorker:
            return Outcome("error", note="several workers in turn died while they had this job")


@contextmanager
def _failures() -> Iterator[None]:
    """A failure of the cluster is no job's fault, so it ends the run and leaves no row."""
    try:
        yield
    except Exception as error:
        raise QuaksmtError(
            f"the cluster failed with {quoted(repr(error), 200)}; check that the scheduler and the workers "
            "are up and have quaksmt installed, then repeat the command, which resumes"
        ) from None
