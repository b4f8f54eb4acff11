"""Images, which Graphviz's `dot` program lays out."""

import time
from concurrent.futures import ThreadPoolExecutor, wait
from subprocess import PIPE, Popen

from quaksmt.model.errors import UnsupportedError, quoted
from quaksmt.model.work import checkpoint

IMAGE_FORMATS = ("svg", "png", "pdf")
_SECONDS_BETWEEN_CHECKS = 0.1
_WAY_OUT = "write DOT instead, as in -o picture.dot"


def image(dot: str, format: str, timeout: float = 60) -> bytes:
    """The image of a DOT text, in one of `IMAGE_FORMATS`."""
    try:
        process = Popen(["dot", f"-T{format}"], stdin=PIPE, stdout=PIPE, stderr=PIPE)
    except OSError as error:
        raise UnsupportedError(
            f"{format.upper()} needs the program `dot` ({error.strerror}); install Graphviz, or {_WAY_OUT}"
        ) from None
    with process, ThreadPoolExecutor(1) as pool:
        try:
            outputs, end = pool.submit(process.communicate, dot.encode()), time.monotonic() + timeout
            while not wait([outputs], _SECONDS_BETWEEN_CHECKS).done:
                checkpoint()
                if time.monotonic() > end:
                    raise UnsupportedError(
                        f"Graphviz did not lay the picture out in {timeout:g} s; {_WAY_OUT}, and try "
                        "Graphviz's `sfdp`"
                    )
        finally:
            process.kill()
    picture, errors = outputs.result()
    if process.returncode != 0 or not picture:
        complaint = errors.decode(errors="replace").strip() or f"status {process.returncode}"
        raise UnsupportedError(f"Graphviz failed with {quoted(complaint, 200)}; {_WAY_OUT}")
    return picture
