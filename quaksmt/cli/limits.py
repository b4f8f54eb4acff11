"""`--timeout`, which all the work of a command shares. Only the reading of files is free."""

import time
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import scheduled


@contextmanager
def charged(arguments: Namespace) -> Iterator[float | None]:
    """Give the seconds that are left, and afterwards take the block's time off `arguments.timeout`."""
    timeout, start = getattr(arguments, "timeout", None), time.monotonic()
    try:
        yield timeout
    finally:
        if timeout is not None:
            arguments.timeout = max(0, timeout - (time.monotonic() - start))


@contextmanager
def timed(arguments: Namespace) -> Iterator[None]:
    """Run a block within the time that is left, and charge it. Its checkpoints raise `LimitError`."""
    with charged(arguments) as timeout, scheduled(Options.of(timeout=timeout)):
        yield
