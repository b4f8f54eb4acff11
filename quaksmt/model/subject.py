"""What every subject of a question has, whatever its kind."""

from collections.abc import Iterable, Iterator
from typing import ClassVar, NoReturn

from quaksmt.model.display import Displayable


class Subject(Displayable):
    """Something immutable that gives words values. None of what stands here is in the public interface."""

    kind: ClassVar[str]
    """The folder in `subjects/` that answers questions about it."""
    noun: ClassVar[str]
    """What messages call it, with the article."""
    way_to_flat: ClassVar[str] = "give a flat automaton"
    """The way out, where only a flat automaton will do."""

    has_values: ClassVar[bool] = True
    """A system has none until it is measured."""

    def constituents(self) -> Iterable["Subject"]:
        """The subjects that it is made of, such as the atoms of an expression."""
        return ()

    def all_parts(self) -> Iterator["Subject"]:
        """Itself, and all that it is made of, at any depth."""
        yield self
        for constituent in self.constituents():
            yield from constituent.all_parts()

    def names(self) -> Iterable[str]:
        """Those of its own that a formula may mention: letters, propositions or variables."""
        return ()

    def kinds(self) -> set[str]:
        kinds = {self.kind}
        for constituent in self.constituents():
            kinds |= constituent.kinds()
        return kinds

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"{self.noun} is immutable; build a new one")

    def __delattr__(self, name: str) -> NoReturn:
        self.__setattr__(name, None)
