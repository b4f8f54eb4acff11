"""An execution as a table of what changes."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

from quaksmt.model.columns import aligned, column_widths
from quaksmt.model.errors import quoted
from quaksmt.model.numbers import spell
from quaksmt.model.work import checkpoint

_MOST_ROWS = 60
_MOST_WITH_CONSTANTS = 16
"""A table with more signals than this leaves out those that never change, even if they matter."""
_WIDTH = 120

Cell = Fraction | int | bool
Section = Literal["inputs", "state", "outputs", "terms"]
SIGNAL_SECTIONS: tuple[Section, ...] = ("inputs", "state", "outputs")


class Row(NamedTuple):
    """A step, and the part of the execution that it is in."""

    part: str
    starts_part: bool
    action: str | None
    values: Mapping[Section, Mapping[str, Cell]]


class Column(NamedTuple):
    """A signal, a word of several signals, or a term."""

    section: Section
    name: str
    bits: Sequence[str]
    """Its keys in the section. Those of a word start with the least significant bit."""
    width: int | None = None
    """The declared number of bits, if one key holds the whole word."""
    labels: Sequence[tuple[int, str]] = ()
    """The names of some of its values, as in an enumeration."""
    scope: tuple[str, ...] = ()
    """Where a waveform puts it: the top module, and the instances with which its `name` begins."""

    def at(self, row: Row) -> Cell:
        values = row.values[self.section]
        if len(self.bits) == 1:
            return values[self.bits[0]]
        return sum(int(values[bit]) << place for place, bit in enumerate(self.bits))

    def spelt(self, row: Row) -> str:
        value = self.at(row)
        return next((label for number, label in self.labels if number == value), spell_cell(value))


def single_columns(row: Row, *sections: Section) -> list[Column]:
    """A column for each name in these sections."""
    return [Column(section, name, [name]) for section in sections for name in row.values[section]]


def word_columns(row: Row) -> Iterator[Column]:
    """One column `x` for the signals `x[0]`, `x[1]`, … of a section, and one for each other signal."""
    for section in SIGNAL_SECTIONS:
        known, taken = row.values[section], set[str]()
        for name in known:
            checkpoint()
            if name in taken:
                continue
            word, bits = re.sub(r"\[[0-9]+\]\Z", "", name), list[str]()
            while word not in known and isinstance(known.get(f"{word}[{len(bits)}]"), bool):
                bits.append(f"{word}[{len(bits)}]")
            if name in bits and len(bits) > 1:
                taken.update(bits)
                yield Column(section, word, bits)
            else:
                yield Column(section, name, [name])


def distinct(columns: Iterable[Column], rows: Sequence[Row], reserved: Collection[str]) -> list[Column]:
    """The columns under names that differ from each other, and from the `reserved` ones.

    A column that repeats the name and the values of another is dropped. Otherwise its section is added to
    its name.
    """
    named, first_called = dict[str, Column](), dict[str, Column]()
    for column in columns:
        checkpoint()
        name, first = column.name, first_called.setdefault(column.name, column)
        if first is not column and all(first.at(row) == column.at(row) for row in rows):
            continue
        while name in named or name in reserved:
            name = f"{name} ({column.section})"
        named[name] = column._replace(name=name)
    return list(named.values())


def spell_cell(value: Cell) -> str:
    return str(value).lower() if isinstance(value, bool) else spell(Fraction(value))


class Table:
    """The signals that matter and the question's terms, in the first and the last steps of an execution, and
    in those that start a part. A signal's cell is blank where it has not changed."""

    def __init__(self, rows: Sequence[Row], signals: Sequence[Column], focus: Collection[str] | None) -> None:
        columns = [*_signals_to_show(rows, signals, focus), *single_columns(rows[0], "terms")]
        columns = distinct(columns, rows, reserved=("step", "action"))
        self._rows = rows
        self._signals = [column for column in columns if column.section != "terms"]
        self._terms = [column for column in columns if column.section == "terms"]
        self._has_actions = any(row.action for row in rows)
        self.of_states = [column.name for column in self._signals]
        """The headings that describe the state and the inputs. Those after them describe the step."""
        self.heading = ["", "step", *self.of_states]
        if self._has_actions:
            self.heading.append("action")
        self.heading += [column.name for column in self._terms]
        self.lines = list(self._lines())

    def _lines(self) -> Iterator[list[str]]:
        above: Row | None = None
        for number, row in enumerate(self._rows):
            if row.starts_part or min(number, len(self._rows) - 1 - number) < _MOST_ROWS // 2:
                yield self._line(number, row, None if row.starts_part else above)
                above = row
            elif above is not None:
                yield ["", "…", *("" for _ in self.heading[2:])]
                above = None

    def _line(self, number: int, row: Row, above: Row | None) -> list[str]:
        checkpoint()
        line = [row.part if row.starts_part else "", str(number)]
        for column in self._signals:
            is_new = above is None or column.at(row) != column.at(above)
            line.append(column.spelt(row) if is_new else "")
        if self._has_actions:
            line.append(row.action or "")
        return line + [column.spelt(row) for column in self._terms]

    def __str__(self) -> str:
        """A table that would be too wide has one column, which names what changes."""
        heading, *body = lines = [
            [cell if cell.isprintable() else quoted(cell) for cell in line]
            for line in (self.heading, *self.lines)
        ]
        if sum(width + 2 for width in column_widths(lines)) > _WIDTH:
            lines = [["", "step", "changes"]]
            names = [f"({name})" if re.search("[ =]", name) else name for name in heading[2:]]
            for line in body:
                changes = (f"{name}={cell}" for name, cell in zip(names, line[2:], strict=True) if cell)
                lines.append([*line[:2], " ".join(changes)])
        return aligned(lines)


def _signals_to_show(
    rows: Sequence[Row], signals: Sequence[Column], focus: Collection[str] | None
) -> Sequence[Column]:
    """The signals in the `focus`, or all if there is none. Of many, only those that change."""
    if focus is not None:
        signals = [column for column in signals if any(bit in focus for bit in column.bits)]
    if len(rows) == 1 or (focus is not None and len(signals) <= _MOST_WITH_CONSTANTS):
        return signals
    return [column for column in signals if _changes(column, rows)]


def _changes(column: Column, rows: Sequence[Row]) -> bool:
    section = column.section
    for bit in column.bits:
        checkpoint()
        first = rows[0].values[section][bit]
        if any(row.values[section][bit] != first for row in rows):
            return True
    return False
