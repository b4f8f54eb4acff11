"""An execution for the tools of hardware designers: a value change dump (IEEE 1364), and AIGER's witness."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction

from quaksmt.model.errors import UnsupportedError
from quaksmt.model.systems.execution import Execution
from quaksmt.model.systems.table import Row, buses_of, number_on

_FIRST_CODE, _CODES = ord("!"), 94

_Column = tuple[str, str, Sequence[Fraction | int], int]
"""A scope, a name, the values, and the least number of wires."""


def as_vcd(execution: Execution) -> str:
    """One unit of time for each step. The wire `loop` is high on the steps that are repeated."""
    rows = execution.rows()
    columns = list(_columns(execution, rows))
    lines, scope = ["$timescale 1ns $end", "$scope module quaksmt $end"], None
    widths = [_width(values, wires) for *_, values, wires in columns]
    for number, (own, name, *_) in enumerate(columns):
        if own != scope:
            lines += [*["$upscope $end"] * (scope is not None), f"$scope module {own} $end"]
        scope, width = own, widths[number]
        kind = f"wire {width}" if width else "real 64"
        lines.append(f"$var {kind} {_code(number)} {re.sub(r'[^!-#%-~]', '_', name) or '_'} $end")
    lines += "$upscope $end", "$upscope $end", "$enddefinitions $end"
    for step in range(len(rows)):
        lines.append(f"#{step}")
        for number, (_, _, values, _) in enumerate(columns):
            if step == 0 or values[step] != values[step - 1]:
                lines.append(_spelt(values[step], widths[number]) + _code(number))
    return "\n".join([*lines, f"#{len(rows)}", ""])


def _columns(execution: Execution, rows: list[Row]) -> Iterator[_Column]:
    steps = execution.steps()
    for scope, valuations in (
        ("inputs", [s.inputs for s in steps]),
        ("state", [s.state for s in steps]),
        ("outputs", [s.outputs for s in steps]),
    ):
        for name, bits in buses_of(list(valuations[0])).items():
            yield scope, name, [number_on(bits, valuation) for valuation in valuations], len(bits)
    for action in dict.fromkeys(step.action for step in steps if step.action):
        yield "actions", action, [step.action == action for step in steps], 1
    yield from (("question", name, [row.terms[name] for row in rows], 1) for name in rows[0].terms)
    yield "question", "loop", [row.part != "stem" for row in rows], 1


def _width(values: Sequence[Fraction | int], wires: int) -> int:
    """In bits; 0 unless all are natural numbers."""
    is_natural = all(value >= 0 and value.denominator == 1 for value in values)
    return max(int(max(values)).bit_length(), wires) if is_natural else 0


def _spelt(value: Fraction | int | bool, width: int) -> str:
    if not width:
        return f"r{float(min(max(value, -(10**300)), 10**300)):.16g} "
    return str(int(value)) if width == 1 else f"b{int(value):b} "


def _code(number: int) -> str:
    digits = [number % _CODES]
    while number := number // _CODES:
        digits.append(number % _CODES)
    return "".join(chr(_FIRST_CODE + digit) for digit in digits)


def as_aiger_witness(execution: Execution) -> str:
    """The initial latches, and the inputs of each step. It names the property that is the question's term, or
    else the first."""
    steps = execution.steps()
    if any(step.action for step in steps) or not all(
        isinstance(value, bool) for value in steps[0].state.values()
    ):
        raise UnsupportedError("only a circuit has a witness in AIGER's format; write .csv or .vcd")
    named = [term for term in steps[0].terms if re.fullmatch("[bj][0-9]+", term)]
    vectors = (
        "".join(str(int(value)) for value in own.values())
        for own in [steps[0].state, *(s.inputs for s in steps)]
    )
    return "\n".join(["1", named[0] if named else "j0" if execution.loop else "b0", *vectors, ".", ""])
