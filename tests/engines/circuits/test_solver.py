"""The clauses for gates, the kernel's solver and its lifting, against truth tables."""

from itertools import combinations
from random import Random

import pytest

from quaksmt import kernel
from quaksmt.engines.circuits.solver import CircuitSolver
from quaksmt.model.circuits.aig import FALSE, Aig
from quaksmt.model.work import finish
from tests.engines.circuits.drawn import Functions, Machine


@pytest.mark.parametrize("maps", [False, True])
def test_clauses_define_the_gates_as_they_are_added(maps):
    for seed in range(30):
        functions, asked = Functions(Random(seed), 7), []
        with CircuitSolver(functions.aig, "minisat22", maps=maps) as solver:
            solver.watch(functions.variables)
            for _ in range(12):
                asked = [functions.gate(3), functions.literal(), *asked[:1]]
                assert finish(solver.is_possible(*asked)) == bool(functions.all(asked))
                if functions.all(asked):
                    row = sum(
                        value << place for place, value in enumerate(solver.values(functions.variables))
                    )
                    assert functions.all(asked) >> row & 1


def test_a_multiplexer_or_a_parity_takes_four_clauses():
    aig = Aig()
    a, b, c = (aig.variable() for _ in range(3))
    cnf = kernel.Cnf(maps=True)
    cnf.define(aig, [a, b, c])
    assert len(cnf.define(aig, [aig.select(a, b, c)])) == len(cnf.define(aig, [aig.differ(a, b)])) == 4


def test_models_and_cores_are_right_whatever_was_asked_before():
    answers = []
    for seed in range(40):
        random = Random(seed)
        functions = Functions(random, 11)
        aig, allowed = functions.aig, functions.everything
        solver = kernel.StepSolver(aig, [], [], [])
        for _ in range(60):
            if random.random() < 0.15:
                clause = [functions.gate() for _ in range(random.randint(1, 4))]
                solver.add_clause(aig, clause)
                allowed &= functions.any(clause)
            assumptions = [functions.gate(random.randrange(4)) for _ in range(random.randrange(8))]
            temporary = [functions.literal() for _ in range(random.randrange(4))]
            premises = allowed & functions.any(temporary) if temporary else allowed
            has_model, literals = solver.solve(aig, assumptions, temporary)
            answers.append(has_model)
            if has_model:
                # Every way to complete it is a model.
                assert 0 != functions.all(literals) == functions.all([*literals, *assumptions]) & premises
            else:
                assert set(literals) <= set(assumptions)
                assert not premises & functions.all(literals)
    assert 0.25 < sum(answers) / len(answers) < 0.75


@pytest.mark.parametrize("is_temporary", [False, True])
def test_a_hard_query_restarts_and_forgets_clauses(is_temporary):
    aig, holes = Aig(), 7
    sits = [[aig.variable() for _ in range(holes)] for _ in range(holes + 1)]
    solver = kernel.StepSolver(aig, [], [], [])
    for one, other in combinations(sits, 2):
        for here, there in zip(one, other, strict=True):
            solver.add_clause(aig, [here ^ 1, there ^ 1])
    seated = list(map(aig.any, sits))
    assert not (solver.solve(aig, seated[1:], sits[0]) if is_temporary else solver.solve(aig, seated, []))[0]
    assert solver.solve(aig, seated[1:], [])[0]


def test_a_temporary_clause_that_is_false_does_not_last():
    aig = Aig()
    variable, solver = aig.variable(), kernel.StepSolver(aig, [], [], [])
    assert not solver.solve(aig, [], [FALSE])[0]
    assert solver.solve(aig, [], [variable])[0]


def test_a_query_leaves_the_variables_outside_its_cone_open():
    aig = Aig()
    a, b, c, d = (aig.variable() for _ in range(4))
    solver = kernel.StepSolver(aig, [], [], [])
    assert set(solver.solve(aig, [aig.both(a, b)], [])[1]) == {a, b}
    assert set(solver.solve(aig, [aig.both(c, d ^ 1)], [])[1]) == {c, d ^ 1}


def test_all_lifted_states_meet_the_goal_and_the_constraints():
    sizes = []
    for seed in range(150):
        machine = Machine(Random(seed), inputs=3)
        circuit, inputs = machine.circuit, machine.variables[len(machine.names) :]
        solver = kernel.StepSolver(machine.aig, machine.names, circuit.nexts, circuit.constraints)
        for goal in circuit.nexts:
            wanted = machine.all([goal, *circuit.constraints])
            step = solver.predecessor(machine.aig, goal)
            assert (step is not None) == bool(wanted)
            if step:
                cube, true_inputs = step
                assert {literal & ~1 for literal in cube} <= set(machine.names)
                rows = machine.all([*cube, *(name ^ (name not in true_inputs) for name in inputs)])
                assert 0 != rows == rows & wanted
                sizes.append(len(cube))
    assert sum(sizes) / len(sizes) < 3.5
