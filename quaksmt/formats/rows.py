"""The rows and cells of a table, as spreadsheets save it."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from quaksmt.model.errors import InputError

SEPARATORS = ",;\t|"
MAX_ROW = 2**20
"""Characters in a row that has not ended yet."""

_FORMULA_STARTS = ("=", "+", "-", "@", "'")
_QUOTED_CELL = re.compile(r'(?:^|[,;\t|]) *"(?:[^"]|"")*+("?)')


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """The rows as the lines of a CSV file."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def as_cell(text: str) -> str:
    """The text of a cell, after an apostrophe if a spreadsheet would take it for a formula."""
    return f"'{text}" if text.startswith(_FORMULA_STARTS) else text


def arriving_rows(pieces: Iterable[str], source: str) -> Iterator[list[tuple[int, str]]]:
    """The rows that each piece of text completes, with their first lines. A quoted cell may span lines."""
    unfinished, number = "", 1
    lines: list[str] = []  # of the row that has not ended
    size = 0
    for piece in chain(pieces, ["\n"]):
        *ended, unfinished = (unfinished + piece).split("\n")
        rows = []
        for line in ended:
            is_open = _ends_in_a_quote(f'"{line}' if lines else line)
            lines.append(line)
            size += len(line) + 1
            if not is_open:
                rows.append((number, "\n".join(lines)))
                number, lines, size = number + len(lines), [], 0
        yield rows
        if size + len(unfinished) > MAX_ROW:
            raise InputError("a row is over a million characters long; check its quotes").at(source, number)
    if lines:
        raise InputError("a quote is never closed; close it").at(source, number)


def _ends_in_a_quote(line: str) -> bool:
    """Is a quoted cell still open at the end of this line? The quotes of a comment need not match."""
    return '"' in line and "" in _QUOTED_CELL.findall(line) and not line.startswith("# ")


def cells_of(row: str, separator: str) -> list[str]:
    """The cells of a row, without their quotes and the spaces around them."""
    if '"' not in row:
        return list(map(str.strip, row.split(separator)))
    # A stray quote opens a cell that swallows the rows up to the next quote, in the middle of a cell.
    after_quotes = (row[cell.end() : cell.end() + 1] for cell in _QUOTED_CELL.finditer(row))
    if "\n" in row and any(sign not in f"{SEPARATORS} " for sign in after_quotes):
        raise InputError("a quote is not closed where its cell ends; close it")
    try:
        return list(map(str.strip, next(csv.reader([row], delimiter=separator, skipinitialspace=True))))
    except csv.Error as error:
        raise InputError(f"this is not CSV ({error}); check its quotes") from None


def splits(row: str) -> list[tuple[str, list[str]]]:
    """Split the row by each separator, from the one that gives the most cells to the fewest."""
    return sorted(((sign, cells_of(row, sign)) for sign in SEPARATORS), key=lambda split: -len(split[1]))


def width(cells: list[str]) -> int:
    """The number of cells up to the last that is not empty. Some programs write the others, and some do
    not."""
    count = len(cells)
    while count and not cells[count - 1]:
        count -= 1
    return count
