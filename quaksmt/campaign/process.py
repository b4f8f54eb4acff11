"""One command in a process of its own, with hard limits on time and memory."""

import os
import select
import signal
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from quaksmt.model.errors import UnsupportedError

_SUPERVISOR = Path(__file__).with_name("supervisor.py")
_POLL_MILLISECONDS = 200
_OUTPUT_BYTES = 64 << 20


class JobLimits(NamedTuple):
    seconds: float
    memory: int | None = None
    """The limit on resident memory, in bytes."""

    def __str__(self) -> str:
        if self.memory is None:
            return f"{self.seconds:g} s"
        unit, name = (2**30, "GB") if self.memory >= 2**30 else (2**20, "MB")
        return f"{self.seconds:g} s and {self.memory / unit:g} {name}"


class FinishedProcess(NamedTuple):
    """How a process ended."""

    exceeded: str | None
    """This is "timeout" or "memout" if the process went past a limit."""
    code: int
    """The exit status, or minus the signal that ended it."""
    seconds: float
    memory: int
    """The peak of its resident bytes."""
    stdout: str = ""
    stderr: str = ""


def require_linux() -> None:
    if sys.platform != "linux":
        raise UnsupportedError("limits on jobs need Linux; run the workers there, or in a Linux container")


@contextmanager
def scratch_folder() -> Iterator[Path]:
    with TemporaryDirectory(prefix="quaksmt-", ignore_cleanup_errors=True) as folder:
        yield Path(folder).absolute()


def run_limited(
    command: Sequence[str], folder: Path, limits: JobLimits, is_wanted: Callable[[], bool] = lambda: True
) -> FinishedProcess:
    """Run `command`, whose program is an absolute path, in the scratch `folder`.

    If `is_wanted` turns false, or this process dies, the command is killed and the folder is removed.
    """
    require_linux()
    settings = [str(folder), str(limits.seconds), str(limits.memory or 0)]
    report = _supervise([sys.executable, "-I", "-S", str(_SUPERVISOR), *settings, *command], is_wanted)
    match report.split():
        case [ending, code, seconds, memory] if ending != "fault":
            exceeded = _exceeded(ending, float(seconds), int(memory), limits)
            outputs = _tail(folder / "stdout"), _tail(folder / "stderr")
            return FinishedProcess(exceeded, int(code), float(seconds), int(memory), *outputs)
    raise ChildProcessError(f"the job lost its supervisor ({report.strip() or 'killed'})")


def _supervise(command: Sequence[str], is_wanted: Callable[[], bool]) -> str:
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, start_new_session=True) as supervisor:
        assert supervisor.stdin and supervisor.stdout
        poll = select.poll()
        poll.register(supervisor.stdout)
        try:
            while not poll.poll(_POLL_MILLISECONDS):
                if not is_wanted():
                    supervisor.stdin.close()
            return supervisor.stdout.readline().decode()
        finally:
            with suppress(ProcessLookupError):
                os.killpg(supervisor.pid, signal.SIGKILL)


def _exceeded(ending: str, seconds: float, memory: int, limits: JobLimits) -> str | None:
    """The limit that a job went past. It may also have done so between two polls of its supervisor."""
    if ending in ("timeout", "memout"):
        return ending
    if limits.memory is not None and memory > limits.memory:
        return "memout"
    return "timeout" if seconds > limits.seconds else None


def _tail(path: Path) -> str:
    with suppress(FileNotFoundError), path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - _OUTPUT_BYTES))
        return file.read().decode(errors="replace")
    return ""
