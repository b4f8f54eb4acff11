import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from quaksmt.encodings import dimacs

FAILING = "encode high.txt low.txt --value LimSup --length 3"
SOLVERS = pytest.mark.parametrize(
    ("solver", "file"), [("cadical", "f.cnf"), ("z3", "f.dimacs"), ("z3", "f.smt2"), ("cvc5", "f.smt2")]
)


@pytest.fixture(autouse=True)
def two_automata(examples):
    for name, peak in ("high.txt", 3), ("low.txt", 2):
        Path(name).write_text(f"a : 1, p -> p\nb : 1, p -> q\na : {peak}, q -> p\nb : 1, q -> q\n")


def solve(solver, file):
    """Put the answer of an outside solver in the file `model`."""
    command = shutil.which(solver) or shutil.which(solver, path=Path(sys.executable).parent)
    if command is None:
        pytest.skip(f"{solver} is not installed")
    Path("model").write_bytes(subprocess.run([command, file], capture_output=True).stdout)


@SOLVERS
@pytest.mark.parametrize(
    ("question", "values"),
    [
        (FAILING, ["3", "2"]),
        ("encode high.txt --threshold 3/2 --value Sup --length 2", ["1"]),
        ("encode eventual.hoa prompt.hoa --length 4", ["1", "0"]),
    ],
)
def test_the_model_of_an_outside_solver_decodes(run, solver, file, question, values):
    assert run(f"{question} -o {file}") == (0, "", "")
    solve(solver, file)
    status, out, _ = run(f"{question} --decode model --json")
    assert (status, json.loads(out)["values"]) == (1, values)


@SOLVERS
def test_unsatisfiable_is_unknown(run, solver, file):
    question = "encode low.txt high.txt --value LimSup --length 3"
    run(f"{question} -o {file}")
    solve(solver, file)
    assert run(f"{question} --decode model")[:2] == (
        3,
        "unknown: the solver found no counterexample up to length 3\n",
    )


@SOLVERS
def test_a_model_for_other_automata_is_bad_input(run, solver, file):
    run(f"{FAILING} -o {file}")
    solve(solver, file)
    status, out, err = run(f"{FAILING.replace('low', 'high')} --decode model")
    assert (status, out) == (2, "")
    assert err.startswith("quaksmt: model: ")


def test_averages_are_written_as_smtlib(run):
    question = FAILING.replace("LimSup", "LimSupAvg")
    Path("f.smt2").write_text(run(question).out)
    solve("z3", "f.smt2")
    assert run(f"{question} --decode model").status == 1


def test_a_formula_that_may_miss_lassos_says_so(run, monkeypatch):
    monkeypatch.setattr(dimacs, "COMFORTABLE_SIZE", 0)
    assert "so some may be missed" in run(FAILING).out
    Path("model").write_text("UNSAT\n")
    assert "turns of the loop" in run(f"{FAILING} --decode model").out


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("encode high.txt --value Sup --length 2", "either a second automaton or --threshold"),
        (f"{FAILING} --threshold 1", "either a second automaton or --threshold"),
        (f"{FAILING} --json", "needs --decode"),
        (f"{FAILING} --decode model -o file", "not allowed"),
        (f"{FAILING} --decode absent", "no such file"),
        (f"{FAILING} --length 1000000000", "shorter length"),
        (f"{FAILING} --value LimInfAvg --to dimacs", "write SMT-LIB"),
    ],
)
def test_bad_requests_are_refused(run, line, complaint):
    status, out, err = run(line)
    assert (status, out) == (2, "")
    assert complaint in err
