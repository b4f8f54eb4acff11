"""The distinct weights of an automaton, in order. Edges refer to them by rank."""

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from math import lcm

from quaksmt.model.numbers import Ratio, Value

_MOST_UNIT_BITS = 2048
"""Sorting over a common denominator is much faster than sorting fractions, until that is this long."""


class Weights:
    """Increasing rationals. Rank 0 is the floor. A weight need not be on any edge."""

    def __init__(self, increasing: Iterable[Ratio]) -> None:
        self.ratios = tuple(increasing)

    def __len__(self) -> int:
        return len(self.ratios)

    def __getitem__(self, rank: int) -> Fraction:
        return Fraction(*self.ratios[rank])

    def __iter__(self) -> Iterator[Fraction]:
        return (Fraction(*ratio) for ratio in self.ratios)

    def rank_reaching(self, threshold: Value) -> int:
        """The least rank whose weight is at least `threshold`; `len(self)` if there is none."""
        if isinstance(threshold, float):
            return 0 if threshold < 0 else len(self)
        numerator, denominator = threshold.as_integer_ratio()
        return bisect_left(self.ratios, 0, key=lambda ratio: ratio[0] * denominator - numerator * ratio[1])

    def count_reached(self, others: "Weights") -> list[int]:
        """For each weight, how many of `others` it reaches."""
        _, ranks = rank_weights(self.ratios + others.ratios)
        theirs = ranks[len(self) :]
        return [bisect_right(theirs, rank) for rank in ranks[: len(self)]]

    def negated(self) -> "Weights":
        """Their ranks are in the opposite order."""
        return Weights((-numerator, denominator) for numerator, denominator in reversed(self.ratios))

    def scaled(self) -> tuple[list[int], int]:
        """The weights as integers over one denominator, and that denominator."""
        common = lcm(*{denominator for _, denominator in self.ratios})
        return _over(common, self.ratios), common


ZERO_AND_ONE = Weights([(0, 1), (1, 1)])


def rank_weights(ratios: Sequence[Ratio]) -> "tuple[Weights, array[int]]":
    """The table of the distinct values among `ratios`, and the rank of each ratio in it."""
    keys, _ = over_one_unit(ratios, _MOST_UNIT_BITS)
    by_key = dict[int | Fraction, Ratio](zip(keys, ratios, strict=True))
    increasing = sorted(by_key)
    rank = dict(zip(increasing, range(len(increasing)), strict=True))
    return Weights(map(by_key.__getitem__, increasing)), array("i", map(rank.__getitem__, keys))


def over_one_unit(ratios: Sequence[Ratio], most_bits: int) -> tuple[list[int] | list[Fraction], int]:
    """The ratios times a unit, and that unit. They are integers, unless the unit would need too many bits."""
    unit = 1
    for denominator in {denominator for _, denominator in ratios}:
        unit = lcm(unit, denominator)
        if unit.bit_length() > most_bits:
            return [Fraction(*ratio) for ratio in ratios], 1
    return _over(unit, ratios), unit


def _over(common: int, ratios: Iterable[Ratio]) -> list[int]:
    return [numerator * (common // denominator) for numerator, denominator in ratios]
