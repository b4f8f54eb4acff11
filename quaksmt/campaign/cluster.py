"""The caller's side of Dask: a cluster, what its workers have, and a stream of jobs through it."""

import logging
import time
import warnings
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from itertools import count, islice
from typing import NamedTuple

import dask
from distributed import Client, Future, KilledWorker, LocalCluster, as_completed

from quaksmt.campaign.job import CampaignJob
from quaksmt.campaign.outcome import Outcome
from quaksmt.campaign.results import JobKey
from quaksmt.campaign.tools.tool import Tool
from quaksmt.campaign.worker import UnfitWorker, perform, survey
from quaksmt.model.errors import InputError, QuaksmtError, quoted

_CONNECT_SECONDS = 15
_RECOUNT_SECONDS = 5
_SPARE_JOBS = 16
_RETRIES = 3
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
        stack.enter_context(_silenced())
        address = stack.enter_context(_local_cluster(workers)) if scheduler is None else scheduler
        try:
            client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            problem = f"no scheduler answers at {quoted(address)} ({error})"
            raise InputError(f"{problem}; give the address that `dask scheduler` printed") from None
        stack.callback(_close, client)
        yield client


@contextmanager
def _silenced() -> Iterator[None]:
    """Silence Dask, which logs tracebacks for the failures that `_failures` puts in a sentence."""
    loggers = list(
        map(logging.getLogger, ("distributed", "distributed.client", "tornado.application", "asyncio"))
    )
    levels = [logger.level for logger in loggers]
    for logger in loggers:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in zip(loggers, levels, strict=True):
            logger.setLevel(level)


def _close(client: Client) -> None:
    """Close the client, also if the scheduler is lost, which has been reported by then."""
    with suppress(OSError):
        client.close(timeout=_CONNECT_SECONDS)


@contextmanager
def _local_cluster(workers: int) -> Iterator[str]:
    """Start a cluster in this process, and give its address. Threads will do, as each job is a process."""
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


def outcomes(client: Client, jobs: Iterator[tuple[JobKey, CampaignJob]]) -> Iterator[tuple[JobKey, Outcome]]:
    """Yield each job's outcome as it finishes. Only a few jobs wait, since they carry their files."""
    stream, window = _Stream(client), _window_sizes(client)
    while True:
        for key, job in islice(jobs, max(0, next(window) - len(stream.pending))):
            with _failures():
                stream.submit(_Submission(key, job))
        if not stream.pending:
            return
        with _failures():
            finished = stream.next_outcome()
        if finished:
            yield finished


class _Submission(NamedTuple):
    key: JobKey
    job: CampaignJob
    retries: int = 0


class _Stream:
    """The jobs under way. One that fails for its worker's sake goes to another."""

    def __init__(self, client: Client) -> None:
        self._client, self._finished = client, as_completed(loop=client.loop)
        self._priorities = count(step=-1)
        self._unfit: dict[str, set[str]] = defaultdict(set)
        """For each engine, the workers that cannot run it."""
        self.pending: dict[Future[Outcome | UnfitWorker], _Submission] = {}

    def submit(self, attempt: _Submission) -> None:
        # A mere preference, so that no job waits for a worker that has gone.
        placement = self._fit_workers(attempt.key) or None
        future = self._client.submit(
            perform,
            attempt.job,
            pure=False,
            priority=next(self._priorities),
            workers=placement,
            allow_other_workers=bool(placement),
        )
        self.pending[future] = attempt
        self._finished.add(future)

    def next_outcome(self) -> tuple[JobKey, Outcome] | None:
        """Wait for a job to end. The result is None if that job is tried again."""
        key, job, retries = self.pending.pop(future := next(self._finished))
        try:
            result = future.result()
        except KilledWorker:
            # Dask also blames the jobs that were only waiting on those workers.
            note, may_retry = "several workers in turn died while they had this job", retries < _RETRIES
        else:
            if isinstance(result, Outcome):
                return key, result
            self._unfit[key.engine].add(result.address)
            note, may_retry = result.reason, retries < _RETRIES and bool(self._fit_workers(key))
        if not may_retry:
            return key, Outcome("error", note=note)
        self.submit(_Submission(key, job, retries + 1))
        return None

    def _fit_workers(self, key: JobKey) -> list[str]:
        """The workers to prefer for a job; none unless some are unfit."""
        unfit = self._unfit[key.engine]
        return [address for address in self._client.nthreads() if address not in unfit] if unfit else []


def _window_sizes(client: Client) -> Iterator[int]:
    """How many jobs to have under way, as workers come and go."""
    while True:
        with _failures():
            size, counted = 2 * sum(client.nthreads().values()) + _SPARE_JOBS, time.monotonic()
        while time.monotonic() < counted + _RECOUNT_SECONDS:
            yield size


@contextmanager
def _failures() -> Iterator[None]:
    """Turn a failure of the cluster into an error. It is no job's fault, so it leaves no row."""
    try:
        yield
    except Exception as error:
        raise QuaksmtError(
            f"the cluster failed with {quoted(repr(error), 200)}; check that the scheduler and the workers "
            "are up and have quaksmt installed, then repeat the command, which resumes"
        ) from None
