"""How a check fails."""

import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from math import inf

Value = Fraction | float

MAX_DIGITS = 50_000


class RejectedError(Exception):
    """The certificate does not prove the claim. The message names the first step that fails."""


def require(condition: object, failure: str) -> None:
    if not condition:
        raise RejectedError(failure)


def whole_numbers(numbers: Sequence[int]) -> Sequence[int]:
    """A certificate in memory can hold anything, such as a NaN, which neither rises nor falls."""
    if not {*map(type, numbers)} <= {int}:
        raise ValueError("a rank, a stride or a place is not a whole number")
    return numbers


def number(text: str) -> Fraction:
    """No exponents, so that a short text is never a huge number. `int` alone refuses long ones."""
    if not re.fullmatch(r"-?[0-9]+(/[1-9][0-9]*)?", text):
        raise ValueError(f"{text[:40]!r} is not a fraction")
    require(len(text) <= MAX_DIGITS, f"a number has more than {MAX_DIGITS:,} digits")
    return Fraction(*(int(Decimal(term)) for term in text.split("/")))


def value(text: str) -> Value:
    return -inf if text == "-inf" else number(text)
