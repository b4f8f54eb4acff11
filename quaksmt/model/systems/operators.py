"""The operators of terms, and what they make of values and of spans of values. False is 0 and true is 1."""

from collections.abc import Iterable, Iterator, Sequence
from enum import Enum
from fractions import Fraction
from functools import reduce
from math import floor

from quaksmt.model.long_numbers import bits
from quaksmt.model.numbers import spell
from quaksmt.model.systems.powers import (
    MAX_BITS,
    Irrational,
    NoValueError,
    Rational,
    Real,
    logarithm,
    power,
    quotient,
    too_large,
)

Span = tuple[Rational, Rational]
"""The least and the greatest value that a term could have."""

_WIDEST_SPAN = 256


class Operator(Enum):
    # These take one or more operands.
    SUM = "+"
    PRODUCT = "*"
    MIN = "min"
    MAX = "max"
    AND = "&"
    OR = "|"
    # These take one.
    NEGATIVE = "neg"
    NOT = "!"
    FLOOR = "floor"
    CONDITION = "condition"
    """A number as a truth value. It is an error unless the number is 0 or 1."""
    CHECK_SIGN = "check sign"
    """Takes the condition that a probability is not negative, and is an error unless that is true."""
    CHECK_SUM = "check sum"
    """The same for the condition that a command's probabilities add up to 1."""
    # These take two.
    QUOTIENT = "/"
    FLOOR_QUOTIENT = "//"
    MOD = "mod"
    LOG = "log"
    LESS = "<"
    AT_MOST = "<="
    EQUAL = "="
    POWER = "pow"
    INTEGER_POWER = "^"
    CHOICE = "?"
    """Takes a condition and its value any number of times, and then the value if no condition holds."""

    # Operators are looked up for every term, and an enumeration's own hash is slow.
    __hash__ = object.__hash__


PREDICATES = frozenset(
    {
        Operator.LESS,
        Operator.AT_MOST,
        Operator.EQUAL,
        Operator.NOT,
        Operator.AND,
        Operator.OR,
        Operator.CONDITION,
        Operator.CHECK_SIGN,
        Operator.CHECK_SUM,
    }
)
"""The operators whose result is a truth value."""


def calculate(operator: Operator, values: Sequence[Real]) -> Real:
    """Apply any operator but CHOICE to all its operands. Raises `NoValueError` if there is no result."""
    result = _unchecked(operator, values)
    if isinstance(result, Irrational):
        return result
    if bits(result) > MAX_BITS:
        raise too_large()
    return result.numerator if result.denominator == 1 else result


def _unchecked(operator: Operator, values: Sequence[Real]) -> Real:
    match operator, values:
        case Operator.SUM, _:
            return sum(values)
        case Operator.PRODUCT, [first, *others]:
            return reduce(lambda left, right: calculate(Operator.PRODUCT, [left]) * right, others, first)
        case Operator.MIN | Operator.AND, _:
            return min(values)
        case Operator.MAX | Operator.OR, _:
            return max(values)
        case Operator.NEGATIVE, [x]:
            return -x
        case Operator.NOT, [x]:
            return int(x == 0)
        case Operator.FLOOR, [x]:
            return floor(x)
        case Operator.CONDITION, [x]:
            if x not in (0, 1):
                shown = "irrational" if isinstance(x, Irrational) else spell(Fraction(x))
                raise NoValueError(
                    f"this is no condition, as it can be {shown}; compare it, as in x>0, and within an LTL "
                    'formula put the whole comparison in double quotes, as in G F "x=0"'
                )
            return x
        case Operator.CHECK_SIGN, [0]:
            raise NoValueError("this probability is negative; give one between 0 and 1")
        case Operator.CHECK_SUM, [0]:
            raise NoValueError("the probabilities of this command do not add up to 1; correct them")
        case Operator.CHECK_SIGN | Operator.CHECK_SUM, _:
            return 1
        case Operator.LESS, [x, y]:
            return int(x < y)
        case Operator.AT_MOST, [x, y]:
            return int(x <= y)
        case Operator.EQUAL, [x, y]:
            return int(x == y)
        case Operator.QUOTIENT, [x, y]:
            return quotient(x, y)
        case Operator.FLOOR_QUOTIENT, [x, y]:
            return floor(quotient(x, y))
        case Operator.MOD, [int(x), int(y)]:
            if y <= 0:
                cause = "divides by zero" if y == 0 else "takes a remainder by a negative number"
                raise NoValueError(f"this {cause}; give mod a positive second argument")
            return x % y
        case Operator.INTEGER_POWER, [x, y] if y < 0:
            raise NoValueError("an integer has no negative powers; write the base as a decimal, as in 2.0")
        case Operator.POWER | Operator.INTEGER_POWER, [x, y]:
            return power(x, y)
        case Operator.LOG, [x, y]:
            return logarithm(x, y)
    raise AssertionError(f"{operator} is no operator on {values}")


