"""An execution as a table of what changes."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from quaksmt.model.errors import quoted
from quaksmt.model.numbers import spell

_MOST_ROWS = 60
_WIDTH = 120


class Row(NamedTuple):
    part: str
    starts_part: bool
    action: str | None
    signals: Mapping[str, int | bool]
    terms: Mapping[str, Fraction | bool]


def buses_of(names: Sequence[str]) -> dict[str, list[str]]:
    """The signals `x[0]`, `x[1]`, … under the name `x`, from the least significant; any other alone."""
    known, buses, taken = set(names), dict[str, list[str]](), set[str]()
    for name in names:
        if name not in taken:
            bus, bits = re.sub(r"\[[0-9]+\]\Z", "", name), list[str]()
            while bus not in known and f"{bus}[{len(bits)}]" in known:
                bits.append(f"{bus}[{len(bits)}]")
            is_bus = name in bits and len(bits) > 1
            buses[bus if is_bus else name] = bits if is_bus else [name]
            taken.update(bits if is_bus else ())
    return buses


def number_on(bits: Sequence[str], signals: Mapping[str, int | bool]) -> int | bool:
    return (
        signals[bits[0]] if len(bits) == 1 else sum(signals[bit] << place for place, bit in enumerate(bits))
    )


def spell_cell(value: Fraction | int | bool) -> str:
    return str(value).lower() if isinstance(value, bool) else spell(Fraction(value))


def cells(rows: Sequence[Row]) -> list[list[str]]:
    """The heading, and then a line for each row. A signal shows where it changes, and where a part starts.
    One that never changes has no column."""
    buses = buses_of(list(rows[0].signals))
    columns = {
        name: [spell_cell(number_on(bits, row.signals)) for row in rows] for name, bits in buses.items()
    }
    changing = {name: values for name, values in columns.items() if len(set(values)) > 1 or len(rows) == 1}
    terms = [name for name in rows[0].terms if name not in changing]
    has_actions = any(row.action for row in rows)
    lines = [["", "step", *changing, *["action"] * has_actions, *terms]]
    for at, row in enumerate(rows):
        shown = (
            values[at] * (row.starts_part or values[at] != values[at - 1]) for values in changing.values()
        )
        values = (spell_cell(row.terms[name]) for name in terms)
        lines.append(
            [row.part * row.starts_part, str(at), *shown, *[row.action or ""] * has_actions, *values]
        )
    return lines


def abridged(lines: list[list[str]]) -> list[list[str]]:
    """Of a long table: the first and last lines, and those that start a part."""
    kept = lines[:1]
    for at, line in enumerate(lines[1:]):
        if line[0] or min(at, len(lines) - 2 - at) < _MOST_ROWS // 2:
            kept.append(line)
        elif kept[-1][1] != "…":
            kept.append(["", "…", *[""] * (len(line) - 2)])
    return kept


def table_text(rows: Sequence[Row], *, goes_on: bool) -> str:
    """A table that would be too wide has one column, which names what changes."""
    heading, *body = lines = [
        [c if c.isprintable() else quoted(c) for c in line] for line in abridged(cells(rows))
    ]
    if sum(max(map(len, column)) + 2 for column in zip(*lines, strict=True)) > _WIDTH:
        named = (
            " ".join(f"{n}={c}" for n, c in zip(heading[2:], line[2:], strict=True) if c) for line in body
        )
        lines = [
            ["", "step", "changes"],
            *([*line[:2], text] for line, text in zip(body, named, strict=True)),
        ]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    text = ["  ".join(map(str.ljust, line, widths)).rstrip() for line in lines]
    return "\n".join([*text, *["and then on in any way"] * goes_on])
