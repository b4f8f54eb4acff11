"""Telling the logger "quaksmt" how a search goes: its end at INFO, and its progress at DEBUG."""

import sys
import time
from typing import TYPE_CHECKING

from quaksmt.engines.search import Answer, Progress

if TYPE_CHECKING:
    from logging import Logger

_SECONDS_BETWEEN_NOTES = 1.0
_OUTCOMES = {True: "proved", False: "refuted", None: "unknown"}


class SearchLog:
    """The log of one search. If nobody has imported `logging`, nobody listens, and its import is saved."""

    def __init__(self) -> None:
        logging = sys.modules.get("logging")
        self._logger: Logger | None = logging.getLogger("quaksmt") if logging else None
        self._start = time.monotonic()
        self._due: dict[str, float] = {}

    def progress(self, progress: Progress) -> None:
        if self._logger and (elapsed := self._elapsed()) >= self._due.get(progress.engine, 0):
            self._due[progress.engine] = elapsed + _SECONDS_BETWEEN_NOTES
            self._logger.debug("%.3f s: %s: %s", elapsed, progress.engine, progress.note)

    def end(self, answer: Answer) -> None:
        if self._logger:
            counters = [f"{name} {count}" for name, count in answer.stats.items()]
            details = filter(None, [_OUTCOMES[answer.holds], answer.reason, *counters])
            self._logger.info("%.3f s: %s: %s", self._elapsed(), answer.engine, ", ".join(details))

    def _elapsed(self) -> float:
        return time.monotonic() - self._start
