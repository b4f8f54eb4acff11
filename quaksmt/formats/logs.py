"""What a monitor reads: a trace of letters, or a table as spreadsheets save it.

A table has a column of letters, or a column of truth values for each proposition. Its other columns, such as
times, are ignored. Rows are passed on as they arrive, so a log may be followed while it is written.
"""

import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from quaksmt.formats import words
from quaksmt.formats.decoding import composed
from quaksmt.formats.files import FilePath, read_pieces, source_name, spelt
from quaksmt.formats.rows import SEPARATORS, arriving_rows, cells_of, splits, width
from quaksmt.model.alphabet import Alphabet
from quaksmt.model.errors import InputError, counted, nearest, quoted
from quaksmt.model.labels import Labels

_HEADINGS = ("letter", "letters", "event", "events", "symbol", "action", "input")
_CLOCK_HEADING = r"(?i)#|time|date|step|index|position|tick|cycle|(t|ts|n|no|id)\b"
_NUMBER_OR_TIME = r"[-+]?[0-9][-+0-9.,:/ TZ]*"
_MOST_TITLES = 20
# As spreadsheets write them in their commonest languages, and as people do.
_TRUE = "1 true t yes y on wahr vrai verdadero vero verdadeiro waar sant sand tosi prawda pravda igaz истина"
_FALSE = "0 false f no n off falsch faux falso onwaar falskt falsk usann epätosi fałsz nepravda hamis ложь"
_TRUTH = dict.fromkeys(_TRUE.split(), True) | dict.fromkeys(_FALSE.split(), False)


def read_log(path: FilePath, alphabet: Alphabet, column: str | None = None) -> Iterator[list[str]]:
    """The letters, in the batches in which they arrive. A table is known by its suffix or its first line.

    `column` is a heading, or a number that counts from 1.
    """
    source, pieces, start = source_name(path), read_pieces(path), ""
    is_table = column is not None or re.search(r"(?i)\.[ct]sv(\.gz)?$", spelt(path)) is not None
    while not is_table and len(start) < words.MAX_LETTER and (piece := next(pieces, None)) is not None:
        start += piece
        if (verdict := _starts_a_table(start, alphabet)) is not None:
            is_table = verdict
            break
    text = chain([start], pieces)
    return _LogTable(alphabet, column, source).batches(text) if is_table else words.batches(text, source)


def _starts_a_table(start: str, alphabet: Alphabet) -> bool | None:
    """Is this the start of a table, and not of a trace? None while too little has arrived to tell."""
    first = re.search(r"(?m)^[ \t]*+(?!#.)(\S++)(?=\s)(.*)(\n?)", start)
    if first is None:
        return None
    if _is_letter(first[1], alphabet):
        return False
    if not first[3]:
        return None
    return any(sign in first[0].strip() for sign in SEPARATORS) or first[1].strip('"').lower() in _HEADINGS


def _is_letter(text: str, alphabet: Alphabet) -> bool:
    try:
        return bool(alphabet.admitting(text))
    except InputError:
        return False


class _Columns(NamedTuple):
    """Where the rows of a table have their letter."""

    separator: str
    header: list[str] | None
    places: Sequence[int]
    """The column of letters, or that of each proposition."""
    letter: Callable[[list[str]], str]
    """From the cells in those places."""
    is_value: Callable[[str], bool]
    """Could this cell stand in one of them?"""

    def read(self, cells: list[str]) -> str:
        """The letter of a row. Cells beyond the header's may have been added anywhere, and moved the others.

        If they have moved a value that is needed, then a value stands to the right of the last place.
        """
        extra, beyond = width(cells) - width(self.header or cells), max(self.places) + 1
        if extra > 0 and any(map(self.is_value, cells[beyond : beyond + extra])):
            raise self.misfit(width(cells))
        try:
            return self.letter([cells[place] if place < len(cells) else "" for place in self.places])
        except InputError:
            if self.header and (extra > 0 or len(cells) < beyond):
                raise self.misfit(width(cells)) from None
            raise

    def may_lack_a_cell(self, cells: list[str]) -> bool:
        """A short row is taken to lack its last cells. Would it make sense if it lacked an earlier one?"""
        before = min(self.places) - 1
        return before >= 0 and len(cells) < width(self.header or []) and self.is_value(cells[before])

    def misfit(self, count: int) -> InputError:
        return InputError(
            f"the row has {counted(count, 'cell')} but the header has {width(self.header or [])}; "
            f"give each column a heading and a cell, and quote cells that hold {quoted(self.separator)}"
        )


