"""manifest.json: what a campaign runs, with what, where, and under which limits."""

import json
import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from quaksmt.campaign.bundles import Bundle
from quaksmt.campaign.cases import Case
from quaksmt.campaign.flags import Flags
from quaksmt.campaign.process import JobLimits
from quaksmt.formats.files import write_atomically
from quaksmt.model.errors import InputError, UnsupportedError, quoted
from quaksmt.model.numbers import spell

MANIFEST = "manifest.json"
FORMAT = 1
"""The number of the folder's format. A later release may raise it, and must still read all below."""


class Manifest(NamedTuple):
    started: str
    limits: JobLimits
    engines: Mapping[str, str]
    """The version of each engine, in the order given."""
    machines: list[Mapping[str, str]]
    cases: Mapping[str, Mapping[str, str]]
    """For the name of each case, its columns of CASES.csv, with a hash in place of each file."""


def describe_cases(cases: Iterable[Case]) -> dict[str, Mapping[str, str]]:
    """What a manifest records of the cases."""

    def cell(field: object) -> str:
        if isinstance(field, Path):
            return Bundle.read(field).digest
        return spell(field) if isinstance(field, Fraction) else "" if field is None else str(field)

    columns = ("problem", "value", "second_value", "first", "second", "expected")
    return {
        case.name: {column: cell(case._asdict()[column]) for column in columns} | case.flags.given()
        for case in cases
    }


def write_manifest(folder: Path, manifest: Manifest) -> None:
    limits = {"seconds": manifest.limits.seconds, "memory_bytes": manifest.limits.memory}
    fields = {"format": FORMAT} | manifest._asdict() | {"limits": limits}
    write_atomically(folder / MANIFEST, json.dumps(fields, indent=1) + "\n")


def read_manifest(folder: Path) -> Manifest:
    path = folder / MANIFEST
    if not path.is_file():
        raise InputError(f"{folder}: there is no {MANIFEST}; give the --out folder of `quaksmt campaign run`")
    try:
        fields = json.loads(path.read_bytes())
        if fields["format"] <= FORMAT:
            return _checked(fields)
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError) as error:
        raise InputError(f"{path}: it is damaged ({error!r}); restore it, or run the campaign anew") from None
    raise UnsupportedError(f"{path}: format {fields['format']} is that of a later release; upgrade quaksmt")


def _checked(fields: dict[str, Any]) -> Manifest:
    def texts(mapping: dict[str, Any]) -> Mapping[str, str]:
        return {key: str(text) for key, text in mapping.items()}

    seconds, memory = float(fields["limits"]["seconds"]), fields["limits"]["memory_bytes"]
    engines = texts(fields["engines"])
    cases = {name: texts(case) for name, case in fields["cases"].items()}
    if not 0 < seconds < float("inf"):
        raise ValueError("the time limit")
    if not engines or not all(re.fullmatch(r"\w+", engine) for engine in engines):
        raise ValueError("the engines")
    if not cases or not all("expected" in case for case in cases.values()):
        raise ValueError("the cases")
    limits = JobLimits(seconds, None if memory is None else int(memory))
    return Manifest(str(fields["started"]), limits, engines, list(map(texts, fields["machines"])), cases)


def resumed(folder: Path, new: Manifest) -> Manifest:
    """The manifest of `folder` continued as `new`, which may add engines and machines but change nothing."""
    old = read_manifest(folder)
    if change := _change(old, new):
        raise InputError(f"{folder}: {change} since this campaign began; undo that, or change --out")
    machines = old.machines + [machine for machine in new.machines if machine not in old.machines]
    return old._replace(engines={**old.engines, **new.engines}, machines=machines)


def _change(old: Manifest, new: Manifest) -> str | None:
    """The first difference that forbids resuming, in words."""
    if old.limits != new.limits:
        return f"the limits have changed from {old.limits} to {new.limits}"
    for engine, version in new.engines.items():
        if old.engines.get(engine, version) != version:
            return f"{engine} has changed from {quoted(old.engines[engine])} to {quoted(version)}"
    for name in {**old.cases, **new.cases}:
        if name not in old.cases or name not in new.cases:
            return f"the case {quoted(name)} has been {'added' if name in new.cases else 'removed'}"
        for column, cell in (dict.fromkeys(Flags._fields, "") | dict(old.cases[name])).items():
            if new.cases[name].get(column, "") != cell:
                what = f"the {column} file" if cell.startswith("sha256:") else f"the cell {quoted(column)}"
                return f"{what} of the case {quoted(name)} has changed"
    return None
