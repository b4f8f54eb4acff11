"""Running a search to its end, or to its deadline."""

import time
from collections.abc import Callable
from contextlib import closing
from contextvars import ContextVar

from quaksmt.engines.log import SearchLog
from quaksmt.engines.memory import MemoryWatch
from quaksmt.engines.options import Options
from quaksmt.engines.search import Answer, Progress, Search

observer: ContextVar[Callable[[Progress], None] | None] = ContextVar("observer", default=None)
"""Told of every step of every search; the command line shows progress through it."""


def run(search: Search, options: Options) -> Answer:
    """The answer of `search`; unknown if time or memory runs out first."""
    log = SearchLog()
    answer = _drive(search, options, log)
    log.end(answer)
    return answer


def _drive(search: Search, options: Options, log: SearchLog) -> Answer:
    tell, memory = observer.get(), MemoryWatch()
    reached = ""
    with closing(search):
        try:
            while options.deadline is None or time.monotonic() < options.deadline:
                progress = next(search)
                reached = f" ({progress.engine}: {progress.note})"
                log.progress(progress)
                memory.check()
                if tell is not None:
                    tell(progress)
        except StopIteration as stop:
            answer: Answer = stop.value
            return answer
        except MemoryError:
            return Answer(None, options.engine, reason=f"out of memory{reached}")
    return Answer(None, options.engine, reason=f"timeout{reached}")
