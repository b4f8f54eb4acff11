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
from quaksmt.model.systems.table import abridged, cells, spell_cell

_CSV_DIGITS = 9


def as_record(execution: Execution) -> dict[str, Any]:
    """A finite path has an empty loop."""

    def listed(steps: tuple[Step, ...]) -> list[dict[str, Any]]:
        return [
            {key: x for key, x in step._asdict().items() if x or key in ("state", "action")} for step in steps
        ]

    if not execution.phases:
        return {"stem": listed(execution.stem), "loop": listed(execution.loop)}
    phases = [
        [{"steps": listed(steps), "share": share} for steps, share in phase] for phase in execution.phases
    ]
    return {"stem": listed(execution.stem), "phases": phases}


def is_record(record: Mapping[str, Any]) -> bool:
    """Rather than that of a word, whose letters are text."""
    match record:
        case {"stem": [{}, *_]} | {"loop": [{}, *_]} | {"phases": [[{"steps": _}, *_], *_]}:
            return True
    return False


def from_record(record: Mapping[str, Any]) -> Execution:
    """The inverse of `as_record`, but for what a replay works out anew."""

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
    """A row for each step, with every signal. A spreadsheet would take 1/2 for a date, so that is 0.5."""
    rows, text = execution.rows(), StringIO()
    terms = [name for name in rows[0].terms if name not in rows[0].signals]
    table = csv.writer(text, lineterminator="\n")
    table.writerow(map(as_cell, ["step", "part", "action", *rows[0].signals, *terms]))
    for number, row in enumerate(rows):
        values = [*row.signals.values(), *map(row.terms.__getitem__, terms)]
        table.writerow([number, row.part, as_cell(row.action or ""), *map(_as_decimal, values)])
    return text.getvalue()


def _as_decimal(value: Fraction | int | bool) -> str:
    return (
        rounded(value, _CSV_DIGITS).rstrip("0")
        if isinstance(value, Fraction) and value.denominator > 1
        else spell_cell(value)
    )


def as_dot(execution: Execution) -> str:
    """A chain of states, each with what has changed, and an arrow back for each part that is repeated."""
    heading, *lines = abridged(cells(execution.rows()))
    on_arrows = {"action", *execution.rows()[0].terms}.difference(execution.rows()[0].signals)
    states, arrows = [], []
    for line in lines:
        named = [(name, cell) for name, cell in zip(heading[2:], line[2:], strict=True) if cell]
        states.append(
            [f"step {line[1]}", *(f"{name} = {cell}" for name, cell in named if name not in on_arrows)]
        )
        arrows.append(
            [cell if name == "action" else f"{name} = {cell}" for name, cell in named if name in on_arrows]
        )
    starts = [at for at, line in enumerate(lines) if line[0] not in ("", "stem")]
    caption = [f"from step {lines[at][1]}: {lines[at][0]}" for at in starts]
    return dot.write_chain(states, arrows, starts[0] if starts else None, caption)
