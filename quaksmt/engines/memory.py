"""Noticing that memory is running out, on Linux.

Without an address-space limit Linux never refuses memory: it kills the process later. So a search stops
itself once it has taken more than is left, since its largest table may double at any moment.
"""

import time

_SECONDS_BETWEEN_LOOKS = 0.25
_KIB = 1024


class MemoryWatch:
    def __init__(self) -> None:
        self._due = time.monotonic() + _SECONDS_BETWEEN_LOOKS
        self._at_first_look: int | None = None

    def check(self) -> None:
        """Raise MemoryError if the search should stop."""
        if (now := time.monotonic()) < self._due:
            return
        self._due = now + _SECONDS_BETWEEN_LOOKS
        held = _field("/proc/self/status", "VmRSS:", _KIB)
        if held is None:
            return
        if self._at_first_look is None:
            self._at_first_look = held
        if (left := _memory_left()) is not None and held - self._at_first_look > left:
            raise MemoryError


def _memory_left() -> int | None:
    """On the machine, or in the container if that is less."""
    left = _field("/proc/meminfo", "MemAvailable:", _KIB)
    limit, used = _field("/sys/fs/cgroup/memory.max", ""), _field("/sys/fs/cgroup/memory.stat", "anon ")
    return left if left is None or limit is None or used is None else min(left, limit - used)


def _field(path: str, prefix: str, unit: int = 1) -> int | None:
    """The number on the line that starts with `prefix`; None if the system does not tell."""
    try:
        with open(path) as lines:  # noqa: PTH123  (pathlib is slow to import)
            return next(
                int(line[len(prefix) :].split()[0]) * unit for line in lines if line.startswith(prefix)
            )
    except (OSError, ValueError, StopIteration):
        return None
