"""What the operators of terms make of values, and of spans of values. False is 0 and true is 1.

| Operator | Operands |
|---|---|
| `+`, `*`, `min`, `max`, `&`, `|` | one or more |
| `neg`, `!`, `floor` | one |
| `condition` | one, which must be 0 or 1 |
| `/`, `//`, `mod`, `log`, `<`, `<=`, `=` | two; `//` rounds down |
| `pow`, and `^` for integers | base and exponent |
| `?` | a condition and its value, any number of times, and then the value if none holds |
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import reduce
from math import floor

from quaksmt.model.numbers import spell
from quaksmt.model.systems.powers import (
    MAX_BITS,
    Irrational,
    NoValueError,
    Rational,
    Real,
    bits,
    logarithm,
    power,
    quotient,
    too_large,
)

Span = tuple[Rational, Rational]
"""The least and the greatest value that a term could have."""

_WIDEST_SPAN = 256


def calculate(operator: str, values: Sequence[Real]) -> Real:
    """For an operator that needs all its operands, so not for `?`. Raises `NoValueError`."""
    result = _unchecked(operator, values)
    if isinstance(result, Irrational):
        return result
    if bits(result) > MAX_BITS:
        raise too_large()
    return result.numerator if result.denominator == 1 else result


def _unchecked(operator: str, values: Sequence[Real]) -> Real:
    match operator, values:
        case "+", _:
            return sum(values)
        case "*", [first, *others]:
            return reduce(lambda left, right: calculate("*", [left]) * right, others, first)
        case "min" | "&", _:
            return min(values)
        case "max" | "|", _:
            return max(values)
        case "neg", [x]:
            return -x
        case "!", [x]:
            return int(x == 0)
        case "floor", [x]:
            return floor(x)
        case "condition", [x]:
            if x not in (0, 1):
                shown = "irrational" if isinstance(x, Irrational) else spell(Fraction(x))
                raise NoValueError(f"this is no condition, as it can be {shown}; compare it, as in x>0")
            return x
        case "<", [x, y]:
            return int(x < y)
        case "<=", [x, y]:
            return int(x <= y)
        case "=", [x, y]:
            return int(x == y)
        case "/", [x, y]:
            return quotient(x, y)
        case "//", [x, y]:
            return floor(quotient(x, y))
        case "mod", [int(x), int(y)]:
            if y <= 0:
                cause = "divides by zero" if y == 0 else "takes a remainder by a negative number"
                raise NoValueError(f"this {cause}; give mod a positive second argument")
            return x % y
        case "^", [x, y] if y < 0:
            raise NoValueError("an integer has no negative powers; write the base as a decimal, as in 2.0")
        case "pow" | "^", [x, y]:
            return power(x, y)
        case "log", [x, y]:
            return logarithm(x, y)
    raise AssertionError(f"{operator} is no operator on {values}")


def span_of(operator: str, operands: Sequence[Span | None]) -> Span | None:
    """None if the result could be huge, irrational or an error, as it is for an operand."""
    spans = list(_relevant(operator, operands))
    known = [span for span in spans if span is not None]
    if len(known) < len(spans):
        return None
    if operator == "?":
        return min(low for low, _ in known), max(high for _, high in known)
    try:
        if all(low == high for low, high in known):
            value = calculate(operator, [low for low, _ in known])
            return None if isinstance(value, Irrational) else (value, value)
    except NoValueError:
        return None
    span = _wide_span(operator, known)
    return span if span is not None and max(map(bits, span)) <= _WIDEST_SPAN else None


def _relevant(operator: str, spans: Sequence[Span | None]) -> Iterator[Span | None]:
    """The operands that may be evaluated; of a `?`, the values that may be chosen."""
    if operator == "?":
        for condition, value in zip(spans[::2], spans[1::2], strict=False):
            if condition != (0, 0):
                yield condition and value
            if condition == (1, 1):
                return
        yield spans[-1]
        return
    decisive = {"&": (0, 0), "|": (1, 1)}.get(operator)
    for span in spans:
        yield span
        if span is not None and span == decisive:
            return


def _wide_span(operator: str, spans: list[Span]) -> Span | None:
    lows, highs = zip(*spans, strict=True)
    match operator, spans:
        case "+", _:
            return sum(lows), sum(highs)
        case "*", _:
            product = spans[0]
            for factor in spans[1:]:
                product = _hull(x * y for x in product for y in factor)
                if max(map(bits, product)) > _WIDEST_SPAN:
                    return None
            return product
        case "min" | "&", _:
            return min(lows), min(highs)
        case "max" | "|", _:
            return max(lows), max(highs)
        case "neg", [(low, high)]:
            return -high, -low
        case "!", _:
            return 0, 1
        case "floor", [(low, high)]:
            return floor(low), floor(high)
        case "<", _:
            return int(highs[0] < lows[1]), int(lows[0] < highs[1])
        case "<=", _:
            return int(highs[0] <= lows[1]), int(lows[0] <= highs[1])
        case "=", _:
            return 0, int(max(lows) <= min(highs))
        case "/" | "//", [dividend, divisor] if not divisor[0] <= 0 <= divisor[1]:
            low, high = _hull(Fraction(x, y) for x in dividend for y in divisor)
            return (low, high) if operator == "/" else (floor(low), floor(high))
        case "mod", [(low, high), (least, most)] if least > 0:
            return 0, min(most - 1, high) if low >= 0 else most - 1
    return None


def _hull(numbers: Iterable[Rational]) -> Span:
    listed = list(numbers)
    return min(listed), max(listed)
