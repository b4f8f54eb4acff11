"""Whole numbers that a circuit computes. They have a sign, and never overflow."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from math import gcd

from quaksmt.model.circuits.aig import FALSE, TRUE, Aig
from quaksmt.model.circuits.bits import added, are_equal, constant_bits, in_unary, is_at_least

_LONGEST_UNARY = 1024


class Integer:
    """A constant, plus a positive factor for each literal of `terms` that is true.

    So sums, and products with constants, need no gates, and what cancels is gone. Adders are built only when
    bits or comparisons are asked for. The value lies between `low` and `high`.

    >>> aig = Aig()
    >>> x = Integer.unsigned(aig, [aig.variable(), aig.variable()])
    >>> y = 3 - 2 * x
    >>> y.low, y.high, (y + x + x).equals(3) == TRUE
    (-3, 3, True)
    """

    def __init__(self, aig: Aig, constant: int = 0, terms: Iterable[tuple[int, int]] = ()) -> None:
        """`terms` are pairs of a literal and a factor of any sign."""
        factors: dict[int, int] = {}
        for literal, factor in terms:
            if literal & 1:
                constant, literal, factor = constant + factor, literal ^ 1, -factor
            if literal != FALSE:
                factors[literal] = factors.get(literal, 0) + factor
        self.aig = aig
        self.constant = constant + sum(factor for factor in factors.values() if factor < 0)
        self.terms: Mapping[int, int] = {
            literal ^ (factor < 0): abs(factor) for literal, factor in factors.items() if factor
        }
        self.low, self.high = self.constant, self.constant + sum(self.terms.values())

    @staticmethod
    def unsigned(aig: Aig, bits: Sequence[int]) -> "Integer":
        """The least significant bit comes first."""
        return Integer(aig, 0, ((bit, 1 << place) for place, bit in enumerate(bits)))

    @staticmethod
    def count(aig: Aig, literals: Iterable[int]) -> "Integer":
        """How many of the literals are true."""
        return Integer(aig, 0, ((literal, 1) for literal in literals))

    @staticmethod
    def sum(aig: Aig, summands: Sequence["Integer"]) -> "Integer":
        terms = [term for summand in summands for term in summand.terms.items()]
        total = Integer(aig, sum(summand.constant for summand in summands), terms)
        return total.within(
            sum(summand.low for summand in summands), sum(summand.high for summand in summands)
        )

    def within(self, low: int, high: int) -> "Integer":
        """The same number, with the caller's word that it is in this range on every step that matters."""
        narrowed = Integer(self.aig, self.constant, self.terms.items())
        narrowed.low, narrowed.high = max(low, self.low), min(high, self.high)
        return narrowed

    def __add__(self, other: "Integer | int") -> "Integer":
        return Integer.sum(self.aig, [self, self._lifted(other)])

    def __mul__(self, other: "Integer | int") -> "Integer":
        other = self._lifted(other)
        terms = [
            (self.aig.both(mine, theirs), my_factor * their_factor)
            for mine, my_factor in [(TRUE, self.constant), *self.terms.items()]
            for theirs, their_factor in [(TRUE, other.constant), *other.terms.items()]
        ]
        corners = [mine * theirs for mine in (self.low, self.high) for theirs in (other.low, other.high)]
        return Integer(self.aig, 0, terms).within(min(corners), max(corners))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Integer":
        return self * -1

    def __sub__(self, other: "Integer | int") -> "Integer":
        return self + -other

    def __rsub__(self, other: int) -> "Integer":
        return -self + other

    def __divmod__(self, divisor: "Integer") -> tuple["Integer", "Integer"]:
        """Long division by a positive number."""
        loan = -(min(self.low, 0) // divisor.low)
        rest, bits = self + divisor * loan, []
        for place in reversed(range((rest.high // divisor.low).bit_length())):
            bits.append(fits := rest.at_least(part := divisor * (1 << place)))
            rest = (rest - part).where(fits, rest).within(0, (divisor.high << place) - 1)
        return Integer.unsigned(self.aig, bits[::-1]) - loan, rest

    def bits(self, width: int | None = None) -> list[int]:
        """The number modulo 2^`width`. By default it must not be negative, and gets the bits it needs."""
        assert width is not None or self.low >= 0
        width = self.high.bit_length() if width is None else width
        return added(self.aig, [(TRUE, self.constant), *self.terms.items()], width)

    def at_least(self, other: "Integer | int") -> int:
        other = self._lifted(other)
        difference = self - other
        if difference.low >= 0 or difference.high < 0:
            return TRUE if difference.low >= 0 else FALSE
        if self._has_two_sides(other, difference):
            return is_at_least(self.aig, *self._sides(other))
        return (difference if other.terms else self)._reaches(0 if other.terms else other.constant)

    def at_most(self, other: "Integer | int") -> int:
        other = self._lifted(other)
        return other.at_least(self) if other.terms else self.at_least(other + 1) ^ 1

    def equals(self, other: "Integer | int") -> int:
        other = self._lifted(other)
        difference = self - other
        if not difference.low <= 0 <= difference.high or difference.low == difference.high:
            return TRUE if difference.low == difference.high == 0 else FALSE
        if self._has_two_sides(other, difference):
            return are_equal(self.aig, *self._sides(other))
        return are_equal(
            self.aig, difference._above(difference.constant), constant_bits(-difference.constant)
        )

    def where(self, condition: int, otherwise: "Integer | int") -> "Integer":
        """This number if `condition` is true, and `otherwise` if not."""
        aig, otherwise = self.aig, self._lifted(otherwise)
        if condition in (TRUE, FALSE):
            return self if condition else otherwise
        low, high = min(self.low, otherwise.low), max(self.high, otherwise.high)
        if not (difference := self - otherwise).terms:
            return (otherwise + Integer(aig, 0, [(condition, difference.constant)])).within(low, high)
        width = (high - low).bit_length()
        pairs = zip((self - low).bits(width), (otherwise - low).bits(width), strict=True)
        chosen = Integer.unsigned(aig, [aig.select(condition, *pair) for pair in pairs])
        return (chosen + low).within(low, high)

    def maximum(self, other: "Integer | int") -> "Integer":
        other = self._lifted(other)
        greater = self.where(self.at_least(other), other)
        return greater.within(max(self.low, other.low), max(self.high, other.high))

    def minimum(self, other: "Integer | int") -> "Integer":
        other = self._lifted(other)
        lesser = self.where(self.at_most(other), other)
        return lesser.within(min(self.low, other.low), min(self.high, other.high))

    def _lifted(self, other: "Integer | int") -> "Integer":
        return other if isinstance(other, Integer) else Integer(self.aig, other)

    def _has_two_sides(self, other: "Integer", difference: "Integer") -> bool:
        """Comparing two bit-vectors takes fewer gates than subtracting them, unless something cancels."""
        return bool(self.terms and other.terms) and len(difference.terms) == len(self.terms) + len(
            other.terms
        )

    def _sides(self, other: "Integer") -> tuple[list[int], list[int]]:
        base = min(self.constant, other.constant)
        return self._above(base), other._above(base)

    def _above(self, base: int) -> list[int]:
        """The bits of this number less `base`. They are exact even outside the promised range."""
        return (self - base).bits((self.constant - base + sum(self.terms.values())).bit_length())

    def _reaches(self, height: int) -> int:
        """`height` is above `low`, and at most `high`."""
        if self._unary is not None:
            return self._unary[(height - self.constant - 1) // gcd(*self.terms.values())]
        return is_at_least(self.aig, self._above(self.constant), constant_bits(height - self.constant))

    @cached_property
    def _unary(self) -> list[int] | None:
        """The sum of the terms in unary, in units of their divisor; None unless their factors are small."""
        unit = gcd(*self.terms.values())
        length = sum(self.terms.values()) // unit
        if length > min(_LONGEST_UNARY, 2 * len(self.terms)):
            return None
        copies = [literal for literal, factor in self.terms.items() for _ in range(factor // unit)]
        return in_unary(self.aig, copies)
