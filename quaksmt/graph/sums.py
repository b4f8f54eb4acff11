"""Exact arithmetic on long sequences of weights."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm
from operator import mul
from typing import NamedTuple

from quaksmt.model.long_numbers import in_lowest_terms, printable, quotient, times
from quaksmt.model.value_function import Kind, ValueFunction
from quaksmt.model.weights import Weights, over_one_unit
from quaksmt.model.work import checkpoint

# Over a common denominator longer than this, the weights alone could fill the memory.
_MAX_UNIT_BITS = 16_384
_SHORT = 64
_FEW_FACTORS = 24


def summable(weights: Weights) -> tuple[list[int] | list[Fraction], int]:
    """The weights times a unit, and that unit. They are integers unless the unit would have to be huge."""
    return over_one_unit(weights.ratios, _MAX_UNIT_BITS)


class PartialSum(NamedTuple):
    """Finitely many steps of a discounted sum. Followed by the value v, they are worth
    (earned + decay · v) / scale. Nothing is reduced, since that would cost more than all the rest."""

    earned: int | Fraction = 0
    decay: int = 1
    scale: int = 1
    base: int = 1  # has every prime factor of decay and scale

    @staticmethod
    def of(terms: Sequence[int | Fraction], discount: Fraction | Sequence[Fraction]) -> "PartialSum":
        """The discounted sum of the terms, with one discount for all steps, or one for each."""
        checkpoint()
        if not isinstance(discount, Fraction):
            steps = zip(terms, map(Fraction.as_integer_ratio, discount), strict=True)
            return PartialSum.joined([PartialSum(term * q, p, q, p * q) for term, (p, q) in steps])
        if len(terms) > _SHORT:
            starts = range(0, len(terms), _SHORT)
            return PartialSum.joined(
                [PartialSum.of(terms[start : start + _SHORT], discount) for start in starts]
            )
        p, q = discount.as_integer_ratio()
        factors, decay, scale = _factors(len(terms), p, q)
        return PartialSum(sum(map(mul, terms, factors)), decay, scale, p * q)

    @staticmethod
    def joined(parts: Sequence["PartialSum"]) -> "PartialSum":
        """Halving keeps the factors of each product alike in size, which beats quadratic time."""
        if len(parts) <= 1:
            return parts[0] if parts else PartialSum()
        checkpoint()
        half = len(parts) // 2
        first, second = PartialSum.joined(parts[:half]), PartialSum.joined(parts[half:])
        earned = times(first.earned, second.scale) + times(second.earned, first.decay)
        decay, scale = _product(first.decay, second.decay), _product(first.scale, second.scale)
        return PartialSum(earned, decay, scale, lcm(first.base, second.base))

    def before(self, value: Fraction) -> Fraction:
        (a, b), (c, d) = self.earned.as_integer_ratio(), value.as_integer_ratio()
        # A prime that divides d and the numerator divides decay or b, since it does not divide c.
        numerator = times(a, d) + times(self.decay, c) * b
        return _reduced(numerator, times(self.scale, d) * b, self.base * b)

    def for_ever(self) -> Fraction:
        return quotient(self.earned, self.scale - self.decay)


def _reduced(numerator: int, denominator: int, base: int) -> Fraction:
    """A fraction whose terms share no prime but those of `base`. Their own gcd would take quadratic time."""
    for _ in range(_FEW_FACTORS):
        common = gcd(base, numerator, denominator)
        if common == 1:
            return in_lowest_terms(numerator, denominator)
        numerator, denominator = numerator // common, denominator // common
    return quotient(numerator, denominator)


@lru_cache(_SHORT)
def _product(power: int, other: int) -> int:
    """Halves are alike in length, so the same few powers are multiplied again and again."""
    product: int = times(power, other)
    return product


@lru_cache(2 * _SHORT)
def _factors(length: int, p: int, q: int) -> tuple[list[int], int, int]:
    """What each of so many steps counts under the discount p/q, what comes after them, and their scale."""
    return [p**step * q ** (length - step) for step in range(length)], p**length, q**length


def run_value(
    stem: Sequence[int], loop: Sequence[int], weights: Weights, value_function: ValueFunction
) -> Fraction:
    """The value of a run, given the ranks along it. `BestSums` values those of discounted sums."""
    if value_function.is_average:
        total = Fraction()
        for rank, count in Counter(loop).items():
            total = printable(total + weights[rank] * count)
        return total / len(loop)
    ranks = [*stem, *loop] if value_function.kind in (Kind.INF, Kind.SUP) else loop
    return weights[min(ranks) if value_function.kind in (Kind.INF, Kind.LIM_INF) else max(ranks)]
