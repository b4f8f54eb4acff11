"""Undoing what a spreadsheet does to results.csv when it saves the file again."""

import codecs
import csv
import io
import re
import sys
import warnings
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction

from quaksmt.formats.decoding import plain_content
from quaksmt.formats.rows import splits
from quaksmt.model.errors import InputError, quoted
from quaksmt.model.numbers import exact, spell

_VALUE = r"-?inf|-?(0|[1-9][0-9]*)(/[1-9][0-9]*)?|"
_DAY_NUMBER = r"[1-7][0-9]{4}"
"""A date that has lost its format is the number of days since 1900."""
_LAST_YEAR = 9999
_SHOWN_ERROR = Fraction(1, 10**9)
"""The relative error of a decimal as a spreadsheet usually shows it."""


def named_rows(content: bytes, source: str) -> Iterator[tuple[int, dict[str, str]]]:
    """The line and the cells of each row below the header, in any encoding and with any separator."""
    lines = io.StringIO(_decoded(content, source), newline=None)
    csv.field_size_limit(sys.maxsize)  # A witness may be long.
    for above, line in enumerate(lines, 1):
        separator, cells = splits(line.rstrip("\n"))[0]
        if {"name", "engine", "status"} <= {*(header := [cell.lower() for cell in cells])}:
            reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
            for cells in reader:
                if any(cells := list(map(str.strip, cells))):
                    row = dict.fromkeys(header, "") | dict(zip(header, cells, strict=False))
                    yield above + reader.line_num, row
            return
    if content.strip():
        raise InputError("there is no header; restore the line that begins with name,engine,status").at(
            source
        )


def _decoded(content: bytes, source: str) -> str:
    """The text of the file. UTF-8 is not normalised, so that no name of a case changes."""
    if b"\0" not in content[:16]:
        with suppress(UnicodeError):
            return content.removeprefix(codecs.BOM_UTF8).decode()
    return str(plain_content(content, source))


def with_point(number: str) -> str:
    return number.replace(",", ".").replace("−", "-")


def exact_value(cell: str, decimal: str, place: str) -> str:
    """The value that was written. If it has become a date or been rounded, `decimal` restores it."""
    cell, decimal = cell.removeprefix("'").replace("−", "-"), with_point(decimal.removeprefix("'"))
    if re.fullmatch(_VALUE, cell) and not (
        re.fullmatch(_DAY_NUMBER, cell) and re.fullmatch(r"\d+\.\d+", decimal)
    ):
        return cell
    if decimal in ("inf", "-inf"):
        return decimal
    if re.fullmatch(r"-?[0-9]{1,15}[.,]0+", cell):
        return cell.partition(".")[0].partition(",")[0]
    if re.fullmatch(r"-?[0-9]{1,9}(\.[0-9]+)?", decimal):
        value = exact(decimal).limit_denominator(_LAST_YEAR)
        if _is_shown_as(value, decimal) and _could_become(value, cell):
            warnings.warn(
                f"{place}: a spreadsheet has changed the value to {quoted(cell)}; by its decimal it was "
                f"{spell(value)}",
                stacklevel=1,
            )
            return spell(value)
    raise ValueError(f"its value has become {quoted(cell)}, as in a spreadsheet")


def _is_shown_as(value: Fraction, decimal: str) -> bool:
    return abs(value - exact(decimal)) <= _SHOWN_ERROR * max(Fraction(1), abs(value))


def _could_become(value: Fraction, cell: str) -> bool:
    """Could a spreadsheet have turned the value into this cell, by rounding it or taking it for a date?"""
    if re.fullmatch(r"-?[0-9]{1,9}[.,][0-9]+", cell):
        return _is_shown_as(value, with_point(cell))
    parts = {int(part) % 100 for part in re.findall("[0-9]{1,4}", cell)}
    return bool(re.fullmatch(_DAY_NUMBER, cell) or parts & {part % 100 for part in value.as_integer_ratio()})
