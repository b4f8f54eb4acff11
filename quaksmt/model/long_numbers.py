"""Exact numbers with thousands of digits, as discounted sums have them.

Python refuses to print them. It also takes quadratic time to reduce them, and nothing can interrupt that. So
the longest go to GMP, and each operation first asks the scheduler for the time that it will take.
"""

import operator
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Any, NamedTuple, TypeVar, cast

from quaksmt.model.work import checkpoint

_Value = TypeVar("_Value")

_PRINTABLE_BITS = 14_000
_BITS_FOR_GMP = 100_000
"""Below this, Python is done before GMP could be imported."""
_GCD_SECONDS_PER_BIT = 3e-7
_PRODUCT_SECONDS_PER_BIT = 1e-8


@Rational.register
class _LowestTerms(NamedTuple):
    """`Fraction` takes the terms of another rational as they are."""

    numerator: int
    denominator: int


def in_lowest_terms(numerator: int, denominator: int) -> Fraction:
    """The fraction of two terms that are known to share no factor."""
    is_long = max(numerator.bit_length(), denominator.bit_length()) > _PRINTABLE_BITS
    return (LongFraction if is_long else Fraction)(cast("Rational", _LowestTerms(numerator, denominator)))


def printable(value: _Value) -> _Value:
    """`value`, as a `LongFraction` if it needs to be one."""
    if isinstance(value, Fraction) and bits(value) > _PRINTABLE_BITS:
        return cast("_Value", LongFraction(value))
    return value


def quotient(dividend: int | Fraction, divisor: int) -> Fraction:
    result: Fraction = _computed(operator.truediv, Fraction(dividend), Fraction(divisor))
    return result


def times(first: Any, second: int) -> Any:
    """The product of an int or a Fraction with an int."""
    if type(first) is not int or min(first.bit_length(), second.bit_length()) < _BITS_FOR_GMP:
        return first * second
    from gmpy2 import mpz

    checkpoint(seconds=_PRODUCT_SECONDS_PER_BIT * (first.bit_length() + second.bit_length()))
    return int(mpz(first) * second)


def digits(integer: int) -> str:
    """Like `str`, which refuses integers of more than a few thousand digits."""
    if integer.bit_length() < _BITS_FOR_GMP:
        return str(Decimal(integer))
    from gmpy2 import mpz

    return str(mpz(integer))


def bits(number: int | Fraction) -> int:
    return max(number.numerator.bit_length(), number.denominator.bit_length())


def _computed(operation: Callable[[Any, Any], Any], first: int | Fraction, second: int | Fraction) -> Any:
    shorter = min(bits(first), bits(second))
    is_comparison = operation in (operator.lt, operator.le, operator.gt, operator.ge)
    checkpoint(seconds=shorter * (4 * _PRODUCT_SECONDS_PER_BIT if is_comparison else _GCD_SECONDS_PER_BIT))
    if shorter < _BITS_FOR_GMP:
        return printable(operation(Fraction(first), Fraction(second)))
    from gmpy2 import mpq

    result = operation(mpq(Fraction(first)), mpq(Fraction(second)))
    return result if is_comparison else in_lowest_terms(int(result.numerator), int(result.denominator))


def _method(operation: Callable[[Any, Any], Any], *, is_reflected: bool = False) -> Any:
    def method(self: Fraction, other: Any) -> Any:
        if not isinstance(other, int | Fraction):
            return operation(other, Fraction(self)) if is_reflected else operation(Fraction(self), other)
        return _computed(operation, other, self) if is_reflected else _computed(operation, self, other)

    return method


class LongFraction(Fraction):
    """A `Fraction` that prints, and keeps to the deadline, however long it is."""

    __slots__ = ()

    __add__ = __radd__ = _method(operator.add)
    __mul__ = __rmul__ = _method(operator.mul)
    __sub__, __rsub__ = _method(operator.sub), _method(operator.sub, is_reflected=True)
    __truediv__, __rtruediv__ = _method(operator.truediv), _method(operator.truediv, is_reflected=True)
    __lt__, __le__, __gt__, __ge__ = map(_method, (operator.lt, operator.le, operator.gt, operator.ge))

    def __neg__(self) -> Fraction:
        return in_lowest_terms(-self.numerator, self.denominator)

    def __str__(self) -> str:
        return digits(self.numerator) + (f"/{digits(self.denominator)}" if self.denominator > 1 else "")

    def __repr__(self) -> str:
        return f"Fraction({digits(self.numerator)}, {digits(self.denominator)})"

    def __reduce__(self) -> tuple[Any, ...]:
        return in_lowest_terms, (self.numerator, self.denominator)