def span_of(operator: Operator, operands: Sequence[Span | None]) -> Span | None:
    """The span of an operator's result. None, here or for an operand, says that it could be huge,
    irrational or an error."""
    spans = list(_relevant(operator, operands))
    known = [span for span in spans if span is not None]
    if len(known) < len(spans):
        return None
    if operator is Operator.CHOICE:
        return min(low for low, _ in known), max(high for _, high in known)
    try:
        if all(low == high for low, high in known):
            value = calculate(operator, [low for low, _ in known])
            return None if isinstance(value, Irrational) else (value, value)
    except NoValueError:
        return None
    span = _wide_span(operator, known)
    return span if span is not None and max(map(bits, span)) <= _WIDEST_SPAN else None


def _relevant(operator: Operator, spans: Sequence[Span | None]) -> Iterator[Span | None]:
    """The spans of the operands that may be evaluated; of a `?`, those of the values that may be chosen."""
    if operator is Operator.CHOICE:
        for condition, value in zip(spans[::2], spans[1::2], strict=False):
            if condition != (0, 0):
                yield condition and value
            if condition == (1, 1):
                return
        yield spans[-1]
        return
    decisive = {Operator.AND: (0, 0), Operator.OR: (1, 1)}.get(operator)
    for span in spans:
        yield span
        if span is not None and span == decisive:
            return


def _wide_span(operator: Operator, spans: list[Span]) -> Span | None:
    """The span of a result, by interval arithmetic, if some operand is not constant."""
    lows, highs = zip(*spans, strict=True)
    match operator, spans:
        case Operator.SUM, _:
            return sum(lows), sum(highs)
        case Operator.PRODUCT, _:
            product = spans[0]
            for factor in spans[1:]:
                product = _hull(x * y for x in product for y in factor)
                if max(map(bits, product)) > _WIDEST_SPAN:
                    return None
            return product
        case Operator.MIN | Operator.AND, _:
            return min(lows), min(highs)
        case Operator.MAX | Operator.OR, _:
            return max(lows), max(highs)
        case Operator.NEGATIVE, [(low, high)]:
            return -high, -low
        case Operator.NOT, _:
            return 0, 1
        case Operator.FLOOR, [(low, high)]:
            return floor(low), floor(high)
        case Operator.LESS, _:
            return int(highs[0] < lows[1]), int(lows[0] < highs[1])
        case Operator.AT_MOST, _:
            return int(highs[0] <= lows[1]), int(lows[0] <= highs[1])
        case Operator.EQUAL, _:
            return 0, int(max(lows) <= min(highs))
        case Operator.QUOTIENT | Operator.FLOOR_QUOTIENT, [dividend, divisor] if (
            not divisor[0] <= 0 <= divisor[1]
        ):
            low, high = _hull(Fraction(x, y) for x in dividend for y in divisor)
            return (low, high) if operator is Operator.QUOTIENT else (floor(low), floor(high))
        case Operator.MOD, [(low, high), (least, most)] if least > 0:
            return 0, min(most - 1, high) if low >= 0 else most - 1
    return None


def _hull(numbers: Iterable[Rational]) -> Span:
    listed = list(numbers)
    return min(listed), max(listed)
