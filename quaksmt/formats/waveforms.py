"""An execution as a value change dump (IEEE 1364), for a waveform viewer."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from quaksmt.model.systems.execution import Execution, as_row
from quaksmt.model.systems.table import Cell, Column, Row
from quaksmt.model.work import checkpoint

_TOP = "quaksmt"
_FIRST_CODE, _CODES = ord("!"), 94
_OPERATOR_NAMES = {
    "<=": "le",
    ">=": "ge",
    "!=": "ne",
    "=>": "implies",
    "<": "lt",
    ">": "gt",
    "=": "eq",
    "!": "not",
    "&": "and",
    "|": "or",
    "+": "plus",
    "-": "minus",
    "*": "times",
    "/": "over",
}


class Curve(NamedTuple):
    """One curve of a waveform."""

    scope: tuple[str, ...]
    name: str
    values: Sequence[Cell]
    """One for each unit of time."""
    width: int | None = None
    """In bits, with negative values in two's complement. By default as many as the values need, and a real
    number unless they are all natural."""


def as_vcd(execution: Execution) -> str:
    """The waveform. A step takes one unit of time, or two if the system has a clock."""
    layout, rows = execution._layout, execution._rows()
    resets = [as_row(step, "reset") for step in layout.reset_steps]
    signals = [_curve(column, [*resets, *rows]) for column in execution._signals()]
    top = signals[0].scope[0] if signals else _TOP

    def add(scope: str, name: str, values: Sequence[Cell]) -> None:
        checkpoint()
        signals.append(Curve((top, scope), name, [*(0 for _ in resets), *values]))

    for action in dict.fromkeys(row.action for row in rows if row.action):
        add("actions", action, [row.action == action for row in rows])
    add("question", "loop", [row.part != "stem" for row in rows])
    for name in rows[0].values["terms"]:
        add("question", name, [row.values["terms"][name] for row in rows])
    if resets:
        add("question", "step", range(len(rows)))
    if (clock := layout.clock) is not None:
        signals = _clocked(signals, Curve((top,), clock.name, [clock.rises, not clock.rises]))
    return vcd_text(signals)


def _curve(column: Column, rows: Sequence[Row]) -> Curve:
    checkpoint()
    name = column.name.removeprefix("".join(f"{instance}." for instance in column.scope[1:]))
    width = len(column.bits) if len(column.bits) > 1 else column.width
    return Curve(column.scope or (_TOP, column.section), name, list(map(column.at, rows)), width)


def _clocked(signals: Sequence[Curve], period: Curve) -> list[Curve]:
    """The signals with one `period` of the clock in each step. The clock replaces a signal of its name."""
    clock = period._replace(values=[*period.values] * len(signals[0].values))
    slowed = (
        signal._replace(values=[value for value in signal.values for _ in period.values])
        for signal in signals
        if (signal.scope, signal.name) != (clock.scope, clock.name)
    )
    return [clock, *slowed]


def vcd_text(signals: Iterable[Curve]) -> str:
    """The dump of some equally long signals. Their names are made legal, and distinct within a scope."""
    ordered = _grouped_by_scope(signals)
    widths = list(map(_width, ordered))
    codes = list(map(_code, range(len(ordered))))
    lines = ["$timescale 1ns $end", *_declarations(ordered, widths, codes), "$enddefinitions $end"]
    end = len(ordered[0].values)
    for time in range(end):
        checkpoint()
        lines.append(f"#{time}")
        for (_, _, values, _), width, code in zip(ordered, widths, codes, strict=True):
            if time == 0 or values[time] != values[time - 1]:
                lines.append(_spelt(values[time], width) + code)
    return "\n".join([*lines, f"#{end}", ""])


def _grouped_by_scope(signals: Iterable[Curve]) -> list[Curve]:
    """The signals in an order that opens each scope once, and otherwise follows the given one."""
    rank: dict[tuple[str, ...], int] = {}

    def place(signal: Curve) -> list[int]:
        return [rank.setdefault(signal.scope[: depth + 1], len(rank)) for depth in range(len(signal.scope))]

    return sorted(signals, key=place)


def _declarations(signals: Sequence[Curve], widths: Sequence[int], codes: Sequence[str]) -> Iterator[str]:
    opened: tuple[str, ...] = ()
    taken: dict[tuple[str, ...], set[str]] = {}
    for (scope, name, _, _), width, code in zip(signals, widths, codes, strict=True):
        checkpoint()
        while opened != scope[: len(opened)]:
            yield "$upscope $end"
            opened = opened[:-1]
        for depth in range(len(opened), len(scope)):
            yield f"$scope module {_identifier(scope[depth], taken.setdefault(scope[:depth], set()))} $end"
        opened, kind = scope, f"wire {width}" if width else "real 64"
        yield f"$var {kind} {code} {_identifier(name, taken.setdefault(scope, set()))} $end"
    yield from ("$upscope $end" for _ in opened)


def _identifier(name: str, taken: set[str]) -> str:
    """A Verilog identifier, perhaps with indices, that resembles `name` and is then added to those `taken`.

    >>> taken = set()
    >>> [_identifier(name, taken) for name in ("queue > 0", "req[3]", "größe", "a.b", "a_b")]
    ['queue_gt_0', 'req[3]', 'gr_uf6_udf_e', 'a_b', 'a_b_2']
    """
    parts = re.fullmatch(r"(?s)(.*?)((?:\[[0-9]+\])*)", name)
    assert parts is not None
    base, indices = parts.groups()
    if not re.fullmatch(r"[A-Za-z_][\w$]*", base, re.ASCII):
        words = re.findall(r"[A-Za-z0-9_]+|[<>!]=|=>|[-<>=!&|+*/]|[^\0-\x7f]", base)
        base = "_".join(_OPERATOR_NAMES.get(x, x if x.isascii() else f"u{ord(x[0]):x}") for x in words)
        if not base or base[0].isdigit():
            base = f"_{base}"
    identifier, number = base + indices, 1
    while identifier in taken:
        number += 1
        identifier = f"{base}_{number}{indices}"
    taken.add(identifier)
    return identifier


def _width(signal: Curve) -> int:
    """The number of bits, or 0 for a real number."""
    checkpoint()
    if signal.width is not None:
        return signal.width
    values = set(signal.values)
    is_natural = all(value >= 0 and value.denominator == 1 for value in values)
    return max(int(max(values)).bit_length(), 1) if is_natural else 0


def _spelt(value: Cell, width: int) -> str:
    if not width:
        return f"r{float(min(max(value, -(10**300)), 10**300)):.16g} "
    bits = int(value) % (1 << width)
    return str(bits) if width == 1 else f"b{bits:b} "


def _code(number: int) -> str:
    """The short name by which a dump refers to its signal with this number."""
    digits = [number % _CODES]
    while number := number // _CODES:
        digits.append(number % _CODES)
    return "".join(chr(_FIRST_CODE + digit) for digit in digits)
