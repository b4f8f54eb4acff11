"""CASES.csv: one question a row, as typed by hand or saved by a spreadsheet."""

import csv
import io
import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from difflib import get_close_matches
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from quaksmt.campaign.bundles import is_input, names_system
from quaksmt.campaign.flags import REPEATABLE, Flags, read_flags
from quaksmt.formats.files import FilePath, read_text, spelt
from quaksmt.formats.options import flag_of
from quaksmt.model.errors import InputError, quoted, suggestion
from quaksmt.model.lasso import Lasso
from quaksmt.model.nested_function import AnyFunction, parse_function
from quaksmt.model.numbers import exact, spell
from quaksmt.model.question import Question

EVAL, RATIO, VERIFY = "eval", "ratio", "verify"
"""The commands that a case may name besides the members of `Question`."""
PROBLEMS = (*map(str, Question), EVAL, RATIO)
"""The problems about the values of automata and other subjects, which are all but VERIFY."""
COMPARISONS = (Question.INCLUDED, Question.EQUIVALENT)
THRESHOLDS = (Question.UNIVERSAL, Question.NONEMPTY)
OF_TWO = (*COMPARISONS, RATIO)
_WITH_VALUE = (Question.TOP, Question.BOTTOM, EVAL, RATIO)

_REQUIRED = ("name", "problem", "first")
_OPTIONAL = ("value", "second", "second_value", "expected")
_WORD = re.compile(r"([^()]*)\(([^()]*)\)(?:\^[ωw])?")
_DECIMAL_COMMA = re.compile(r"[+-]?[0-9]+,(?![0-9]{3}$)[0-9]+")  # 1,234 could be either.


class Case(NamedTuple):
    """One question about one or two files."""

    name: str
    problem: str
    first: Path
    second: Path | Fraction | Lasso | None = None
    """The other automaton, the threshold, or the word of `eval`."""
    value: AnyFunction | None = None
    second_value: AnyFunction | None = None
    """The value function of the other automaton, if it is not `value`."""
    expected: str = ""
    """"holds", "fails", "refused", a value in lowest terms, or empty."""
    flags: Flags = Flags()

    @property
    def files(self) -> tuple[Path, ...]:
        return (self.first, self.second) if isinstance(self.second, Path) else (self.first,)

    @property
    def has_system(self) -> bool:
        """Is one of the files a system, or an expression that mentions one? This reads them."""
        return any(map(names_system, self.files))


class _Folders(NamedTuple):
    """Where the inputs of a list are."""

    of_list: Path
    of_checkouts: Path | None

    def find(self, cell: str) -> Path:
        """The file or folder that a cell names."""
        relative = cell.replace("\\", "/")
        places = [self.of_list / cell, self.of_list / relative]
        is_repository = re.fullmatch(r"[\w-]+/[\w-][\w.-]*", relative)
        if is_repository and self.of_checkouts is not None:
            places += self.of_checkouts / relative, self.of_checkouts / relative.partition("/")[2]
        for path in places:
            if is_input(path):
                return path.absolute()
        way_out = "give its path from the folder of this list"
        if is_repository and "." not in relative:
            way_out += ", or clone that repository into the folder of --checkouts"
        raise InputError(f"there is no file {quoted(cell, 200)}; {way_out}")


def family(name: str) -> str:
    """The family of the case with this name."""
    head, slash, _ = name.partition("/")
    return head if head and slash else "(no family)"


def read_cases(*paths: FilePath, checkouts: FilePath | None = None) -> list[Case]:
    """Read and check the cases of all the lists. Files are found relative to their list, and a repository
    such as `owner/name` in the folder `checkouts`."""
    repositories = None if checkouts is None else Path(spelt(checkouts))
    cases = []
    places: dict[str, str] = {}
    for path in map(Path, map(spelt, paths)):
        for row, case in _read_list(path, _Folders(path.parent, repositories)):
            if case.name in places:
                problem = f"the name {quoted(case.name)} is taken at {places[case.name]}; rename one of them"
                raise InputError(problem).at(str(path), row)
            places[case.name] = f"{path}:{row}"
            cases.append(case)
    return cases


def _read_list(path: Path, folders: _Folders) -> Iterator[tuple[int, Case]]:
    text = read_text(path)
    delimiter = max(",;\t|", key=lambda candidate: _header_cells(text, candidate))
    rows = _rows(text, delimiter, path)
    header = _find_header(rows, path)
    doubts, empty = _doubts_about_flags(header), True
    for row, cells in rows:
        empty = False
        try:
            case = _case(_fields(header, cells, delimiter), folders)
        except InputError as error:
            raise error.at(str(path), row) from None
        for column, cell in zip(header, cells, strict=False):
            if cell and column in doubts and case.has_system:
                warnings.warn(f"{path}:{row}: {doubts.pop(column)}", stacklevel=1)
        yield row, case
    if empty:
        raise InputError("there is no case; add a row below the header").at(str(path))


def _header_cells(text: str, delimiter: str) -> int:
    """The most column names that `delimiter` finds in one of the first lines."""
    lines = text.splitlines()[:20]
    names = ({_column(cell.strip(' "')) for cell in line.split(delimiter)} for line in lines)
    return max((len(found.intersection(_REQUIRED + _OPTIONAL)) for found in names), default=0)


def _rows(text: str, delimiter: str, path: Path) -> Iterator[tuple[int, list[str]]]:
    """The rows that are not empty, numbered as a spreadsheet would."""
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    row = 0
    try:
        for row, cells in enumerate(reader, start=1):
            if any(stripped := [cell.strip() for cell in cells]):
                yield row, stripped
    except csv.Error as error:
        raise InputError(f"this is not CSV ({error}); check its quotes").at(str(path), row + 1) from None


