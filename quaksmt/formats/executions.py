"""An execution as JSON, as CSV and as a picture."""

import csv
from collections.abc import Mapping
from fractions import Fraction
from io import StringIO
from typing import Any

from quaksmt.formats import dot
from quaksmt.formats.decimals import rounded
from quaksmt.formats.rows import as_cell
from quaksmt.model.errors import InputError
from quaksmt.model.systems.execution import Execution, Step
from quaksmt.model.systems.table import SIGNAL_SECTIONS, Cell, distinct, single_columns, spell_cell
from quaksmt.model.work import checkpoint

_CSV_DIGITS = 9


def as_record(execution: Execution) -> dict[str, Any]:
    """The JSON form of an execution. A finite path has an empty loop."""

    def record(step: Step) -> dict[str, Any]:
        checkpoint()
        return {key: x for key, x in step._asdict().items() if x or key in ("state", "action")}

    def listed(steps: tuple[Step, ...]) -> list[dict[str, Any]]:
        return list(map(record, steps))

    if not execution.phases:
        return {"stem": listed(execution.stem), "loop": listed(execution.loop)}
    phases = [
        [{"steps": listed(steps), "share": share} for steps, share in phase] for phase in execution.phases
    ]
    return {"stem": listed(execution.stem), "phases": phases}


def is_record(record: Mapping[str, Any]) -> bool:
    """Is this the JSON form of an execution? In that of a word, the steps are text."""
    match record:
        case {"stem": [{}, *_]} | {"loop": [{}, *_]} | {"phases": [[{"steps": _}, *_], *_]}:
            return True
    return False


def from_record(record: Mapping[str, Any]) -> Execution:
    """The execution of a JSON form. Its outputs and terms are left out, since a replay works them out."""

    def steps(listed: Any) -> list[Step]:
        return [
            Step(
                dict(step["state"]), step.get("action") and str(step["action"]), dict(step.get("inputs", {}))
            )
            for step in listed
        ]

    try:
        phases = [
            [(steps(own["steps"]), int(own["share"])) for own in phase] for phase in record.get("phases", ())
        ]
        return Execution(steps(record.get("stem", ())), steps(record.get("loop", ())), phases)
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
        raise InputError("its steps are malformed; give what one command printed with --json") from None


def as_csv(execution: Execution) -> str:
    """The execution with a row for each step. A spreadsheet would take 1/2 for a date, so that is 0.5."""
    rows, text, reserved = execution._rows(), StringIO(), ("step", "part", "action")
    is_declared = execution._layout.columns is not None
    signals = execution._signals() if is_declared else single_columns(rows[0], *SIGNAL_SECTIONS)
    columns = distinct([*signals, *single_columns(rows[0], "terms")], rows, reserved)
    table = csv.writer(text, lineterminator="\n")
    table.writerow([*reserved, *(as_cell(column.name) for column in columns)])
    for number, row in enumerate(rows):
        checkpoint()
        values = (_as_decimal(column.at(row)) for column in columns)
        table.writerow([number, row.part, as_cell(row.action or ""), *values])
    return text.getvalue()


def _as_decimal(value: Cell) -> str:
    if isinstance(value, Fraction) and value.denominator > 1:
        return rounded(value, _CSV_DIGITS).rstrip("0")
    return spell_cell(value)


def as_dot(execution: Execution) -> str:
    """A chain of states, each with what has changed, and an arrow back for each part that is repeated."""
    table, states, arrows = execution._table(), [], []
    lines, of_states = table.lines, set(table.of_states)
    for line in lines:
        state, arrow = [f"step {line[1]}"], list[str]()
        for name, cell in zip(table.heading[2:], line[2:], strict=True):
            if cell:
                (state if name in of_states else arrow).append(
                    cell if name == "action" else f"{name} = {cell}"
                )
        states.append(state)
        arrows.append(arrow)
    starts = [at for at, line in enumerate(lines) if line[0] not in ("", "stem")]
    caption = [f"from step {lines[at][1]}: {lines[at][0]}" for at in starts]
    return dot.write_chain(states, arrows, starts[0] if starts else None, caption)
