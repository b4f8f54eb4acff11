"""What methods of the model need from the layers above it. The root of the package supplies it."""

from collections.abc import Callable
from typing import Any


class Services:
    display: Callable[[object], dict[str, str]]
    """The forms in which Jupyter shows a thing, by MIME type."""
    flatten: Callable[[Any, float | None], Any]
    """The automaton of a quantity, within a timeout."""


class Displayable:
    __slots__ = ()

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        return Services.display(self)