class _LogTable:
    def __init__(self, alphabet: Alphabet, column: str | None, source: str) -> None:
        self._alphabet, self._column, self._source = alphabet, column, source
        self._numbered = int(column) - 1 if column and re.fullmatch("[1-9][0-9]{0,8}", column) else None
        self._layout: _Columns | None = None
        self._is_provisional = False
        """Might the header still turn out to be a title or a comment, with the real one below it?"""
        self._skipped: list[tuple[int, str]] = []
        self._warned_of: set[str] = set()
        self._line = 0

    def batches(self, pieces: Iterable[str]) -> Iterator[list[str]]:
        for rows in arriving_rows(pieces, self._source):
            letters: list[str] = []
            try:
                for self._line, row in rows:
                    if (letter := self._letter(row)) is not None:
                        letters.append(letter)
            except InputError as error:
                yield from filter(None, [letters])
                raise error.at(self._source, self._line) from None
            yield from filter(None, [letters])
        if self._layout is None and self._skipped:
            raise self._no_column().at(self._source)

    def _letter(self, row: str) -> str | None:
        if not row.strip(SEPARATORS + ' "') or (self._line == 1 and row.lower().startswith("sep=")):
            return None
        if row.lstrip(' "').startswith("#") and self._passes_over(row):
            return None
        if self._layout is None:
            return self._first_letter(row)
        cells = cells_of(row, self._layout.separator)
        try:
            letter = self._layout.read(cells)
        except InputError:
            if cells == self._layout.header:  # Logs that were joined repeat it.
                return None
            if not self._is_provisional or not (self._by_header(row) or self._by_letters(row)):
                raise
            return self._first_letter(row)
        self._is_provisional = False
        if self._layout.may_lack_a_cell(cells):
            self._warn("short", str(self._layout.misfit(len(cells))))
        return letter

    def _passes_over(self, row: str) -> bool:
        """Is this row, which starts with `#`, a comment, or the header as NumPy writes it?"""
        first, *others = cells_of(row, self._layout.separator) if self._layout else splits(row)[0][1]
        if _is_letter(_plain(first), self._alphabet):
            return False
        if not self._layout and (layout := self._by_header(re.sub("#+ *", "", row, count=1))):
            self._layout, self._is_provisional = layout, True
            return True
        is_in_a_value = 0 in self._layout.places if self._layout else _is_letter(first[1:], self._alphabet)
        if is_in_a_value or not any(others) or re.match("#[ #]", first):
            return True
        if first != "#":
            self._warn("#", f"{quoted(first)} is read as a cell; for a comment, put a space after the #")
        return False

    def _warn(self, topic: str, message: str) -> None:
        if topic not in self._warned_of:
            self._warned_of.add(topic)
            warnings.warn(f"{self._source}:{self._line}: {message}", stacklevel=1)

    # ---- finding the columns ----

    def _first_letter(self, row: str) -> str | None:
        """Look for the layout in a row that comes before any letter."""
        data = self._by_letters(row) if self._numbered is not None else None
        if not data and (layout := self._by_header(row)):
            self._layout, self._is_provisional = layout, self._alphabet.propositions is not None
        elif data := data or self._by_letters(row):
            cells = cells_of(row, data.separator)
            self._layout, self._is_provisional = data._replace(header=self._header_above(data, cells)), False
            return self._layout.read(cells)
        else:
            self._skipped.append((self._line, row))
            if len(self._skipped) > _MOST_TITLES:
                raise self._no_column()
        return None

    def _by_header(self, row: str) -> _Columns | None:
        alphabet, column = self._alphabet, self._column
        for separator, cells in splits(row):
            if column is None and isinstance(alphabet, Labels) and alphabet.propositions:
                places = [
                    place for name in alphabet.propositions if (place := _place(name, cells)) is not None
                ]
                if len(places) == len(alphabet.propositions):
                    return _truth_values(alphabet, separator, cells, places)
            for place in (_place(heading, cells) for heading in (_HEADINGS if column is None else [column])):
                if place is not None and (column is not None or not _is_letter(cells[place], alphabet)):
                    return _letters(alphabet, separator, cells, place)
        return None

    def _by_letters(self, row: str) -> _Columns | None:
        """The layout of a table in which `row` is data."""
        if self._column is not None and self._numbered is None:
            return None
        for separator, cells in splits(row):
            if self._numbered is None and self._names_propositions(cells):
                return None
            places = [
                place
                for place, cell in enumerate(cells)
                if self._numbered in (None, place) and _is_letter(_plain(cell), self._alphabet)
            ]
            if len(places) > 1:
                raise InputError(
                    "several columns could hold the letters; give --column a heading or a number"
                )
            if places:
                return _letters(self._alphabet, separator, None, places[0])
        return None

    def _names_propositions(self, cells: list[str]) -> bool:
        """Is this row a title, or a header that lacks a proposition? There `req` is no valuation."""
        return (
            len(cells) > 1
            and any(_place(name, cells) is not None for name in self._alphabet.propositions or ())
            and not any(cell[:1].isdigit() or "&" in cell for cell in cells)
        )

    def _header_above(self, layout: _Columns, data: list[str]) -> list[str] | None:
        """The header among the rows that were passed over. None of the others may be data with a slip."""
        (place,) = layout.places
        above = [(line, cells_of(row, layout.separator)) for line, row in self._skipped]
        if above and len(header := above[-1][1]) > place:
            over_numbers = [
                heading
                for heading, cell in zip(header, data, strict=False)
                if re.fullmatch(_NUMBER_OR_TIME, cell) and re.match(r"[^\W\d]|#", heading)
            ]
            is_clear = header[place].lower() in _HEADINGS or any(
                re.match(_CLOCK_HEADING, h) for h in over_numbers
            )
            if over_numbers and not is_clear:
                self._warn(
                    "heading",
                    f"{quoted(header[place])} above is taken for a heading; confirm that with --column",
                )
            if over_numbers or is_clear:
                return header
        for line, cells in above:
            cell = cells[place] if place < len(cells) else ""
            if cell or re.fullmatch(_NUMBER_OR_TIME, cells[0]):
                self._line = line
                raise InputError(
                    f"{_unknown(cell, self._alphabet)} (if this is a header, give the heading to --column)"
                )
        return None

    def _no_column(self) -> InputError:
        if self._column is not None:
            return InputError(f"there is no column {quoted(self._column)} of letters; check the first row")
        if names := self._alphabet.propositions:
            rows = (cells for _, row in self._skipped for _, cells in splits(row))
            missing = min(
                ([name for name in names if _place(name, cells) is None] for cells in rows), key=len
            )
            return InputError(
                f"there is no column for the proposition {quoted(missing[0])}; add one with that heading"
            )
        return InputError("no column holds the automaton's letters; check them, or name it with --column")


