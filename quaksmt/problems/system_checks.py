"""Checking a certificate about a system. One execution shows that a value is reached, and a witness circuit
that none goes beyond it. This file is trusted."""

import warnings
from base64 import b64decode
from collections.abc import Sequence
from fractions import Fraction
from math import inf
from pathlib import Path

from quaksmt.checker.aiger import AigerCircuit, read_aiger
from quaksmt.checker.evidence import Evidence, Part
from quaksmt.checker.rejection import RejectedError, number, require, whole_numbers
from quaksmt.checker.system_claims import Allowances
from quaksmt.checker.witness_circuits import check_witness, shared_variables
from quaksmt.engines.certifying.witnesses import model_of
from quaksmt.formats import executions
from quaksmt.formats.aiger.writer import write
from quaksmt.formats.files import FilePath, spelt, write_together
from quaksmt.model.circuits.design import Design
from quaksmt.model.errors import InputError
from quaksmt.model.numbers import Value, spell
from quaksmt.model.question import Question
from quaksmt.model.subject import Subject
from quaksmt.model.systems.system import System
from quaksmt.model.systems.transition_system import Property
from quaksmt.model.value_function import INF, SUP
from quaksmt.model.work import checkpoint
from quaksmt.subjects.systems.claims import bound_claim, certifiable, safety_claim
from quaksmt.subjects.systems.replays import Replay
from quaksmt.subjects.systems.tasks import observed_by

_MAX_BITS = 1_000
"""The numbers of a bound become counters and adders, whose size is quadratic in this."""


class SystemEvidence(Evidence):
    """The facts about a system that the parts of a certificate prove."""

    def __init__(self, parts: Sequence[Part], export: FilePath | None) -> None:
        """The model and the witness circuit are written to the folder `export` before they are checked."""
        super().__init__(parts)
        kinds = [part.get("part") for part in parts if isinstance(part, dict)]
        self._has_execution, self._has_bound = "execution" in kinds, "bound" in kinds
        self._export = export

    def quantity(
        self, question: Question, holds: bool, subject: Subject, *threshold: Fraction
    ) -> Value | None:
        """Check the answer to a question about a quantity. For an extremum, return the value."""
        if self._export is not None and not self._has_bound:
            warnings.warn("this proof is only an execution, so there are no circuits to export", stacklevel=1)
        is_top = question in (Question.TOP, Question.NONEMPTY)
        if question.is_extremum:
            # A missing execution leaves the value that a system without any has.
            empty = -inf if is_top else inf
            value = self._reached(subject, is_top=is_top) if self._has_execution else empty
            if value != -empty:
                bound = self._bound(subject, is_ceiling=is_top)
                require(bound == value, f"its bound is {spell(bound)}, but only {spell(value)} is reached")
            return value
        if question.is_universal_claim(holds):
            value, what = self._bound(subject, is_ceiling=is_top), "its bound is"
        else:
            value, what = self._reached(subject, is_top=is_top), "its execution is worth"
        require((value >= threshold[0]) == holds, f"{what} {spell(value)}, which does not show that")
        return None

    def safety(self, system: System, properties: Sequence[Property]) -> None:
        """Check that no path of the system violates one of these safety properties."""
        circuit = self.take("witness")["circuit"]
        if (file := own_file(system, properties)) is not None:
            model, _ = file
        else:
            model = write(model_of(safety_claim(system, properties).as_safety(Allowances())))
        self._witness(model, circuit)

    def _reached(self, subject: Subject, *, is_top: bool) -> Value:
        """A value such that some execution is worth at least so much; or for a bottom value, at most."""
        part, (quantity, valuation) = self.take("execution"), certifiable(subject)
        try:
            replay = Replay(observed_by(quantity), execution := executions.from_record(part))
            # However a finite path goes on, Sup can only rise, and Inf only fall.
            is_enough = not execution.is_finite or valuation.value_function == (SUP if is_top else INF)
            require(is_enough, "a finite path does not show that")
            require(replay.is_accepted_by(quantity.system), "its execution breaks an assumption")
            values = [replay.value(instance) for instance in quantity._instances().values()]
            require(-inf not in values, "its execution has no value")
            return max(values) if is_top else min(values)
        except InputError as error:
            raise RejectedError(str(error)) from None

    def _bound(self, subject: Subject, *, is_ceiling: bool) -> Value:
        """A value that no execution exceeds; or that none falls short of."""
        part = self.take("bound")
        value = float(part["value"]) if part["value"] in ("inf", "-inf") else number(part["value"])
        allowed = Allowances(*whole_numbers([part[name] for name in Allowances._fields]))
        sizes = [*allowed, *(map(abs, value.as_integer_ratio()) if isinstance(value, Fraction) else ())]
        if not all(0 <= size < 1 << _MAX_BITS for size in sizes):
            raise ValueError(f"a number is negative, or has more than {_MAX_BITS:,} bits")
        claim = bound_claim(subject, value, is_ceiling=is_ceiling).as_safety(allowed)
        self._witness(write(model_of(claim)), part["circuit"])
        return value

    def _witness(self, model_file: bytes, text: str) -> None:
        witness, model = (
            read_aiger(b64decode(text, validate=True), checkpoint),
            read_aiger(model_file, checkpoint),
        )
        if self._export is not None:
            _export(Path(spelt(self._export)), model_file, witness, shared_variables(model, witness))
        check_witness(model, witness, checkpoint)


def own_file(system: System, properties: Sequence[Property]) -> tuple[bytes, Design] | None:
    """The system's AIGER file and what it holds, if as it stands it claims just these properties."""
    is_whole = len(properties) == len(system._source.properties()) and not system._conditions
    return system._source.aiger_file() if is_whole else None


def _export(folder: Path, model: bytes, witness: AigerCircuit, shared: dict[int, int]) -> None:
    """Write both circuits as Certifaiger takes them, with the literals that the names have led to."""
    lines = [
        f"i{own - 1} = {other}\n"
        if own < witness.first_latch
        else f"l{own - witness.first_latch} = {other}\n"
        for own, other in sorted(shared.items())
    ]
    mapped = witness.body + "".join(lines or ["c\nMAPPING 0\n"]).encode()
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"{folder}: cannot create this folder ({error.strerror}); export elsewhere"
        ) from None
    files = ("model", model), ("witness", mapped)
    write_together((folder / f"{name}.{data[:3].decode()}", data) for name, data in files)
