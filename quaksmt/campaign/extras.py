"""The libraries that only campaigns need."""

from importlib.util import find_spec

from quaksmt.model.errors import UnsupportedError


def missing(what: str, extra: str) -> UnsupportedError:
    return UnsupportedError(f'{what} is not installed; run pip install ".[{extra}]" in a clone of quaksmt')


def require(*modules: str) -> None:
    for module in modules:
        if find_spec(module) is None:
            raise missing(module, "campaign")
