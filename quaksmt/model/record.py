"""Immutable records. Importing `dataclasses` would take longer than most small problems do."""

from typing import ClassVar, NoReturn, Self, dataclass_transform


@dataclass_transform(kw_only_default=True, frozen_default=True)
class Record:
    """The fields are the annotated attributes of a subclass. They are given as keywords."""

    _asides: ClassVar[tuple[str, ...]] = ()
    """Fields that play no part in comparing and printing."""
    _required: ClassVar[frozenset[str]]
    """Those without a default."""

    def __init_subclass__(cls) -> None:
        cls._required = frozenset(cls.__annotations__).difference(dir(cls))

    def __init__(self, **fields: object) -> None:
        names = type(self).__annotations__
        if not self._required <= fields.keys() <= names.keys():
            raise TypeError(f"{type(self).__name__} takes the keywords {', '.join(names)}")
        vars(self).update(fields)

    def _replace(self, **changes: object) -> Self:
        return type(self)(**vars(self) | changes)

    def _essentials(self) -> dict[str, object]:
        return {name: getattr(self, name) for name in type(self).__annotations__ if name not in self._asides}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and self._essentials() == other._essentials()

    def __hash__(self) -> int:
        return hash(tuple(self._essentials().values()))

    def __repr__(self) -> str:
        fields = (f"{name}={value!r}" for name, value in self._essentials().items())
        return f"{type(self).__name__}({', '.join(fields)})"

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"a {type(self).__name__} is immutable; build a new one")

    def __delattr__(self, name: str) -> NoReturn:
        self.__setattr__(name, None)
