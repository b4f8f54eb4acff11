"""Showing how a search is doing: a log with -v, one changing line on a terminal, and otherwise nothing."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

from quaksmt.engines.scheduling import observer

_DELAY = 0.5
_INTERVAL = 0.1
_ERASE = "\r\x1b[K"


def showing_progress(verbose: bool) -> AbstractContextManager[None]:
    if verbose:
        return _logging()
    return _status_line() if sys.stderr.isatty() and os.environ.get("TERM") != "dumb" else nullcontext()


@contextmanager
def _logging() -> Iterator[None]:
    import logging

    handler = logging.StreamHandler()
    handler.setFormatter(logging.Formatter("%(name)s: %(message)s"))
    logger = logging.getLogger("quaksmt")
    level = logger.level
    logger.addHandler(handler)
    logger.setLevel(logging.DEBUG)
    try:
        yield
    finally:
        logger.setLevel(level)
        logger.removeHandler(handler)


@contextmanager
def _status_line() -> Iterator[None]:
    line = _StatusLine()
    token = observer.set(line.update)
    try:
        yield
    finally:
        observer.reset(token)
        line.erase()


class _StatusLine:
    """The time so far, and the latest word from each engine."""

    def __init__(self) -> None:
        self._start = time.monotonic()
        self._due = _DELAY
        self._notes: dict[str, str] = {}

    def update(self, engine: str, note: str) -> None:
        self._notes[engine] = note
        if (elapsed := time.monotonic() - self._start) < self._due:
            return
        self._due = elapsed + _INTERVAL
        notes = (f"{engine}: {note}" for engine, note in self._notes.items())
        line = " | ".join([f"{elapsed:.1f} s", *notes])
        # A line that wraps could not be erased.
        columns = os.get_terminal_size(sys.stderr.fileno()).columns or 80
        print(_ERASE + line[: columns - 1], end="", file=sys.stderr, flush=True)

    def erase(self) -> None:
        if self._due > _DELAY:
            print(_ERASE, end="", file=sys.stderr, flush=True)
