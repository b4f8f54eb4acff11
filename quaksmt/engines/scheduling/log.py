"""Telling the logger "quaksmt" how a search goes: its end at INFO, and its progress at DEBUG."""

import sys
import time
from functools import cache
from typing import TYPE_CHECKING

from quaksmt.engines.search import Answer

if TYPE_CHECKING:
    from logging import Logger

_DEBUG, _INFO = 10, 20
_SECONDS_BETWEEN_NOTES = 1.0
_OUTCOMES = {True: "proved", False: "refuted", None: "unknown"}


class SearchLog:
    """The log of one search."""

    def __init__(self, start: float) -> None:
        self._start = start
        self._due: dict[str, float] = {}

    def progress(self, engine: str, note: str) -> None:
        if _is_heard(_DEBUG) and (elapsed := self._elapsed()) >= self._due.get(engine, 0):
            self._due[engine] = elapsed + _SECONDS_BETWEEN_NOTES
            _logger().debug("%.3f s: %s: %s", elapsed, engine, note)

    def end(self, answer: Answer) -> None:
        if _is_heard(_INFO):
            counters = [f"{name} {count}" for name, count in answer.stats.items()]
            details = filter(None, [_OUTCOMES[answer.holds], answer.reason, *counters])
            _logger().info("%.3f s: %s: %s", self._elapsed(), answer.engine, ", ".join(details))

    def _elapsed(self) -> float:
        return time.monotonic() - self._start


def _is_heard(level: int) -> bool:
    """If nobody has imported `logging`, nobody listens, and its import is saved."""
    return "logging" in sys.modules and _logger().isEnabledFor(level)


@cache
def _logger() -> "Logger":
    import logging

    return logging.getLogger("quaksmt")
