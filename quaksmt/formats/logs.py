"""What a monitor reads: a trace of letters, or a table as spreadsheets save it.

A table has a column of letters, or a column of truth values for each proposition. Its other columns, such as
times, are ignored. Rows are passed on as they arrive, so a log may be followed while it is written.
"""

import csv
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain

from quaksmt.formats import words
from quaksmt.formats.decoding import composed
from quaksmt.formats.files import FilePath, read_pieces, source_name, spelt
from quaksmt.model.alphabet import Alphabet
from quaksmt.model.errors import InputError, nearest, quoted
from quaksmt.model.labels import Labels

Reader = Callable[[Sequence[str]], str]
"""The letter of a row."""

_SEPARATORS = ",;\t|"
_HEADINGS = ("letter", "letters", "event", "events", "symbol", "action", "input")
_MOST_TITLES = 20
_FORMULA_STARTS = ("=", "+", "-", "@", "'")
# As spreadsheets write them in their commonest languages, and as people do.
_TRUE = "1 true t yes y on wahr vrai verdadero vero verdadeiro waar sant sand tosi prawda pravda igaz истина"
_FALSE = "0 false f no n off falsch faux falso onwaar falskt falsk usann epätosi fałsz nepravda hamis ложь"
_TRUTH = dict.fromkeys(_TRUE.split(), True) | dict.fromkeys(_FALSE.split(), False)


def as_cell(text: str) -> str:
    """A spreadsheet takes a cell that begins with an apostrophe as text, never as a formula."""
    return f"'{text}" if text.startswith(_FORMULA_STARTS) else text


def read_log(path: FilePath, alphabet: Alphabet, column: str | None = None) -> Iterator[list[str]]:
    """The letters, in the batches in which they arrive. A table is known by its suffix or its first line."""
    source, pieces, start = source_name(path), read_pieces(path), ""
    is_table = column is not None or re.search(r"(?i)\.[ct]sv(\.gz)?$", spelt(path)) is not None
    while not is_table and len(start) < words.MAX_LETTER and (piece := next(pieces, None)) is not None:
        start += piece
        if (verdict := _starts_a_table(start, alphabet)) is not None:
            is_table = verdict
            break
    text = chain([start], pieces)
    return _Table(alphabet, column, source).batches(text) if is_table else words.batches(text, source)


def _starts_a_table(start: str, alphabet: Alphabet) -> bool | None:
    """None until the first word is whole. If that is a letter, this is a trace."""
    first = re.search(r"(?m)^[ \t]*+(?!#.)(\S++)(?=\s)(.*)(\n?)", start)
    if first is None:
        return None
    if _is_letter(first[1], alphabet):
        return False
    if not first[3]:
        return None
    return any(sign in first[0].strip() for sign in _SEPARATORS) or first[1].strip('"').lower() in _HEADINGS


def _is_letter(text: str, alphabet: Alphabet) -> bool:
    try:
        return bool(alphabet.admitting(text))
    except InputError:
        return False


