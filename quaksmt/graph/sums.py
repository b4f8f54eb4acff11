"""Exact arithmetic on long sequences of weights."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from math import lcm
from operator import mul
from typing import NamedTuple

from quaksmt.model.value_function import Kind, ValueFunction
from quaksmt.model.weights import Weights

# Over a common denominator longer than this, the weights alone could fill the memory.
_MAX_UNIT_BITS = 16_384
_SHORT = 64


def summable(weights: Weights) -> tuple[list[int] | list[Fraction], int]:
    """The weights times a unit, and that unit. They are integers unless the unit would have to be huge."""
    unit = 1
    for denominator in {denominator for _, denominator in weights.ratios}:
        unit = lcm(unit, denominator)
        if unit.bit_length() > _MAX_UNIT_BITS:
            return list(weights), 1
    return weights.scaled()


class Stretch(NamedTuple):
    """Finitely many steps of a discounted sum. Followed by the value v, they are worth
    (earned + decay · v) / scale. Nothing is reduced, since that would cost more than all the rest."""

    earned: int | Fraction = 0
    decay: int = 1
    scale: int = 1

    @staticmethod
    def of(terms: Sequence[int | Fraction], discount: Fraction) -> "Stretch":
        if len(terms) > _SHORT:
            starts = range(0, len(terms), _SHORT)
            return Stretch.joined([Stretch.of(terms[start : start + _SHORT], discount) for start in starts])
        factors, decay, scale = _factors(len(terms), *discount.as_integer_ratio())
        return Stretch(sum(map(mul, terms, factors)), decay, scale)

    @staticmethod
    def joined(parts: Sequence["Stretch"]) -> "Stretch":
        """Halving keeps the factors of each product alike in size, which beats quadratic time."""
        if len(parts) <= 1:
            return parts[0] if parts else Stretch()
        half = len(parts) // 2
        first, second = Stretch.joined(parts[:half]), Stretch.joined(parts[half:])
        earned = first.earned * second.scale + first.decay * second.earned
        return Stretch(earned, first.decay * second.decay, first.scale * second.scale)

    def before(self, value: Fraction) -> Fraction:
        return (self.earned + self.decay * value) / self.scale

    def for_ever(self) -> Fraction:
        return Fraction(self.earned, self.scale - self.decay)


@lru_cache(2 * _SHORT)
def _factors(length: int, p: int, q: int) -> tuple[list[int], int, int]:
    """What each of so many steps counts under the discount p/q, what comes after them, and their scale."""
    return [p**step * q ** (length - step) for step in range(length)], p**length, q**length


def run_value(stem: list[int], loop: list[int], weights: Weights, value_function: ValueFunction) -> Fraction:
    """The value of a run, given the ranks along it."""
    if value_function.is_average:
        return sum((weights[rank] * count for rank, count in Counter(loop).items()), Fraction()) / len(loop)
    if value_function.is_discounted:
        terms, unit = summable(weights)
        once, turn = (Stretch.of([terms[r] for r in part], value_function.discount) for part in (stem, loop))
        return once.before(turn.for_ever()) / unit
    ranks = stem + loop if value_function.kind in (Kind.INF, Kind.SUP) else loop
    return weights[min(ranks) if value_function.kind in (Kind.INF, Kind.LIM_INF) else max(ranks)]
