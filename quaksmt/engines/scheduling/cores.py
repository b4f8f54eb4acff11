"""The cores that a question may use, and which of its kernel jobs have one of their own."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from enum import IntEnum
from functools import cached_property


class Priority(IntEnum):
    """The order in which jobs get the spare cores."""

    FIRST = 0
    SECOND = 1
    LATER = 2
    LAST = 3


class CoreRequest:
    """A job's wish for a core. Its priority may change while the job runs."""

    def __init__(self, priority: Priority) -> None:
        self.priority = priority


class Cores:
    """One core runs Python, and the searches that take turns there. Each other one goes to a kernel job."""

    def __init__(self, jobs: int | None) -> None:
        self._jobs = jobs
        self._claims: list[CoreRequest] = []

    @cached_property
    def count(self) -> int:
        return self._jobs or _available()

    @contextmanager
    def claimed(self, claim: CoreRequest) -> Iterator[None]:
        self._claims.append(claim)
        try:
            yield
        finally:
            self._claims.remove(claim)

    def is_granted(self, claim: CoreRequest) -> bool:
        """Is there a core for this claim now? Among claims of one priority, the older ones come first."""
        return claim in sorted(self._claims, key=lambda other: other.priority)[: self.count - 1]


def _available() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
