"""The process: whatever happens, it ends in a status and at most one line of complaint."""

import errno
import gc
import os
import sys
import warnings
from collections.abc import Sequence

from quaksmt.cli.commands import dispatch
from quaksmt.cli.status import ExitStatus
from quaksmt.cli.streams import complain, prepare_streams, settle_streams
from quaksmt.model.errors import QuaksmtError, SinkWarning, UndecidedError, quoted

_ALLOCATIONS_BETWEEN_COLLECTIONS = 50_000
_LOADER_LACKS_MEMORY = ("failed to map segment", "cannot map zero-fill", "cannot allocate memory")


def main(words: Sequence[str] | None = None) -> int:
    """Run a command line, by default that of the process, and return its exit status."""
    if words is not None:
        return _run(words)
    # Only plots use NumPy, whose OpenBLAS would reserve address space for a thread on every core.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make little garbage, and none is worth collecting at exit.
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    status = _run(sys.argv[1:])
    gc.freeze()
    return status


def _run(words: Sequence[str]) -> int:
    prepare_streams()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            warnings.simplefilter("ignore", SinkWarning)
            warnings.showwarning = lambda message, *_, **__: complain(f"warning: {message}")
            status = _finish(words)
    except (Exception, KeyboardInterrupt) as error:
        status, message = _diagnose(error)
        if message:
            complain(message)
    settle_streams()
    return int(status)


def _finish(words: Sequence[str]) -> int:
    try:
        status = dispatch(words)
    except SystemExit as stop:  # How argparse ends after --help.
        status = int(stop.code or 0)
    sys.stdout.flush()
    return status


def _diagnose(error: BaseException) -> tuple[ExitStatus, str | None]:
    match error:
        case UndecidedError():
            return ExitStatus.UNKNOWN, f"unknown: {error}"
        case QuaksmtError():
            return ExitStatus.BAD_INPUT, str(error)
        case KeyboardInterrupt():
            return ExitStatus.INTERRUPTED, "interrupted"
        case MemoryError() | OSError(errno=errno.ENOMEM):
            return ExitStatus.UNKNOWN, "unknown: out of memory"
        case ImportError() if any(sign in str(error).lower() for sign in _LOADER_LACKS_MEMORY):
            return ExitStatus.UNKNOWN, "unknown: out of memory"
        case BrokenPipeError():
            return ExitStatus.CLOSED_PIPE, None
        case OSError(strerror=str(cause)):
            place = "cannot write the output" if error.filename is None else quoted(error.filename, 200)
            return ExitStatus.BAD_INPUT, f"{place}: {cause.lower()}"
    return ExitStatus.FAULT, f"internal fault: {error!r} {_origin(error)}; please report it with the input"


def _origin(error: BaseException) -> str:
    from traceback import extract_tb

    frame = extract_tb(error.__traceback__)[-1]
    return f"at {frame.filename}:{frame.lineno}"