def _column(cell: str) -> str:
    return re.sub(r"[\s-]+", "_", cell.strip().lower())


def _find_header(rows: Iterator[tuple[int, list[str]]], path: Path) -> list[str]:
    """Take the header from `rows`, and any title above it."""
    for row, cells in rows:
        header = list(map(_column, cells))
        if len(set(header).intersection(_REQUIRED + _OPTIONAL)) >= 2:
            try:
                _check_header(header)
            except InputError as error:
                raise error.at(str(path), row) from None
            return header
    raise InputError("there is no header; begin with name,problem,value,first,second,expected").at(str(path))


def _check_header(header: Sequence[str]) -> None:
    """Refuse a header that lacks or repeats a column. Columns of the user's own are welcome,
    unless they look like a slip of the pen."""
    others = [column for column in header if column not in _REQUIRED + _OPTIONAL]
    for column in _REQUIRED + _OPTIONAL:
        if header.count(column) > 1:
            raise InputError(f"there are two columns {quoted(column)}; remove one")
        if column not in header and (near := get_close_matches(column, others, n=1, cutoff=0.8)):
            raise InputError(f"the column {quoted(near[0])} is unknown; did you mean {column}?")
        if column not in header and column in _REQUIRED:
            raise InputError(f"there is no column {quoted(column)}; add it to the header")


def _doubts_about_flags(header: Sequence[str]) -> dict[str, str]:
    """A warning for each column that seems meant as a flag, and would be ignored. Without it, a system
    would silently be asked another question."""
    doubts = {}
    for column in header:
        if column not in (*_REQUIRED, *_OPTIONAL, *Flags._fields):
            beginning_alike = [flag for flag in ("assume", "fair", "const") if column.startswith(flag[:5])]
            if near := beginning_alike or get_close_matches(column, Flags._fields, n=1, cutoff=0.8):
                doubts[column] = f"the column {quoted(column)} is ignored; did you mean {flag_of(near[0])}?"
        elif header.count(column) > 1 and column not in REPEATABLE:
            doubts[column] = f"only the last column {quoted(flag_of(column))} counts; remove the others"
    return doubts


def _fields(header: Sequence[str], cells: Sequence[str], delimiter: str) -> dict[str, str]:
    """The cells of a row, by column."""
    if any(cells[len(header) :]):
        raise InputError(f"the row has more cells than the header; quote cells that hold {quoted(delimiter)}")
    fields = dict.fromkeys(_REQUIRED + _OPTIONAL, "") | dict(zip(header, cells, strict=False))
    # A flag that may repeat may also have several columns.
    for column in REPEATABLE:
        fields[column] = "\n".join(x for name, x in zip(header, cells, strict=False) if name == column and x)
    for column in ("second", "expected"):
        if delimiter == ";" and _DECIMAL_COMMA.fullmatch(fields[column]):
            fields[column] = fields[column].replace(",", ".")
    return fields


def _case(fields: Mapping[str, str], folders: _Folders) -> Case:
    for column in _REQUIRED:
        if not fields[column]:
            raise InputError(f"the cell {quoted(column)} is empty; fill it in")
    name, problem = fields["name"], fields["problem"].lower()
    if re.search(r"[\x00-\x1f\x7f-\x9f]", name):
        raise InputError(f"the name {quoted(name)} holds a control character; keep it to one line of text")
    if problem not in (known := (*PROBLEMS, VERIFY)):
        raise InputError(f"there is no problem {quoted(problem)}; {suggestion(problem, known)}")
    if fields["second_value"] and problem not in OF_TWO:
        raise InputError(f'{problem} has no second automaton; leave "second_value" empty')
    case = Case(
        name,
        problem,
        folders.find(fields["first"]),
        _second(problem, fields["second"], folders),
        parse_function(fields["value"]) if fields["value"] else None,
        parse_function(fields["second_value"]) if fields["second_value"] else None,
        _expected(problem, fields["expected"].lower()),
    )
    has_flags = any(fields.get(column) for column in Flags._fields)
    return case._replace(flags=read_flags(fields)) if has_flags and case.has_system else case


def _second(problem: str, cell: str, folders: _Folders) -> Path | Fraction | Lasso | None:
    if problem not in (*OF_TWO, *THRESHOLDS, EVAL):
        if cell:
            raise InputError(f'{problem} takes one automaton and nothing else; leave "second" empty')
        return None
    if problem == EVAL:
        if not (word := _WORD.fullmatch(cell)):
            raise InputError(f'{quoted(cell)} is not a word; give "second" as a stem and a loop: a b (c d)')
        return Lasso(word[1].split(), word[2].split())
    if not cell:
        needed = "another automaton" if problem in OF_TWO else "a threshold"
        raise InputError(f'{problem} needs {needed}; give it in the column "second"')
    return folders.find(cell) if problem in OF_TWO else exact(cell, "threshold")


def _expected(problem: str, cell: str) -> str:
    if cell in ("", "refused"):
        return cell
    if problem in _WITH_VALUE:
        return cell if cell in ("inf", "-inf") else spell(exact(cell, "expected value"))
    if cell not in ("holds", "fails"):
        way_out = suggestion(cell, ("holds", "fails", "refused"))
        raise InputError(f"{quoted(cell)} cannot be expected of {problem}; {way_out}")
    return cell
