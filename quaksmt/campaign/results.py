"""results.csv: one line for each case and engine, appended as the jobs finish.

No cell holds a line break, so a row is whole exactly when its line is ended.
"""

import json
import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from hashlib import sha256
from itertools import starmap
from math import isfinite
from pathlib import Path
from shutil import copymode
from typing import BinaryIO, NamedTuple
from urllib.parse import quote

from quaksmt.campaign.manifest import MANIFEST, Manifest, resumed, write_manifest
from quaksmt.campaign.outcome import STATUSES, Outcome
from quaksmt.campaign.spreadsheets import exact_value, named_rows, with_point
from quaksmt.formats.files import write_atomically
from quaksmt.formats.rows import as_cell, csv_text
from quaksmt.formats.witnesses import as_record, from_record
from quaksmt.model.errors import InputError, quoted

RESULTS = "results.csv"
_READ_COLUMNS = ("name", "engine", "status", "value", "seconds", "memory_mb", "witness", "note")
COLUMNS = (*_READ_COLUMNS, "decimal", "certificate")
_DECIMAL_DIGITS = 12
_LONGEST_NAME = 150


class JobKey(NamedTuple):
    name: str
    engine: str


Results = dict[JobKey, Outcome]


def read_results(folder: Path, manifest: Manifest) -> Results:
    """Read the rows that are whole. A campaign may be running meanwhile."""
    path = folder / RESULTS
    results: Results = {}
    for line, row in named_rows(_without_torn_line(path.read_bytes() if path.exists() else b""), str(path)):
        try:
            key, outcome = _parse_row(row, f"{path}:{line}")
            if key.name not in manifest.cases or key.engine not in manifest.engines or key in results:
                raise ValueError("it repeats another, or is not of this campaign")
        except (ValueError, LookupError, TypeError) as error:
            problem = f"the row is damaged ({error}); delete it, and the campaign will run its job again"
            raise InputError(problem).at(str(path), line) from None
        results[key] = outcome
    return results


def certificate_path(folder: Path, key: JobKey) -> Path:
    """Where a job's certificate is kept. The name is escaped, so that it cannot lead out of the folder."""
    name = quote(key.name, safe="", errors="backslashreplace")
    if len(name) > _LONGEST_NAME:
        name = f"{name[:_LONGEST_NAME]}-{sha256(name.encode()).hexdigest()[:16]}"
    return folder / "certificates" / f"{name}.{key.engine}.json"


class Journal:
    """The results so far, and the right to add to them, which one run has at a time."""

    def __init__(self, file: BinaryIO, results: Results, folder: Path) -> None:
        self._file, self.results, self._folder = file, results, folder

    def append(self, key: JobKey, outcome: Outcome) -> None:
        note = "".join(c if c.isprintable() else " " for c in outcome.note).strip()
        if outcome.proof:
            (path := certificate_path(self._folder, key)).parent.mkdir(exist_ok=True)
            write_atomically(path, outcome.proof)
        self.results[key] = outcome._replace(note=note, proof=b"")
        _write(self._file, [_cells(key, self.results[key])])


@contextmanager
def open_journal(
    folder: Path,
    manifest: Manifest,
    wants_again: Callable[[JobKey, Outcome], bool] = lambda _key, _row: False,
) -> Iterator[Journal]:
    """Begin the campaign of `manifest` in `folder`, or resume it with the rows that are final."""
    with writing_to(folder):
        folder.mkdir(parents=True, exist_ok=True)
        with (folder / RESULTS).open("a+b") as old:
            _lock(old, folder)
            if (folder / MANIFEST).exists() or old.tell():
                manifest = resumed(folder, manifest)
            results = {
                key: row
                for key, row in read_results(folder, manifest).items()
                if row.is_final and not wants_again(key, row)
            }
            write_manifest(folder, manifest)
            # Writing the rows anew also drops a torn line, and adds the columns that an old folder lacks.
            draft = folder / f".{RESULTS}.new"
            with draft.open("wb") as file:
                _lock(file, folder)
                _write(file, [COLUMNS, *starmap(_cells, results.items())])
                copymode(folder / RESULTS, draft)
                draft.replace(folder / RESULTS)
                yield Journal(file, results, folder)


def _cells(key: JobKey, outcome: Outcome) -> tuple[object, ...]:
    status, value, word, note, seconds, memory_mb, certificate, _ = outcome
    witness = word and json.dumps(as_record(word), ensure_ascii=False)
    return (
        as_cell(key.name),
        key.engine,
        status,
        value,
        seconds,
        memory_mb,
        witness,
        as_cell(note),
        as_decimal(value),
        certificate,
    )


def as_decimal(value: str) -> str:
    """A value of any length as a rounded decimal, since a spreadsheet takes 1/2 for a date."""
    if not re.fullmatch(r"-?[0-9]+(/0*[1-9][0-9]*)?", value):
        return as_cell(value)
    numerator, _, denominator = value.partition("/")
    return str(
        Context(_DECIMAL_DIGITS, Emax=MAX_EMAX, Emin=MIN_EMIN).divide(
            Decimal(numerator), Decimal(denominator or 1)
        )
    )


def _write(file: BinaryIO, rows: Iterable[Iterable[object]]) -> None:
    file.write(csv_text(rows).encode(errors="backslashreplace"))
    file.flush()
    os.fsync(file.fileno())


@contextmanager
def writing_to(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"{folder}: cannot write there ({error.strerror}); check it, or change --out"
        ) from None


def _lock(file: BinaryIO, folder: Path) -> None:
    """Keep other runs from writing to the file, until this process ends in any way."""
    import fcntl

    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise InputError(f"{folder}: another run is writing there; wait for it, or change --out") from None


def _without_torn_line(content: bytes) -> bytes:
    """Drop a last line that is not ended, unless a spreadsheet has saved the file: those need not end it."""
    start = ",".join(_READ_COLUMNS).encode()
    is_ours = start.startswith(content[: len(start)]) and b"\r" not in content
    return content[: content.rfind(b"\n") + 1] if is_ours else content


def _parse_row(row: Mapping[str, str], place: str) -> tuple[JobKey, Outcome]:
    name, engine, status, value, seconds, memory, witness, note = (row[column] for column in _READ_COLUMNS)
    if status not in STATUSES:
        raise ValueError(f"there is no status {quoted(status)}")
    word = from_record(json.loads(witness)) if witness else None
    outcome = Outcome(
        status,
        exact_value(value, row.get("decimal", ""), place),
        word,
        note.removeprefix("'"),
        _measurement(with_point(seconds)),
        _measurement(with_point(memory)),
        row.get("certificate", ""),
    )
    if (status == "value") != bool(value) or (outcome.answer and outcome.seconds is None):
        raise ValueError("its status does not fit its other cells")
    return JobKey(name.removeprefix("'"), engine), outcome


def _measurement(cell: str) -> float | None:
    if cell and not (isfinite(float(cell)) and float(cell) >= 0):
        raise ValueError(f"{quoted(cell)} is not a measurement")
    return float(cell) if cell else None
