"""Images, which Graphviz's `dot` program lays out."""

from quaksmt.formats import processes
from quaksmt.model.errors import UnsupportedError, quoted

IMAGE_FORMATS = ("svg", "png", "pdf")
_WAY_OUT = "write DOT instead, as in -o picture.dot"


def image(dot: str, format: str, timeout: float = 60) -> bytes:
    """The image of a DOT text, in one of `IMAGE_FORMATS`."""
    try:
        finished = processes.run(["dot", f"-T{format}"], dot.encode(), timeout)
    except TimeoutError:
        raise UnsupportedError(
            f"Graphviz did not lay the picture out in {timeout:g} s; {_WAY_OUT}, and try Graphviz's `sfdp`"
        ) from None
    except OSError as error:
        raise UnsupportedError(
            f"{format.upper()} needs the program `dot` ({error.strerror}); install Graphviz, or {_WAY_OUT}"
        ) from None
    if finished.status != 0 or not finished.output:
        raise UnsupportedError(f"Graphviz failed with {quoted(finished.complaint, 200)}; {_WAY_OUT}")
    return finished.output
