"""results.csv: one line for each case and engine, appended as the jobs finish.

No cell holds a line break, so a row is whole exactly when its line is ended.
"""

import csv
import io
import json
import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from math import isfinite
from pathlib import Path
from typing import BinaryIO, NamedTuple

from quaksmt.campaign.manifest import MANIFEST, Manifest, resumed, write_manifest
from quaksmt.campaign.outcome import STATUSES, Outcome
from quaksmt.formats.logs import as_cell
from quaksmt.formats.witnesses import as_record, from_record
from quaksmt.model.errors import InputError, quoted

RESULTS = "results.csv"
COLUMNS = ("name", "engine", "status", "value", "seconds", "memory_mb", "witness", "note")


class Key(NamedTuple):
    name: str
    engine: str


Results = dict[Key, Outcome]


def read_results(folder: Path, manifest: Manifest) -> Results:
    """The rows that are whole. A campaign may be running meanwhile."""
    path = folder / RESULTS
    text = _whole_lines(path.read_bytes() if path.exists() else b"").decode("utf-8-sig", "replace")
    csv.field_size_limit(sys.maxsize)  # A witness may be long.
    reader = csv.DictReader(io.StringIO(text, newline=None), restval="")
    results: Results = {}
    try:
        for row in reader:
            key, outcome = _parse(row)
            if key.name not in manifest.cases or key.engine not in manifest.engines or key in results:
                raise ValueError("it repeats another, or is not of this campaign")
            results[key] = outcome
    except (ValueError, LookupError, TypeError, csv.Error) as error:
        problem = f"the row is damaged ({error}); delete it, and the campaign will run its job again"
        raise InputError(problem).at(str(path), reader.line_num) from None
    return results


class Journal:
    """The results so far, and the right to add to them, which one run has at a time."""

    def __init__(self, file: BinaryIO, results: Results) -> None:
        self._file, self.results = file, results
        file.seek(0)
        size = file.truncate(len(_whole_lines(file.read())))  # A kill may have torn the last line.
        if not size:
            self._write(COLUMNS)

    def append(self, key: Key, outcome: Outcome) -> None:
        word = outcome.witness
        witness = word and json.dumps(as_record(word), ensure_ascii=False)
        note = "".join(c if c.isprintable() else " " for c in outcome.note).strip()
        measures = outcome.seconds, outcome.memory_mb
        self._write(
            (
                as_cell(key.name),
                key.engine,
                outcome.status,
                outcome.value,
                *measures,
                witness,
                as_cell(note),
            )
        )
        self.results[key] = outcome._replace(note=note)

    def _write(self, cells: Iterable[object]) -> None:
        line = io.StringIO()
        csv.writer(line, lineterminator="\n").writerow(cells)
        self._file.write(line.getvalue().encode(errors="backslashreplace"))
        self._file.flush()
        os.fsync(self._file.fileno())


@contextmanager
def open_journal(folder: Path, manifest: Manifest) -> Iterator[Journal]:
    """Begin the campaign of `manifest` in `folder`, or resume it."""
    with writing_to(folder):
        folder.mkdir(parents=True, exist_ok=True)
        with (folder / RESULTS).open("a+b") as file:
            _lock(file, folder)
            if (folder / MANIFEST).exists() or file.tell():
                manifest = resumed(folder, manifest)
            results = read_results(folder, manifest)
            write_manifest(folder, manifest)
            yield Journal(file, results)


@contextmanager
def writing_to(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"{folder}: cannot write there ({error.strerror}); check it, or change --out"
        ) from None


def _lock(file: BinaryIO, folder: Path) -> None:
    """The system lets go of the lock when this process ends, however it does."""
    import fcntl

    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise InputError(f"{folder}: another run is writing there; wait for it, or change --out") from None


def _whole_lines(content: bytes) -> bytes:
    return content[: content.rfind(b"\n") + 1]


def _parse(row: Mapping[str, str]) -> tuple[Key, Outcome]:
    name, engine, status, value, seconds, memory, witness, note = (row[column] for column in COLUMNS)
    if status not in STATUSES:
        raise ValueError(f"there is no status {quoted(status)}")
    word = from_record(json.loads(witness)) if witness else None
    outcome = Outcome(status, value, word, note.removeprefix("'"), _measure(seconds), _measure(memory))
    if (status == "value") != bool(value) or (outcome.answer and outcome.seconds is None):
        raise ValueError("its status does not fit its other cells")
    return Key(name.removeprefix("'"), engine), outcome


def _measure(cell: str) -> float | None:
    if cell and not (isfinite(float(cell)) and float(cell) >= 0):
        raise ValueError(f"{quoted(cell)} is not a measurement")
    return float(cell) if cell else None