def _letters(alphabet: Alphabet, separator: str, header: list[str] | None, place: int) -> _Columns:
    known = set[str]()

    def letter(cells: list[str]) -> str:
        text = _plain(cells[0])
        if text not in known and not alphabet.admitting(text):
            raise _unknown(text, alphabet)
        if alphabet.propositions is None:
            known.add(text)
        return text

    return _Columns(separator, header, [place], letter, lambda cell: _is_letter(_plain(cell), alphabet))


def _unknown(text: str, alphabet: Alphabet) -> InputError:
    letters = map(alphabet.spell, range(len(alphabet)))
    return InputError(f"the automaton has no letter {quoted(text)}; {nearest(text, letters)}")


def _truth_values(labels: Labels, separator: str, header: list[str], places: list[int]) -> _Columns:
    def letter(cells: list[str]) -> str:
        values = list(map(_truth, cells))
        if None in values:
            cell, name = cells[values.index(None)], labels.propositions[values.index(None)]
            raise InputError(
                f"{quoted(cell)} is no truth value of {quoted(name)}; write 1 or 0, or true or false"
            )
        return labels.valuation(values)

    return _Columns(separator, header, places, letter, lambda cell: _truth(cell) is not None)


def _truth(cell: str) -> bool | None:
    if cell in _TRUTH:
        return _TRUTH[cell]
    return _TRUTH.get(re.sub(r"^'|^=|\(\)$|(?<=^[01])[.,]0+([eE]\+?0+)?$", "", cell).casefold())


def _plain(cell: str) -> str:
    return composed(cell).replace("−", "-")


def _place(heading: str, cells: Sequence[str]) -> int | None:
    """The column with this heading. Letter case counts only where it tells two columns apart."""
    for fold in str, str.casefold:
        places = [place for place, cell in enumerate(cells) if fold(_plain(cell)) == fold(heading)]
        if len(places) > 1:
            raise InputError(f"there are two columns {quoted(heading)}; remove or rename one")
        if places:
            return places[0]
    return None
