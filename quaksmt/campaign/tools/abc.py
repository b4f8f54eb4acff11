"""ABC as a peer, for circuits. It says only yes or no, so a peak takes one question for each halving."""

import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

from quaksmt.campaign.cases import VERIFY, Case
from quaksmt.campaign.outcome import Outcome
from quaksmt.campaign.process import FinishedProcess
from quaksmt.campaign.question import load_subjects
from quaksmt.campaign.tools.tool import Command, last_line, printed_answer
from quaksmt.encodings.systems.plain_safety import plain_circuit
from quaksmt.engines.circuits.compiling import EncodedSystem
from quaksmt.engines.circuits.goals import MeasureGoal, Query
from quaksmt.engines.search import Threshold
from quaksmt.formats import aiger
from quaksmt.formats.files import read_content
from quaksmt.model.circuits.aig import FALSE, TRUE
from quaksmt.model.circuits.circuit import Circuit
from quaksmt.model.circuits.design import Design
from quaksmt.model.errors import InputError, UnsupportedError
from quaksmt.model.numbers import spell
from quaksmt.model.question import Question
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

    def prepare(self, case: Case, folder: Path, seconds: float) -> list[Command]:
        plan = _plan_to_verify(case, folder) if case.problem == VERIFY else _plan_for_measure(case, folder)
        (folder / "plan").write_text("\n".join(plan))
        order = "halving" if case.problem == Question.TOP else "in-turn"
        return [[sys.executable, "-I", "-S", str(_SCRIPT), _program(), order]]

    def read(self, finished: FinishedProcess) -> Outcome | None:
        return printed_answer(finished)


def _plan_to_verify(case: Case, folder: Path) -> list[str]:
    """One question for all bad states together, and one for each justice property."""
    if case.flags.given():
        raise UnsupportedError("ABC verifies all properties of a file, and takes no flags")
    design, plan = aiger.read(_aiger_content(case), str(case.first)), []
    circuit = design.circuit
    if bad := design.bad if design.bad or design.justice else design.outputs:
        safety = _safety_design(circuit._replace(fairness=()), [circuit.aig.any(bad)])
        plan.append(f"safety {_written(safety, folder / 'safety.aig')} 0 fails")
    for number, justice in enumerate(design.justice):
        liveness = _liveness_design(circuit._replace(fairness=(*justice, *circuit.fairness)))
        plan.append(f"liveness {_written(liveness, folder / f'justice{number}.aig')} 0 fails")
    if not plan:
        raise UnsupportedError("the file states no property")
    return [*plan, "holds"]


def _plan_for_measure(case: Case, folder: Path) -> list[str]:
    """One question for a threshold, or else one for each value, from the highest down."""
    goal = _goal(case)
    if isinstance(case.second, Fraction):
        threshold, answers, otherwise = Threshold(case.second), ["holds"], "fails"
        is_possible = threshold.is_met_by(goal.ceiling)
        queries = goal.queries(threshold) if is_possible else [Query(goal.circuit, FALSE)]
    else:
        values = [Fraction(n, goal.denominator) for n in range(goal.weight.high, goal.weight.low - 1, -1)]
        queries = [query for value in values for query in goal.queries(Threshold(value))]
        answers, otherwise = list(map(spell, values)), "-inf"
    if queries[0].is_finite:
        targets = [TRUE if query.target is None else query.target for query in queries]
        kind, design = "safety", _safety_design(queries[0].circuit, targets)
    else:
        kind, design = "liveness", _liveness_design(queries[0].as_fairness())
    file = _written(design, folder / "circuit.aig")
    return [*(f"{kind} {file} {output} {answer}" for output, answer in enumerate(answers)), otherwise]


def _written(design: Design, path: Path) -> str:
    path.write_bytes(aiger.write(design))
    return path.name


def _program() -> str:
    if not (path := shutil.which("berkeley-abc") or shutil.which("yosys-abc") or shutil.which("abc")):
        raise InputError("ABC is not installed; install it, as with apt install berkeley-abc")
    return path


def _aiger_content(case: Case) -> bytes:
    content = read_content(case.first) if case.first.is_file() else ""
    data = content.lstrip().encode() if isinstance(content, str) else content
    if not aiger.is_aiger(data):
        raise UnsupportedError("ABC takes only circuits in AIGER")
    return data


def _goal(case: Case) -> MeasureGoal:
    """The circuit and the weight of a case, if ABC can answer it."""
    refusal = UnsupportedError("ABC takes verify, nonempty for a basic measure, and top for a peak")
    if case.problem not in (Question.NONEMPTY, Question.TOP) or case.flags.request:
        raise refusal
    _aiger_content(case)
    (quantity,) = load_subjects(case)
    if not (isinstance(quantity, Quantity) and has_task(quantity)):
        raise refusal
    goal = EncodedSystem(observed_terms(quantity)).goal(task_of(quantity))
    if not (isinstance(goal, MeasureGoal) and goal.function.is_basic):
        raise refusal
    is_peak = goal.function == SUP and goal.circuit.always_continues
    if case.problem == Question.TOP and not (is_peak and goal.weight.high - goal.weight.low < _MOST_VALUES):
        raise refusal
    return goal


def _safety_design(circuit: Circuit, targets: list[int]) -> Design:
    plain, outputs = plain_circuit(circuit.cone(targets), targets)
    return Design(plain, outputs=tuple(outputs))


def _liveness_design(fair: Circuit) -> Design:
    """ABC reads no justice section, and knows the fairness literals by the names of their outputs."""
    circuit, assumed = plain_circuit(fair.cone(), list(fair.fairness or [TRUE]))
    names = ["assert_fair0", *(f"assume_fair{number}" for number in range(len(assumed)))]
    symbols = {("o", place): name for place, name in enumerate(names)}
    return Design(circuit, outputs=(FALSE, *assumed), symbols=symbols)
