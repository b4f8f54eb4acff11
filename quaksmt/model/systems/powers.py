"""Powers and logarithms, the two functions of a term whose values need not be rational.

A rational result is found exactly. Any other is enclosed between two close fractions, which is enough to
compare it or to round it, as in `ceil(log(N, 2))`. Where it is not enough, that is an error and no guess.
"""

import operator
from collections.abc import Callable
from decimal import Context, Decimal
from fractions import Fraction
from math import floor

from quaksmt.model.long_numbers import bits

MAX_BITS = 1 << 16
"""The most bits that the numerator or the denominator of any value may have."""

_DIGITS = Context(prec=80)
_SLACK = Fraction(1, 10**50)
"""This is far more than the relative error of a few operations that round to `_DIGITS`."""
_LARGEST_ROOT = 1000

Rational = int | Fraction


class NoValueError(ArithmeticError):
    """An operation has no value on these operands. The message is the cause and the way out."""


class Irrational:
    """A number of which it is only known that it lies between `low` and `high`."""

    def __init__(self, low: Rational, high: Rational) -> None:
        self.low, self.high = low, high

    def __add__(self, other: "Real") -> "Irrational":
        return _at_corners(operator.add, self, other)

    def __mul__(self, other: "Real") -> "Irrational":
        return _at_corners(operator.mul, self, other)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Irrational":
        return Irrational(-self.high, -self.low)

    def __truediv__(self, other: "Real") -> "Irrational":
        return _at_corners(Fraction, self, other)

    def __rtruediv__(self, other: "Real") -> "Irrational":
        return _at_corners(Fraction, other, self)

    def __floor__(self) -> int:
        if floor(self.low) != floor(self.high):
            raise _too_close()
        return floor(self.low)

    def __lt__(self, other: "Real") -> bool:
        low, high = _ends(other)
        if self.low <= high and low <= self.high:
            raise _too_close()
        return self.high < low

    def __gt__(self, other: "Real") -> bool:
        return not self < other

    # Numbers that could be equal are too close to be compared at all.
    __le__, __ge__ = __lt__, __gt__

    def __eq__(self, other: object) -> bool:
        assert isinstance(other, int | Fraction | Irrational)
        return not (self < other or self > other)


Real = Rational | Irrational


def quotient(dividend: Real, divisor: Real) -> Real:
    if divisor == 0:
        raise NoValueError("this divides by zero; test the divisor first, as in y=0 ? 0 : x/y")
    return (Fraction(dividend) if isinstance(dividend, int) else dividend) / divisor


def power(base: Real, exponent: Real) -> Real:
    size = max(map(bits, _ends(base)))
    if base not in (0, 1, -1) and size * max(abs(Fraction(end)) for end in _ends(exponent)) > MAX_BITS:
        raise too_large()
    if base == 0:
        return quotient(1, 0) if exponent < 0 else int(exponent == 0)
    is_whole = not isinstance(exponent, Irrational) and exponent.denominator == 1
    if base < 0 and not is_whole:
        raise NoValueError("this takes a root of a negative number; give a whole exponent")
    if not isinstance(base, Irrational) and not isinstance(exponent, Irrational):
        root = Fraction(base) if is_whole else _root(Fraction(base), exponent.denominator)
        if root is not None:
            return root**exponent.numerator
    return _widened(
        _at_corners(lambda x, y: Fraction(_DIGITS.power(_decimal(x), _decimal(y))), base, exponent)
    )


def logarithm(number: Real, base: Real) -> Real:
    if number <= 0 or base <= 0 or base == 1:
        raise NoValueError("this logarithm has no value; give a positive number, and a positive base but 1")
    found = quotient(_natural_logarithm(number), _natural_logarithm(base))
    assert isinstance(found, Irrational)
    if not isinstance(number, Irrational) and not isinstance(base, Irrational):
        guess = Fraction(found.low).limit_denominator(_LARGEST_ROOT)
        root = _root(Fraction(base), guess.denominator) if found.low <= guess <= found.high else None
        if root is not None and abs(guess.numerator) <= MAX_BITS and root**guess.numerator == number:
            return guess
    return found


def too_large() -> NoValueError:
    return NoValueError(f"this number has more than the limit of {MAX_BITS} bits; use a smaller one")


def _too_close() -> NoValueError:
    return NoValueError("this root or logarithm is too close to tell exactly; write it as a fraction")


def _root(number: Fraction, degree: int) -> Fraction | None:
    """The root of this degree, if it is rational."""
    if number == 1 or degree > MAX_BITS:
        return number if number == 1 else None
    from gmpy2 import iroot

    (top, is_exact), (bottom, is_exact_too) = (iroot(part, degree) for part in number.as_integer_ratio())
    return Fraction(int(top), int(bottom)) if is_exact and is_exact_too else None


def _natural_logarithm(number: Real) -> Irrational:
    low, high = (Fraction(_DIGITS.ln(_decimal(end))) for end in _ends(number))
    return Irrational(low - _SLACK, high + _SLACK)


def _decimal(number: Rational) -> Decimal:
    return _DIGITS.divide(Decimal(number.numerator), Decimal(number.denominator))


def _ends(number: Real) -> tuple[Rational, Rational]:
    return (number.low, number.high) if isinstance(number, Irrational) else (number, number)


def _at_corners(monotone: Callable[[Rational, Rational], Rational], left: Real, right: Real) -> Irrational:
    """Interval arithmetic: a monotone operation is extreme at the ends of its operands."""
    corners = [monotone(x, y) for x in _ends(left) for y in _ends(right)]
    if max(map(bits, corners)) > MAX_BITS:
        raise too_large()
    return Irrational(min(corners), max(corners))


def _widened(number: Irrational) -> Irrational:
    low, high = Fraction(number.low), Fraction(number.high)
    return Irrational(low - abs(low) * _SLACK, high + abs(high) * _SLACK)
