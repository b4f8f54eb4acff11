"""Ultimately periodic words."""

from collections.abc import Iterable
from itertools import chain, cycle, islice

from quaksmt.model.errors import InputError, quoted
from quaksmt.model.record import Record


class Lasso(Record):
    """The infinite word that reads `stem` once and then `loop` for ever.

    Two lassos are equal if they are written alike. To compare their words, compare their `shortest` forms.

    >>> print(Lasso(stem=["a", "b"], loop=["a", "b", "a", "b"]).shortest())
    (a b)^ω
    """

    stem: tuple[str, ...]
    loop: tuple[str, ...]

    def __init__(self, stem: Iterable[str] = (), loop: Iterable[str] = ()) -> None:
        vars(self).update(stem=checked_letters(stem, "stem"), loop=checked_letters(loop, "loop"))
        if not self.loop:
            raise InputError("the loop of a lasso is empty; give it at least one letter")

    def shortest(self) -> "Lasso":
        """The same word, with the shortest loop and then the shortest stem.

        It takes one pass over the stem, and one over the loop for each divisor of its length.

        >>> print(Lasso(stem=["b", "a", "a"], loop=["a", "a"]).shortest())
        b (a)^ω
        """
        loop, size = self.loop, len(self.loop)
        period = next(n for n in range(1, size + 1) if size % n == 0 and loop[n:] == loop[:-n])
        absorbed = 0
        while absorbed < len(self.stem) and self.stem[-1 - absorbed] == loop[-1 - absorbed % period]:
            absorbed += 1
        turn = -absorbed % period
        return Lasso(self.stem[: len(self.stem) - absorbed], loop[turn:period] + loop[:turn])

    def prefix(self, length: int) -> tuple[str, ...]:
        """The first `length` letters, in time proportional to their number.

        >>> Lasso(stem=["a"], loop=["b"]).prefix(3)
        ('a', 'b', 'b')
        """
        return tuple(islice(chain(self.stem, cycle(self.loop)), checked_length(length)))

    def __str__(self) -> str:
        return " ".join([*self.stem, f"({' '.join(self.loop)})^ω"])


def checked_length(length: int) -> int:
    if not isinstance(length, int) or length < 0:
        raise InputError(f"the length {quoted(length)} is not a count; give a whole number, 0 or more")
    return length


def checked_letters(letters: Iterable[str], part: str) -> tuple[str, ...]:
    # A bare string would be read one character at a time.
    if isinstance(letters, Iterable) and not isinstance(letters, str):
        word = tuple(letters)
        if all(isinstance(letter, str) for letter in word):
            return word
    raise InputError(f'the {part} {quoted(letters)} is not a list of letters; write it like ["hi", "lo"]')
