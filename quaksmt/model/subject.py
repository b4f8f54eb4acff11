"""What every subject of a question has: an automaton, an expression, a nested automaton or a system."""

from collections.abc import Hashable, Iterable, Iterator
from enum import Enum, auto
from typing import ClassVar, NoReturn

from quaksmt.model.display import Displayable


class SubjectType(Enum):
    """Each has a folder in `subjects/` that answers questions about it."""

    AUTOMATON = auto()
    EXPRESSION = auto()
    NESTED = auto()
    SYSTEM = auto()


class Subject(Displayable):
    """Something immutable that gives words values."""

    _type: ClassVar[SubjectType]
    _noun: ClassVar[str]
    """What messages call it, with the article."""
    _way_to_flat: ClassVar[str] = "give a flat automaton"
    """The advice in the error, where only a flat automaton will do."""
    _has_values: ClassVar[bool] = True
    """A system has none until it is measured."""

    def _constituents(self) -> Iterable["Subject"]:
        """The subjects that it is made of, such as the atoms of an expression."""
        return ()

    def _all_parts(self) -> Iterator["Subject"]:
        """This subject, and all that it is made of, at any depth."""
        yield self
        for constituent in self._constituents():
            yield from constituent._all_parts()

    def _names(self) -> Iterable[str]:
        """The letters, propositions or variables that a formula about this subject may mention."""
        return ()

    @property
    def _mentions_system(self) -> bool:
        return any(part._type is SubjectType.SYSTEM for part in self._all_parts())

    def _identity(self) -> Hashable:
        """What two equal subjects have in common."""
        return id(self)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Subject) and other._type is self._type and other._identity() == self._identity()
        )

    def __hash__(self) -> int:
        return hash(self._identity())

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"{self._noun} is immutable; build a new one")

    def __delattr__(self, name: str) -> NoReturn:
        self.__setattr__(name, None)
