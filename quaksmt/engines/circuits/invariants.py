"""Checking an invariant, with a fresh solver and plain clauses, before it becomes a verdict."""

from collections.abc import Sequence

from quaksmt.engines.circuits.solver import CircuitSolver
from quaksmt.model.circuits.circuit import Circuit
from quaksmt.model.errors import InternalError
from quaksmt.model.work import Work


def check_invariant(circuit: Circuit, excluded: Sequence[Sequence[int]], target: int) -> Work[None]:
    """No initial state is in one of the `excluded` cubes. From outside them, no step leads into one, and none
    is a target."""
    latches = circuit.latches
    if any(all(latches[x & ~1].reset in (None, not x & 1) for x in cube) for cube in excluded):
        raise InternalError("an invariant of IC3 excludes an initial state")
    with CircuitSolver(circuit.aig, "glucose4", resolves=False) as sat:
        for constraint in circuit.constraints:
            sat.require(constraint)
        for cube in excluded:
            sat.require(*(literal ^ 1 for literal in cube))
        for literals in [target], *([latches[x & ~1].next ^ (x & 1) for x in cube] for cube in excluded):
            if (yield from sat.is_possible(*literals)):
                raise InternalError("an invariant of IC3 does not hold")
