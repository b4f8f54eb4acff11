"""Jupyter's way in. The model knows nothing of pictures, so the package hands it a renderer."""

from collections.abc import Callable
from typing import Any, ClassVar


class Displayable:
    __slots__ = ()

    _render: ClassVar[Callable[[Any], dict[str, str]]]

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        return Displayable._render(self)
