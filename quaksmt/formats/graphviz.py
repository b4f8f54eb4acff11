"""Images, which Graphviz's `dot` program lays out."""

import subprocess

from quaksmt.model.errors import UnsupportedError, quoted

IMAGE_FORMATS = ("svg", "png", "pdf")


def image(dot: str, format: str, timeout: float | None = None) -> bytes:
    """The image of a DOT text, in one of `IMAGE_FORMATS`."""
    way_out = "write DOT instead, as in -o picture.dot"
    try:
        done = subprocess.run(
            ["dot", f"-T{format}"], input=dot.encode(), capture_output=True, timeout=timeout, check=False
        )
    except OSError as error:
        raise UnsupportedError(
            f"{format.upper()} needs the program `dot` ({error.strerror}); install Graphviz, or {way_out}"
        ) from None
    except subprocess.TimeoutExpired:
        raise UnsupportedError(
            f"Graphviz did not lay the picture out in {timeout:g} s; {way_out}, and try Graphviz's `sfdp`"
        ) from None
    if done.returncode != 0 or not done.stdout:
        complaint = done.stderr.decode(errors="replace").strip() or f"status {done.returncode}"
        raise UnsupportedError(f"Graphviz failed with {quoted(complaint, 200)}; {way_out}")
    return done.stdout
