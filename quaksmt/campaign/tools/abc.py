"""ABC as a peer, for circuits. It says only yes or no, so a peak takes one question for each halving."""

import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

from quaksmt.campaign.cases import Case
from quaksmt.campaign.outcome import Outcome
from quaksmt.campaign.process import Finished
from quaksmt.campaign.question import load_subjects
from quaksmt.campaign.tools.tool import last_line
from quaksmt.engines.circuits.compiling import EncodedSystem
from quaksmt.engines.circuits.goals import Measure, Query
from quaksmt.engines.search import Threshold
from quaksmt.formats import aiger
from quaksmt.model.circuits.aig import FALSE, TRUE
from quaksmt.model.circuits.circuit import Circuit, Latch
from quaksmt.model.circuits.design import Design
from quaksmt.model.errors import InputError, UnsupportedError
from quaksmt.model.numbers import spell
from quaksmt.model.systems.scope import observed_terms
from quaksmt.model.systems.system import Quantity
from quaksmt.model.value_function import SUP
from quaksmt.subjects.systems.tasks import has_task, task_of

_SCRIPT = Path(__file__).with_name("abc_script.py")
_MOST_VALUES = 100_000


class Abc:
    def version(self) -> str:
        printed = subprocess.run([_program(), "-q", "version"], capture_output=True, text=True, check=False)
        return last_line(printed.stdout).removeprefix("UC Berkeley, ") or "ABC"

    def prepare(self, case: Case, folder: Path, seconds: float) -> list[str]:
        goal = _goal(case)
        if isinstance(case.second, Fraction):
            threshold, answers = Threshold(case.second), ["fails", "holds"]
            queries = (
                goal.queries(threshold) if threshold.is_met_by(goal.ceiling) else [Query(goal.circuit, FALSE)]
            )
        else:
            values = [Fraction(n, goal.denominator) for n in range(goal.weight.low, goal.weight.high + 1)]
            queries = [query for value in values for query in goal.queries(Threshold(value))]
            answers = ["-inf", *map(spell, values)]
        is_safety = queries[0].is_finite
        design = _bad_states(queries) if is_safety else _fair_cycles(queries[0])
        (folder / "circuit.aig").write_bytes(aiger.write(design))
        (folder / "answers").write_text("\n".join(answers))
        return [sys.executable, "-I", "-S", str(_SCRIPT), _program(), "safety" if is_safety else "liveness"]

    def read(self, finished: Finished) -> Outcome | None:
        if finished.code != 0 or not (answer := last_line(finished.stdout)):
            return None
        return Outcome(answer) if answer in ("holds", "fails") else Outcome("value", answer)


def _program() -> str:
    if not (path := shutil.which("berkeley-abc") or shutil.which("yosys-abc") or shutil.which("abc")):
        raise InputError("ABC is not installed; install it, as with apt install berkeley-abc")
    return path


def _goal(case: Case) -> Measure:
    refusal = UnsupportedError("ABC takes nonempty for a basic measure of a circuit, and top for a peak")
    quantity = load_subjects(case)[0] if case.problem in ("nonempty", "top") else None
    if not (
        isinstance(quantity, Quantity) and quantity.system.source.format == "aiger" and has_task(quantity)
    ):
        raise refusal
    goal = EncodedSystem(observed_terms(quantity)).goal(task_of(quantity))
    if not (isinstance(goal, Measure) and goal.function.is_basic):
        raise refusal
    is_peak = goal.function == SUP and goal.circuit.always_continues
    if case.problem == "top" and not (is_peak and goal.weight.high - goal.weight.low < _MOST_VALUES):
        raise refusal
    return goal


def _bad_states(queries: list[Query]) -> Design:
    targets = [TRUE if query.target is None else query.target for query in queries]
    circuit, outputs = _plain(queries[0].circuit.cone(targets), targets)
    return Design(circuit, outputs=tuple(outputs))


def _fair_cycles(query: Query) -> Design:
    """ABC reads no justice section, and knows these outputs by their names."""
    fair = query.as_fairness().cone()
    circuit, assumed = _plain(fair, list(fair.fairness or [TRUE]))
    names = ["assert_fair0", *(f"assume_fair{number}" for number in range(len(assumed)))]
    symbols = {("o", place): name for place, name in enumerate(names)}
    return Design(circuit, outputs=(FALSE, *assumed), symbols=symbols)


def _plain(circuit: Circuit, watched: list[int]) -> tuple[Circuit, list[int]]:
    """Latches that all start at 0, and no constraints: once one has failed, all `watched` stay false."""
    aig, extra = circuit.aig, dict[int, Latch]()
    has_begun, has_failed = aig.variable(), aig.variable()
    if circuit.constraints:
        is_path = aig.all([has_failed ^ 1, *circuit.constraints])
        extra[has_failed], watched = Latch(is_path ^ 1), [aig.both(is_path, x) for x in watched]
    reading = {}
    for name, (_, reset) in circuit.latches.items():
        if reset is None:
            extra[has_begun], reading[name] = Latch(TRUE), aig.select(has_begun, name, aig.variable())
        elif reset:
            reading[name] = name ^ 1
    latches = {**circuit.latches, **extra}
    literals = aig.substituted([*(x.next ^ bool(x.reset) for x in latches.values()), *watched], reading)
    return Circuit(aig, dict(zip(latches, map(Latch, literals), strict=False))), literals[len(latches) :]
