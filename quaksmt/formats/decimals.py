"""Numbers as decimals: exact ones for files, since QuAK reads no fractions, and rounded ones for people."""

from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from quaksmt.model.errors import InputError, UnsupportedError, quoted
from quaksmt.model.numbers import MAX_DIGITS, Ratio, Value, parse_ratio, spell


def spell_weight(ratio: Ratio) -> str:
    """A spelling that `parse_ratio` reads back.

    >>> spell_weight((-5, 2)), spell_weight((30, 10)), spell_weight((2, 6))
    ('-2.5', '3', '1/3')
    """
    numerator, denominator = ratio
    if denominator.bit_length() < 64 and abs(numerator).bit_length() < 64 and (scale := _scale(denominator)):
        return _with_point(str(abs(numerator) * scale[0]), scale[1], numerator < 0)
    weight = Fraction(numerator, denominator)
    for spelling in _long_spellings(weight):
        with suppress(InputError):
            parse_ratio(spelling)
            return spelling
    raise UnsupportedError(
        f"the weight {quoted(spell(weight))} is longer than the limit of {MAX_DIGITS} digits; round it"
    )


def rounded(value: Value, places: int) -> str:
    """The value with so many digits after the point. A half goes to the even neighbour.

    >>> rounded(Fraction(2, 3), 3), rounded(Fraction(-5, 2), 0), rounded(Fraction(-1, 300), 2)
    ('0.667', '-2', '-0.00')
    """
    if isinstance(value, float):
        return spell(value)
    digits = spell(Fraction(round(abs(value) * 10**places))).zfill(places + 1)
    point = len(digits) - places
    return ("-" if value < 0 else "") + f"{digits[:point]}.{digits[point:]}".rstrip(".")


def _long_spellings(weight: Fraction) -> list[str]:
    if not (scale := _scale(weight.denominator)):
        return [spell(weight)]
    factor, places = scale
    digits = str(Decimal(abs(weight.numerator) * factor))
    short = digits.rstrip("0")
    scientific = f"{'-' if weight < 0 else ''}{short}e{len(digits) - len(short) - places}"
    return [_with_point(digits, places, weight < 0), scientific, spell(weight)]


@lru_cache
def _scale(denominator: int) -> tuple[int, int] | None:
    """The factor that makes `denominator` a power of ten, and that power, if there is one."""
    places = denominator.bit_length() - 1
    factor, remainder = divmod(10**places, denominator)
    return None if remainder else (factor, places)


def _with_point(digits: str, places: int, is_negative: bool) -> str:
    digits = digits.zfill(places + 1)
    point = len(digits) - places
    return ("-" if is_negative else "") + f"{digits[:point]}.{digits[point:]}".rstrip("0").rstrip(".")
