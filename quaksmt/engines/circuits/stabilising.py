"""Stabilising constraints (Claessen and Sörensson, FMCAD 2012). See encodings/liveness.md."""

from collections.abc import Sequence
from itertools import chain, compress, product

from quaksmt.engines.circuits import tuning
from quaksmt.engines.circuits.solver import CircuitSolver
from quaksmt.engines.scheduling import within
from quaksmt.model.circuits.aig import TRUE
from quaksmt.model.circuits.circuit import Circuit
from quaksmt.model.work import Work


def stabilised(circuit: Circuit) -> Work[Circuit]:
    """The circuit with the same executions, in which a round counts only once the latches that must come to
    rest have done so. Far fewer rounds then have to be ruled out."""
    constraints: list[int] = []
    yield from within(tuning.WORK_ON_STABILISING, _find_constraints(circuit, constraints))
    at_rest = circuit.aig.all(constraints)
    return circuit._replace(fairness=tuple(circuit.aig.both(x, at_rest) for x in circuit.fairness or [TRUE]))


def _find_constraints(circuit: Circuit, found: list[int]) -> Work[None]:
    """Add literals to `found` that are true from some step on in every execution."""
    aig, resting = circuit.aig, list[int]()
    moving = dict(zip(circuit.latches, circuit.nexts, strict=True))
    with CircuitSolver(aig, "glucose4", maps=False) as sat:

        def assume(literal: int) -> None:
            found.append(literal)
            sat.require(literal)

        sat.require(aig.all([*circuit.constraints, circuit.lasting]))
        known = -1
        while known < len(found):
            known = len(found)
            changes = {x: (aig.both(x ^ 1, then), aig.both(x, then ^ 1)) for x, then in moving.items()}
            impossible = yield from _impossible(sat, list(chain(*changes.values())))
            for name, rise_and_fall in changes.items():
                if not impossible.isdisjoint(rise_and_fall):
                    assume(aig.agree(name, moving.pop(name)))
                    resting.append(name)
            for name, sign, fair in product(list(resting), (0, 1), circuit.fairness):
                if name in resting and not (yield from sat.is_possible(fair, name ^ sign)):
                    assume(name ^ sign ^ 1)
                    resting.remove(name)


def _impossible(sat: CircuitSolver, literals: Sequence[int]) -> Work[set[int]]:
    """Those of the literals that no model has. One model mostly settles many."""
    impossible, left = set(), list(literals)
    sat.watch(left)
    while left:
        if (yield from sat.is_possible(literal := left.pop())):
            left = list(compress(left, (not is_true for is_true in sat.values(left))))
            yield len(left) // 4
        else:
            impossible.add(literal)
    return impossible
