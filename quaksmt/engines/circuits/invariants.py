"""Inductive invariants, and the check that each must pass before it becomes a verdict."""

from collections.abc import Sequence
from typing import NamedTuple

from quaksmt.engines.circuits.solver import CircuitSolver
from quaksmt.kernel import Netlist
from quaksmt.model.circuits.aig import Aig
from quaksmt.model.circuits.circuit import Circuit
from quaksmt.model.errors import InternalError
from quaksmt.model.work import Work


class Invariant(NamedTuple):
    """A proof that no path of `circuit` has a step in which `target` is true.

    Among the steps that meet the constraints, the `literals` all hold in every first step, they hold in each
    step that follows one in which they all hold, and together they exclude the target. Most read only
    latches, but they may read the inputs of their step too.
    """

    circuit: Circuit
    """The circuit that was asked about, perhaps with more latches that only record its history."""
    target: int
    literals: tuple[int, ...]


class _Step(NamedTuple):
    """One step of the circuit, in the literals of the graph that the check builds."""

    is_allowed: int
    is_target: int
    claims: Sequence[int]
    following: Sequence[int]


def check_invariant(invariant: Invariant) -> Work[None]:
    """Check the three conditions with a fresh solver and plain clauses, or raise `InternalError`."""
    circuit, aig = invariant.circuit.cone([invariant.target, *invariant.literals]), Aig()
    netlist = circuit.netlist([circuit.aig.all(circuit.constraints), invariant.target, *invariant.literals])
    resets = [aig.variable() if reset is None else int(reset) for _, reset in circuit.latches.values()]
    first = _step(netlist, aig, resets)
    yield from _check_claims(aig, [first.is_allowed], first.claims, "does not hold at first")
    now = _step(netlist, aig, [aig.variable() for _ in circuit.latches])
    premises = [now.is_allowed, *now.claims]
    then = _step(netlist, aig, now.following)
    yield from _check_claims(aig, [*premises, then.is_allowed], then.claims, "is not inductive")
    yield from _check_claims(aig, premises, [now.is_target ^ 1], "allows the target")


def _step(netlist: Netlist, aig: Aig, state: Sequence[int]) -> _Step:
    inputs = [aig.variable() for _ in netlist.variables[len(state) :]]
    values = netlist.instantiate(aig, [*state, *inputs])
    is_allowed, is_target, *claims = values[len(state) :]
    return _Step(is_allowed, is_target, claims, values[: len(state)])


def _check_claims(aig: Aig, premises: Sequence[int], claims: Sequence[int], complaint: str) -> Work[None]:
    with CircuitSolver(aig, "glucose4", resolves=False) as solver:
        for premise in premises:
            solver.require(premise)
        for claim in dict.fromkeys(claims):
            if (yield from solver.is_possible(claim ^ 1)):
                raise InternalError(f"an invariant {complaint}")
            solver.require(claim)
