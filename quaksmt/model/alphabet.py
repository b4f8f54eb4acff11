"""What edges read.

Edges carry numbered *labels*, and words are made of *letters*, which are text. With named letters the two
are the same thing. With propositions a label is a formula, and a letter is a valuation such as `a&!b`.
"""

from abc import ABC, abstractmethod
from array import array
from collections.abc import Iterable, Sequence
from functools import cached_property

from quaksmt.model.errors import UnsupportedError


class Alphabet(ABC):
    """An immutable table of labels, each of which admits at least one letter."""

    @property
    def propositions(self) -> tuple[str, ...] | None:
        """The atomic propositions, or None if the letters are names."""
        return None

    @abstractmethod
    def __len__(self) -> int:
        """The number of labels."""

    @abstractmethod
    def spell(self, label: int) -> str:
        """The label as a user would write it."""

    def spellings(self) -> tuple[str, ...]:
        return tuple(map(self.spell, range(len(self))))

    @abstractmethod
    def example(self, label: int) -> str:
        """A letter that the label admits."""

    @abstractmethod
    def admitting(self, letter: str) -> Sequence[int]:
        """The labels that admit `letter`; none if it is foreign."""

    @abstractmethod
    def cover(self) -> Sequence[int]:
        """Labels that together admit every letter."""

    @abstractmethod
    def union(self, other: "Alphabet") -> "tuple[Alphabet, array[int], array[int]]":
        """One alphabet for both, and where the labels of `self` and of `other` stand in it."""


class Letters(Alphabet):
    """Named letters: label i admits `names[i]` and nothing else."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = tuple(names)

    @cached_property
    def _label_of(self) -> dict[str, int]:
        return dict(zip(self.names, range(len(self)), strict=True))

    def __len__(self) -> int:
        return len(self.names)

    def spell(self, label: int) -> str:
        return self.names[label]

    def example(self, label: int) -> str:
        return self.names[label]

    def admitting(self, letter: str) -> Sequence[int]:
        return (self._label_of[letter],) if letter in self._label_of else ()

    def cover(self) -> Sequence[int]:
        return range(len(self))

    def union(self, other: Alphabet) -> "tuple[Alphabet, array[int], array[int]]":
        if not isinstance(other, Letters):
            raise mixed_alphabets()
        both = Letters(dict.fromkeys(self.names + other.names))
        return both, array("i", range(len(self))), array("i", map(both._label_of.__getitem__, other.names))


def mixed_alphabets() -> UnsupportedError:
    return UnsupportedError(
        "one automaton reads valuations of propositions (HOA) and the other named letters, "
        "so they have no word in common; give both in HOA, or neither"
    )


def numbered(count: int) -> Letters:
    """The alphabet 0, 1, … for labels that have no names. A word then spells their numbers."""
    return Letters(map(str, range(count)))
