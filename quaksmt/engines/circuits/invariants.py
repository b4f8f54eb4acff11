"""Inductive invariants, and the check that each must pass before it becomes a verdict."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

from quaksmt.engines.circuits.solver import CircuitSolver
from quaksmt.model.circuits.aig import TRUE, Aig
from quaksmt.model.circuits.circuit import Circuit
from quaksmt.model.errors import InternalError
from quaksmt.model.work import Work, checkpoint

_CHECKING_SOLVER = "glucose4"
_Clause = tuple[int, ...]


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


class _StepLiterals(NamedTuple):
    """One step of the circuit, in the literals of the graph that the check builds."""

    is_allowed: int
    is_target: int
    claims: Sequence[_Clause]
    following: Sequence[int]


def check_invariant(invariant: Invariant) -> Work[None]:
    """Check the three conditions with a fresh solver and plain clauses, or raise `InternalError`."""
    circuit, aig = invariant.circuit.cone([invariant.target, *invariant.literals]), Aig()
    claims = [_as_clause(circuit.aig, literal) for literal in invariant.literals]
    members = list(dict.fromkeys(chain.from_iterable(claims)))
    netlist = circuit.netlist([circuit.aig.all(circuit.constraints), invariant.target, *members])

    def step_from(state: Sequence[int]) -> _StepLiterals:
        inputs = [aig.variable() for _ in netlist.variables[len(state) :]]
        values = netlist.instantiate(aig, [*state, *inputs])
        is_allowed, is_target, *images = values[len(state) :]
        image = dict(zip(members, images, strict=True)).__getitem__
        return _StepLiterals(
            is_allowed, is_target, [tuple(map(image, claim)) for claim in claims], values[: len(state)]
        )

    first = step_from(
        [aig.variable() if reset is None else int(reset) for _, reset in circuit.latches.values()]
    )
    now = step_from([aig.variable() for _ in circuit.latches])
    then = step_from(now.following)
    yield 50 + netlist.nodes // 5 + sum(map(len, claims))
    with _Premises(aig) as premises:
        premises.assume([(first.is_allowed,)])
        yield from premises.prove(first.claims, "does not hold at first")
    with _Premises(aig) as premises:
        premises.assume([(now.is_allowed,), *now.claims])
        yield from premises.prove([(now.is_target ^ 1,)], "allows the target")
        premises.assume([(then.is_allowed,)])
        yield from premises.prove(then.claims, "is not inductive")


def _as_clause(aig: Aig, literal: int) -> _Clause:
    """Split a disjunction into its members, since a solver needs no gates for a clause."""
    members, seen, waiting = [], set(), [literal]
    checkpoint()
    while waiting:
        if (member := waiting.pop()) in seen:
            continue
        seen.add(member)
        if member & 1 and (operands := aig.operands(member)):
            waiting += (operands[0] ^ 1, operands[1] ^ 1)
        else:
            members.append(member)
    return tuple(members)


class _Premises(CircuitSolver):
    """Clauses that are assumed or proved."""

    def __init__(self, aig: Aig) -> None:
        super().__init__(aig, _CHECKING_SOLVER, maps=False)
        self._known: set[frozenset[int]] = set()

    def assume(self, clauses: Iterable[_Clause]) -> None:
        for clause in clauses:
            self._known.add(frozenset(clause))
            self.require(*clause)

    def prove(self, clauses: Iterable[_Clause], complaint: str) -> Work[None]:
        for clause in clauses:
            if TRUE in clause or frozenset(clause) in self._known:
                continue
            if (yield from self.is_possible(*(member ^ 1 for member in clause))):
                raise InternalError(f"an invariant {complaint}")
            self.assume([clause])
