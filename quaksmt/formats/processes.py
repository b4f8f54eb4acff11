"""Running another program within the limits of the question that needs it."""

import subprocess
from contextlib import suppress
from tempfile import TemporaryFile
from typing import NamedTuple

from quaksmt.model.work import checkpoint

_KILLED = -9
_SECONDS_BETWEEN_CHECKS = 0.05


class Finished(NamedTuple):
    status: int
    output: str
    errors: str

    @property
    def ran_out_of_memory(self) -> bool:
        signs = "bad_alloc", "MemoryError", "out of memory", "annot allocate memory", "failed to map segment"
        return self.status == _KILLED or any(sign in self.errors for sign in signs)

    @property
    def last_words(self) -> str:
        """Why it failed, as far as it said."""
        return self.errors.strip().rpartition("\n")[2] or f"status {self.status}"


def run(command: list[str], standard_input: bytes) -> Finished:
    """Run a command to its end. A limit or Ctrl-C kills it."""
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
            finally:
                process.kill()
                process.wait()
    return Finished(process.returncode, output.decode(errors="replace"), errors.decode(errors="replace"))
