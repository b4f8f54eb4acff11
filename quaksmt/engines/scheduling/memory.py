"""Noticing that memory is running out, on Linux.

At the limit of the machine or of a cgroup, Linux does not refuse memory: it kills the process. At a limit on
the address space it refuses, but the solvers do not survive that. So a question stops itself once it has
taken more than is left, since its largest table may double at any moment.
"""

import os
from collections.abc import Iterator
from functools import cache
from math import inf

_KIB, _MIB = 1 << 10, 1 << 20
_RESERVE = 8 * _MIB
"""For winding down, and for printing the answer."""
_BYTES_PER_SECOND = 4 << 30
"""No search takes memory faster, so the less is left, the sooner comes the next look."""
_SOONEST, _LATEST = 0.002, 0.25
_CGROUP_FILES = {
    "cgroup2": (("memory.max", "memory.high"), ("anon ", "shmem ")),
    "cgroup": (("memory.limit_in_bytes",), ("total_rss ", "total_shmem ")),
}
"""For each version, the files with limits, and the lines of `memory.stat` with what cannot be evicted. Past
`memory.high` a process is not killed, but slowed almost to a halt."""


class MemoryWatch:
    def __init__(self, now: float) -> None:
        self.due = now + _SOONEST
        """When to look next."""
        self._at_first_look: float | None = None
        self._left = inf

    def is_short(self, now: float) -> bool:
        """Should the question stop?"""
        held = _field("/proc/self/status", "VmRSS:", _KIB, default=0)
        if self._at_first_look is None:
            self._at_first_look = held
        self._left = memory_left() - _RESERVE - (held - self._at_first_look)
        self.due = now + min(max(self._left / _BYTES_PER_SECOND, _SOONEST), _LATEST)
        return self._left < 0

    def has_room(self, size: int) -> bool:
        return memory_left() - _RESERVE >= size


def memory_left() -> float:
    """The least that the machine, any cgroup around the process, and its own limits leave."""
    in_cgroups = (
        limit - sum(_field(f"{folder}/memory.stat", line, default=0) for line in used)
        for folder, limit, used in _cgroup_limits()
    )
    return min(_field("/proc/meminfo", "MemAvailable:", _KIB), *in_cgroups, *_left_by_rlimits(), inf)


def require_address_space(size: int) -> None:
    """Before loading a library that reserves so many bytes, and ends the process if `ulimit` refuses them."""
    if any(left < size for left in _left_by_rlimits()):
        raise MemoryError


def _left_by_rlimits() -> Iterator[float]:
    if os.name == "posix":
        import resource

        for kind, used in (resource.RLIMIT_AS, "VmSize:"), (resource.RLIMIT_DATA, "VmData:"):
            if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
                yield limit - _field("/proc/self/status", used, _KIB, default=0)


@cache
def _cgroup_limits(proc: str = "/proc/self") -> list[tuple[str, float, tuple[str, ...]]]:
    """The folder, limit and lines of use of each cgroup that limits the process, its ancestors too."""
    paths = {}
    for _, controllers, path in (line.rstrip("\n").split(":", 2) for line in _lines(f"{proc}/cgroup")):
        if not controllers or "memory" in controllers.split(","):
            paths["cgroup" if controllers else "cgroup2"] = path
    found = []
    for fields in map(str.split, _lines(f"{proc}/mountinfo")):
        root, mount, version = fields[3].rstrip("/"), fields[4], fields[-3]
        if version in paths and (version == "cgroup2" or "memory" in fields[-1].split(",")):
            limit_files, used = _CGROUP_FILES[version]
            below = paths[version].removeprefix(root).rstrip("/").split("/")
            for folder in (mount + "/".join(below[:depth]) for depth in range(len(below), 0, -1)):
                found.append((folder, min(_field(f"{folder}/{file}", "") for file in limit_files), used))
    # Version 1 writes "no limit" as a huge number.
    return [cgroup for cgroup in found if cgroup[1] < 1 << 60]


def _field(path: str, prefix: str, unit: int = 1, default: float = inf) -> float:
    """The number on the line that starts with `prefix`; `default` if the system does not tell."""
    words = next((line[len(prefix) :].split() for line in _lines(path) if line.startswith(prefix)), None)
    return int(words[0]) * unit if words and words[0].isdigit() else default


def _lines(path: str) -> list[str]:
    try:
        with open(path, errors="surrogateescape") as file:  # noqa: PTH123  (pathlib is slow to import)
            return file.readlines()
    except OSError:
        return []