class _Table:
    def __init__(self, alphabet: Alphabet, column: str | None, source: str) -> None:
        self._alphabet, self._column, self._source = alphabet, column, source
        self._separator = ","
        self._reader: Reader | None = None
        self._skipped: list[str] = []
        self._line = 0

    def batches(self, pieces: Iterable[str]) -> Iterator[list[str]]:
        unfinished = ""
        for piece in chain(pieces, ["\n"]):
            lines, unfinished = _whole_rows(unfinished + piece)
            letters: list[str] = []
            try:
                letters.extend(letter for line in lines if (letter := self._letter(line)) is not None)
                if len(unfinished) > words.MAX_LETTER:
                    raise InputError("a row is over a million characters long; check its quotes")
            except InputError as error:
                yield from filter(None, [letters])
                raise error.at(self._source, self._line) from None
            yield from filter(None, [letters])
        if unfinished:
            raise InputError("a quote is never closed; close it").at(self._source, self._line + 1)
        if self._reader is None and self._skipped:
            raise self._no_column().at(self._source)

    def _letter(self, line: str) -> str | None:
        self._line += 1 + line.count("\n")
        is_comment = re.fullmatch(r"#[^,;\t|]*", line) and not _is_letter(line, self._alphabet)
        if (
            not line.strip(_SEPARATORS + ' "')
            or is_comment
            or (self._line == 1 and line.lower().startswith("sep="))
        ):
            return None
        if self._reader is None and not self._has_found_data(line):
            return None
        assert self._reader is not None
        return self._reader(_cells(line, self._separator))

    def _has_found_data(self, line: str) -> bool:
        """Look for the column in a line that comes before any letter. Tells whether the line has one."""
        for separator, cells in _splits(line):
            if reader := self._by_heading(cells):
                self._separator, self._reader = separator, reader
                return False
        for separator, cells in _splits(line) if self._column is None else ():
            places = [place for place, cell in enumerate(cells) if _is_letter(_plain(cell), self._alphabet)]
            if len(places) > 1:
                raise InputError("several columns could hold the letters; name one with --column")
            if places:
                self._separator = separator
                self._refuse_mistyped_letters_above(places[0], cells)
                self._reader = self._letters_in(places[0])
                return True
        self._skipped.append(line)
        if len(self._skipped) > _MOST_TITLES:
            raise self._no_column()
        return False

    def _refuse_mistyped_letters_above(self, place: int, data: Sequence[str]) -> None:
        """One row may have been passed over, as a heading. Words above the numbers of `data` show one."""
        above = [
            cells[place] for line in self._skipped if len(cells := _cells(line, self._separator)) > place
        ]
        above = list(filter(None, above))
        others = zip(_cells(self._skipped[-1], self._separator) if above else (), data, strict=False)
        is_heading = any(head.isalpha() and cell[:1].isdigit() for head, cell in others)
        if len(above) > 1 or (above and not is_heading and self._resembles_a_letter(above[0])):
            raise InputError(
                f"{quoted(above[-1])} above is no letter; correct it, or head the column with the word letter"
            )

    def _resembles_a_letter(self, cell: str) -> bool:
        from difflib import get_close_matches

        letters = map(self._alphabet.spell, range(len(self._alphabet)))
        return bool(get_close_matches(cell.lower()[:200], (letter.lower() for letter in letters), 1, 0.6))

    def _by_heading(self, cells: list[str]) -> Reader | None:
        alphabet = self._alphabet
        if self._column is not None:
            place = _place(self._column, cells)
            return None if place is None else self._letters_in(place)
        if isinstance(alphabet, Labels) and alphabet.propositions:
            places = [_place(name, cells) for name in alphabet.propositions]
            if None not in places:
                return _truth_values(alphabet, [place for place in places if place is not None])
            if (
                len(cells) > 1
                and {*places} != {None}
                and not any(cell[:1].isdigit() or "&" in cell for cell in cells)
            ):
                name = quoted(alphabet.propositions[places.index(None)])
                raise InputError(f"there is no column for the proposition {name}; add one, or use --column")
        for place in (_place(heading, cells) for heading in _HEADINGS):
            if place is not None and not _is_letter(cells[place], alphabet):
                return self._letters_in(place)
        return None

    def _letters_in(self, place: int) -> Reader:
        alphabet, known = self._alphabet, set[str]()

        def letter(cells: Sequence[str]) -> str:
            text = _plain(cells[place]) if place < len(cells) else ""
            if text not in known and not alphabet.admitting(text):
                letters = map(alphabet.spell, range(len(alphabet)))
                raise InputError(f"the automaton has no letter {quoted(text)}; {nearest(text, letters)}")
            if alphabet.propositions is None:
                known.add(text)
            return text

        return letter

    def _no_column(self) -> InputError:
        if self._column is not None:
            return InputError(f"there is no column {quoted(self._column)}; check the first row")
        if names := self._alphabet.propositions:
            heads = max((cells for line in self._skipped for _, cells in _splits(line)), key=len)
            missing = next((name for name in names if _place(name, heads) is None), names[0])
            return InputError(
                f"there is no column for the proposition {quoted(missing)}; add one with that heading"
            )
        return InputError("no column holds the automaton's letters; check them, or name it with --column")


def _truth_values(labels: Labels, places: list[int]) -> Reader:
    def truth(cells: Sequence[str], name: str, place: int) -> bool:
        cell = cells[place] if place < len(cells) else ""
        value = _TRUTH.get(re.sub(r"^'|^=|\(\)$|(?<=^[01])[.,]0+$", "", cell).casefold())
        if value is None:
            raise InputError(
                f"{quoted(cell)} is no truth value of {quoted(name)}; write 1 or 0, or true or false"
            )
        return value

    named = list(zip(labels.propositions, places, strict=True))
    return lambda cells: labels.valuation([truth(cells, name, place) for name, place in named])


def _whole_rows(text: str) -> tuple[list[str], str]:
    """The rows that have ended, and the rest. A quoted cell may span lines."""
    *lines, rest = text.split("\n")
    rows, opened = [], None
    for line in lines:
        opened = line if opened is None else f"{opened}\n{line}"
        if '"' not in opened or not re.search(
            r'(?:^|[,;\t|]) *"[^"]*+\Z', re.sub(r'"(?:[^"]|"")*+"', "q", opened)
        ):
            rows.append(opened)
            opened = None
    return rows, rest if opened is None else f"{opened}\n{rest}"


def _splits(line: str) -> list[tuple[str, list[str]]]:
    """By each separator, with the one that gives most cells first."""
    return sorted(((sign, _cells(line, sign)) for sign in _SEPARATORS), key=lambda split: -len(split[1]))


def _cells(line: str, separator: str) -> list[str]:
    try:
        cells = (
            next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            if '"' in line
            else line.split(separator)
        )
    except csv.Error as error:
        raise InputError(f"this is not CSV ({error}); check its quotes") from None
    return [cell.strip() for cell in cells]


def _plain(cell: str) -> str:
    return composed(cell).replace("−", "-")


def _place(heading: str, cells: Sequence[str]) -> int | None:
    """In any letter case, unless that is ambiguous."""
    for fold in str, str.casefold:
        places = [place for place, cell in enumerate(cells) if fold(_plain(cell)) == fold(heading)]
        if len(places) > 1:
            raise InputError(f"there are two columns {quoted(heading)}; remove or rename one")
        if places:
            return places[0]
    return None
