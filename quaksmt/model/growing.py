"""Words that are not lassos: some of their loops are repeated more and more often."""

from collections.abc import Iterable, Iterator
from itertools import chain, count, islice
from math import factorial
from typing import NamedTuple

from quaksmt.model.errors import InputError, quoted
from quaksmt.model.lasso import Lasso, checked_length, checked_letters
from quaksmt.model.record import Record


class Piece(NamedTuple):
    """Letters that round n repeats `share` · n times. With the share 0, every round reads them once."""

    letters: tuple[str, ...]
    share: int = 0

    def turns(self, round: int) -> int:
        return self.share * round or 1


Phase = tuple[Piece, ...]


class GrowingWord(Record):
    """The infinite word that reads `stem` once, and then the rounds n = 1, 2, … for ever.

    A round goes through the `phases`, and a phase is a list of pieces `(letters, share)`. Round n repeats
    such letters share · n times, or reads them once if the share is 0. So in the long run only the pieces
    with a share count towards a mean, and they count in fixed proportions.

    >>> word = GrowingWord(stem=["start"], phases=[[(["work"], 2), (["rest"], 0)]])
    >>> print(word)
    start ((work)^2n rest)^ω for n = 1, 2, …
    >>> word.prefix(6)
    ('start', 'work', 'work', 'rest', 'work', 'work')

    If there is one phase, a round reads it once, and means converge. If there are several, the k-th phase
    since the stem is repeated k! times. Each then dwarfs all before it, and means swing from one to the next.

    >>> print(GrowingWord(phases=[[(["a"], 1)], [(["b"], 1), (["c"], 0)]]))
    (((a)^n)^k! ((b)^n c)^k!)^ω for n = 1, 2, … and the k-th phase
    """

    stem: tuple[str, ...]
    phases: tuple[Phase, ...]

    def __init__(
        self, stem: Iterable[str] = (), phases: Iterable[Iterable[tuple[Iterable[str], int]]] = ()
    ) -> None:
        vars(self).update(stem=checked_letters(stem, "stem"), phases=_checked_phases(phases))

    def _repeats(self, round: int, phase: int) -> int:
        """How often a round, counted from 1, reads one of its phases, counted from 0."""
        return factorial((round - 1) * len(self.phases) + phase + 1) if len(self.phases) > 1 else 1

    def prefix(self, length: int) -> tuple[str, ...]:
        """The first `length` letters, in time proportional to their number.

        >>> "".join(GrowingWord(phases=[[(["a"], 1), (["b"], 0)]]).prefix(9))
        'abaabaaab'
        """
        return tuple(islice(chain(self.stem, self._rounds()), checked_length(length)))

    def _rounds(self) -> Iterator[str]:
        for round in count(1):
            for index, phase in enumerate(self.phases):
                for _ in range(self._repeats(round, index)):
                    for piece in phase:
                        for _ in range(piece.turns(round)):
                            yield from piece.letters

    def __str__(self) -> str:
        phases = [" ".join(map(_spelt, phase)) for phase in self.phases]
        if len(phases) == 1:
            return " ".join([*self.stem, f"({phases[0]})^ω for n = 1, 2, …"])
        round = " ".join(f"({phase})^k!" for phase in phases)
        return " ".join([*self.stem, f"({round})^ω for n = 1, 2, … and the k-th phase"])


Word = Lasso | GrowingWord


def letters_in(word: Word) -> tuple[str, ...]:
    """The letters that describe `word`, in the order in which they first occur in it."""
    if isinstance(word, Lasso):
        return word.stem + word.loop
    return word.stem + tuple(letter for phase in word.phases for piece in phase for letter in piece.letters)


def _spelt(piece: Piece) -> str:
    letters = " ".join(piece.letters)
    return f"({letters})^{piece.share if piece.share > 1 else ''}n" if piece.share else letters


def _checked_phases(phases: Iterable[Iterable[tuple[Iterable[str], int]]]) -> tuple[Phase, ...]:
    try:
        pairs = [[(letters, share) for letters, share in phase] for phase in phases]
    except (TypeError, ValueError):
        pairs = []
    if not pairs:
        raise InputError(
            f"the phases {quoted(phases)} are malformed; give a list of pairs (letters, share) for each, "
            'as in [[(["work"], 1), (["rest"], 0)]]'
        )
    return tuple(map(_checked_phase, pairs))


def _checked_phase(pairs: list[tuple[Iterable[str], int]]) -> Phase:
    pieces = []
    for letters, share in pairs:
        if not isinstance(share, int) or share < 0:
            raise InputError(f"the share {quoted(share)} is not a count; give a whole number, 0 or more")
        if checked := checked_letters(letters, "piece"):
            pieces.append(Piece(checked, int(share)))
    if not any(piece.share for piece in pieces):
        raise InputError("nothing grows in a phase; give some letters a share of 1 or more, or use a Lasso")
    return tuple(pieces)
