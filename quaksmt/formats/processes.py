"""Running another program within the limits of the question that needs it."""

import subprocess
import time
from contextlib import suppress
from math import inf
from tempfile import TemporaryFile
from typing import NamedTuple

from quaksmt.model.work import checkpoint

_KILLED = -9
_SECONDS_BETWEEN_CHECKS = 0.05


class Finished(NamedTuple):
    status: int
    output: bytes
    errors: str

    @property
    def ran_out_of_memory(self) -> bool:
        signs = "bad_alloc", "MemoryError", "out of memory", "annot allocate memory", "failed to map segment"
        return self.status == _KILLED or any(sign in self.errors for sign in signs)

    @property
    def complaint(self) -> str:
        """The reason why the program failed, as far as it said."""
        return self.errors.strip().rpartition("\n")[2] or f"status {self.status}"


def run(command: list[str], standard_input: bytes, timeout: float = inf) -> Finished:
    """Run a command to its end. A limit or Ctrl-C kills it, and so does `timeout`, with a `TimeoutError`."""
    end = time.monotonic() + timeout
    # The input is a file, since `communicate` sends no more of it once it has timed out.
    with TemporaryFile() as source:
        source.write(standard_input)
        source.seek(0)
        with subprocess.Popen(
            command, stdin=source, stdout=subprocess.PIPE, stderr=subprocess.PIPE
        ) as process:
            try:
                while True:
                    with suppress(subprocess.TimeoutExpired):
                        output, errors = process.communicate(timeout=_SECONDS_BETWEEN_CHECKS)
                        break
                    checkpoint()
                    if time.monotonic() > end:
                        raise TimeoutError
            finally:
                process.kill()
                process.wait()
    return Finished(process.returncode, output, errors.decode(errors="replace"))
