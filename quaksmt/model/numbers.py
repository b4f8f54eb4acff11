"""Exact numbers, from what people write and back."""

import re
import struct
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real

from quaksmt.model.errors import InputError, quoted
from quaksmt.model.long_numbers import printable

Number = Fraction | int | float | Decimal | str
Value = Fraction | float
"""What a word is worth: an exact number, or `math.inf` or `-math.inf`. No other float is ever a value."""
Ratio = tuple[int, int]
"""A numerator and a positive denominator, not always in lowest terms. Far cheaper than a Fraction."""

MAX_DIGITS = 4_000
MAX_EXPONENT = 4_000

# Compiled when first used: the kernel reads the weights of most files.
_DECIMAL = r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]+))?"
_FRACTION = r"([+-]?[0-9]+)\s*/\s*([0-9]+)"
_FLOAT_BITS = r"0[xX]([0-9a-fA-F]{1,8})"
_DECIMAL_COMMA = r"[+-]?[0-9]+,[0-9]{1,20}"


def exact(number: Number, role: str = "weight") -> Fraction:
    """The exact value of `number`. A float means its shortest decimal, so 0.1 is 1/10."""
    if isinstance(number, int | Fraction):
        return Fraction(number)
    if isinstance(number, Rational):  # such as NumPy's integers, which overflow
        return Fraction(int(number.numerator), int(number.denominator))
    if isinstance(number, str | Real | Decimal):  # NumPy's float32 prints its own shortest decimal.
        return Fraction(*parse_ratio(str(number), role))
    raise InputError(
        f'the {role} {quoted(number)} is not a number; give an int, a Fraction or a text like "5/2"'
    )


def parse_ratio(text: str, role: str = "weight") -> Ratio:
    """Read an integer, a decimal, a fraction, or the bits of a float32 such as 0x40c00000."""
    spelling = text.strip().replace("−", "-")
    if len(spelling) > MAX_DIGITS:
        problem = f"is longer than the limit of {MAX_DIGITS} digits; round it"
    elif match := re.fullmatch(_DECIMAL, spelling):
        sign, whole, decimals, exponent = match.groups("")
        if abs(power := int(exponent or 0)) <= MAX_EXPONENT:
            digits, shift = int(sign + whole + decimals), power - len(decimals)
            return (digits * 10**shift, 1) if shift >= 0 else (digits, 10**-shift)
        problem = f"has an exponent beyond the limit of ±{MAX_EXPONENT}; rescale the weights"
    elif match := re.fullmatch(_FRACTION, spelling):
        if denominator := int(match[2]):
            return int(match[1]), denominator
        problem = "divides by zero; give it a positive denominator"
    elif match := re.fullmatch(_FLOAT_BITS, spelling):
        value: float = struct.unpack(">f", int(match[1], 16).to_bytes(4))[0]
        if value and len(match[1]) < 8:
            problem = "could be an integer or the bits of a float32; write a decimal, or all 8 hex digits"
        elif abs(value) < float("inf"):
            return value.as_integer_ratio()
        else:
            problem = "is the bits of an infinity or a NaN; write a finite number"
    elif re.fullmatch(_DECIMAL_COMMA, spelling):
        dotted = spelling.replace(",", ".")
        problem = f"is not a number; write {dotted} or {Fraction(dotted)}"
    else:
        problem = "is not a number; write a finite one such as 3, -2.5 or 5/2"
    raise InputError(f"the {role} {quoted(text.strip())} {problem}")


def finite(value: Value) -> Fraction:
    """A value that is known not to be infinite."""
    assert isinstance(value, Fraction)
    return value


def excess(high: Value, low: Value) -> Value:
    """`high - low`. Python would turn a huge fraction into a float to subtract an infinity, and overflow."""
    return high - low if isinstance(high, Fraction) and isinstance(low, Fraction) else float("inf")


def parse_value(text: str) -> Value:
    """The inverse of `spell`."""
    return float(text) if text in ("inf", "-inf") else exact(text, "value")


def spell(number: Value) -> str:
    """Like `str`, which refuses integers of more than a few thousand digits."""
    return str(number if isinstance(number, float) else printable(number))
