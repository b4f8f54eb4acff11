"""Holding all the work for a question to its deadline, and to the memory that there is."""

import time
from collections.abc import Callable
from contextvars import ContextVar
from math import inf
from typing import Self

from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import shutdown
from quaksmt.engines.scheduling.cores import Cores
from quaksmt.engines.scheduling.log import SearchLog
from quaksmt.engines.scheduling.memory import MemoryWatch
from quaksmt.engines.search import Answer, Search
from quaksmt.model.errors import LimitError
from quaksmt.model.work import Steps, limits

observer: ContextVar[Callable[[str, str], None] | None] = ContextVar("observer", default=None)
"""Told the engine and the note of every report; the command line shows progress through it."""

_GRACE = 0.4
"""Searches stop at the deadline, and other work so many seconds later. So a witness that is found at the last
moment can still be checked, and a timeout of 0 leaves the answers that need no search."""


class Scheduler:
    """In its `with` block, checkpoints raise `LimitError` once a limit is reached, and so does a lack of
    memory. A block within another keeps the earlier deadline."""

    def __init__(self, deadline: float | None, grace: float, jobs: int | None) -> None:
        now, outer = time.monotonic(), limits.get()
        self._outer = outer if isinstance(outer, Scheduler) else None
        self._end = inf if deadline is None else deadline + grace
        self._memory: MemoryWatch = self._outer._memory if self._outer else MemoryWatch(now)
        self.cores: Cores = self._outer.cores if self._outer and jobs is None else Cores(jobs)
        self.log = SearchLog(now)
        self.latest: tuple[str, str] | None = None
        """The engine that reported last, and its note."""
        if self._outer:
            self._end = min(self._end, self._outer._end)

    def __enter__(self) -> Self:
        self._is_on_daemon = self._outer is None and shutdown.enrol()
        self._token = limits.set(self)
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        limits.reset(self._token)
        if self._is_on_daemon:
            shutdown.withdraw()
        if isinstance(error, MemoryError):
            raise self._reached("out of memory") from None

    def check(self, seconds: float = 0, room: int = 0) -> None:
        now = time.monotonic()
        if now + seconds >= self._end:
            raise self._reached("timeout")
        if now >= self._memory.due:
            shutdown.heed()
            if self._memory.is_short(now):
                raise self._reached("out of memory")
        if room and not self._memory.has_room(room):
            raise MemoryError

    def report(self, engine: str, note: str) -> None:
        self.latest = engine, note
        self.log.progress(engine, note)
        if (tell := observer.get()) is not None:
            tell(engine, note)

    def _reached(self, limit: str) -> LimitError:
        return LimitError(limit, ": ".join(self.latest or ()))


def scheduled(options: Options, grace: float = _GRACE) -> Scheduler:
    """The block in which a question is answered, or an automaton is built."""
    return Scheduler(options.deadline, grace, options.jobs)


def run(search: Search, options: Options) -> Answer:
    """The answer of `search`; unknown if time or memory runs out first."""
    scheduler = scheduled(options, grace=0)
    try:
        with scheduler, Steps(search) as steps:
            scheduler.check()
            for _ in steps:
                scheduler.check()
        answer = steps.result
    except LimitError as error:
        answer = Answer(None, options.engine, reason=str(error))
    scheduler.log.end(answer)
    return answer


def current_cores() -> Cores:
    """The cores of the question that is being answered."""
    scheduler = limits.get()
    return scheduler.cores if isinstance(scheduler, Scheduler) else Cores(None)


def latest_report() -> tuple[str, str]:
    """The engine that reported last, and its note."""
    scheduler = limits.get()
    return (scheduler.latest if isinstance(scheduler, Scheduler) else None) or ("search", "no answer yet")
