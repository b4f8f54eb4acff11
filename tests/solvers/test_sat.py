import os
import subprocess
import sys
from contextlib import closing
from itertools import islice

import pytest

import quaksmt as qs
from quaksmt.model.work import finish
from quaksmt.solvers.sat import SOLVERS, Solver
from tests.engines.problems import clause_checker, pigeonhole

EVERY_SOLVER = pytest.mark.parametrize("name", SOLVERS)


@pytest.fixture
def stuck(name):
    """A solver with clauses that it will not refute in years."""
    with closing(Solver(name)) as solver:
        for clause in pigeonhole(20):
            solver.add(clause)
        yield solver


@EVERY_SOLVER
def test_assumptions_and_later_clauses_count(name):
    with closing(Solver(name)) as solver:
        solver.add([1, 2])
        assert 2 in finish(solver.solve([-1]))
        assert finish(solver.solve([-1, -2])) is None
        solver.add([-2])
        model = finish(solver.solve([5]))
        assert all(literal in model for literal in (1, -2, 5, -99))
        solver.add([-1])
        assert finish(solver.solve()) is None


@EVERY_SOLVER
def test_an_assumption_may_be_repeated_more_often_than_there_are_variables(name):
    with closing(Solver(name)) as solver:
        for clause in pigeonhole(4):
            solver.add(clause)
        assert finish(solver.solve([-1] * 3_000_000)) is None


@EVERY_SOLVER
def test_a_hard_problem_is_worked_on_in_slices(stuck):
    slices = list(islice(stuck.solve(), 3))
    assert len(slices) == 3
    assert min(slices) > 0


@EVERY_SOLVER
def test_ctrl_c_raises_keyboard_interrupt_and_leaves_the_handler(stuck):
    # Another process, since no thread of this one runs while a solver does.
    press = ["sh", "-c", f"read go; sleep 0.02; kill -INT {os.getpid()}"]
    for _ in range(2):
        with subprocess.Popen(press, stdin=subprocess.PIPE) as user, pytest.raises(KeyboardInterrupt):
            user.stdin.close()
            sum(islice(stuck.solve(), 1_000))


@EVERY_SOLVER
@pytest.mark.parametrize(("engine", "proves"), [("sat", None), ("symbolic", True)])
def test_the_engines_run_on_every_solver(name, engine, proves):
    clauses, keywords = pigeonhole(2), {"engine": engine, "solver": name, "max_length": 6}
    assert qs.is_universal(clause_checker(clauses, "Sup"), 1, **keywords).holds is proves
    assert qs.is_universal(clause_checker(clauses[1:], "LimSup"), 1, **keywords).holds is False


@pytest.mark.parametrize("engine", ["sat", "symbolic"])
def test_the_engines_heed_the_timeout(engine):
    verdict = qs.is_universal(clause_checker(pigeonhole(6), "LimSup"), 1, engine=engine, timeout=0.001)
    assert verdict.holds is None
    assert verdict.reason.startswith("timeout")


@pytest.mark.parametrize("name", ["kissat404", "lingeling", "maplecm", "", 7])
def test_other_solvers_are_refused(name):
    with pytest.raises(qs.QuaksmtError, match="no incremental SAT solver"):
        qs.is_universal(clause_checker([[1]], "Sup"), 1, solver=name)


def test_checking_a_name_loads_no_solver():
    script = "import sys; from quaksmt.solvers.sat import *; check_solver('glucose4'); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.split()
    assert "quaksmt.solvers.sat" in modules
    assert not {"pysat", "pysolvers"} & set(modules)
