"""Carrying the invariant that a search has proved over to the circuit of a claim."""

from collections.abc import Sequence, Set

from quaksmt.engines.circuits.invariants import Invariant
from quaksmt.model.circuits.circuit import Circuit, Latch


def carried_over(proof: Invariant, system: Circuit, registers: Set[int]) -> Invariant | None:
    """The same invariant, of `system` with more latches; or None if it rests on other constraints.

    The search has encoded the system on its own. Encoding is repeatable, so the system's variables have the
    same numbers there, but for the registers of terms, which are recognised by their next values. All this is
    only a guess, which the comparison at the end confirms.
    """
    theirs, aig = proof.circuit, system.aig
    netlist = theirs.netlist([proof.target, *theirs.constraints, *proof.literals])
    renamed = _shared(theirs, netlist.variables, system, registers)
    renamed = {x: renamed.get(x) or aig.variable() for x in netlist.variables}
    by_definition = {latch: variable for variable, latch in system.latches.items() if variable in registers}
    while True:
        roots = netlist.instantiate(aig, list(renamed.values()))
        latches = {
            x: Latch(following, old.reset)
            for (x, old), following in zip(theirs.latches.items(), roots, strict=False)
        }
        twins = {
            x: by_definition[latch]
            for x, latch in latches.items()
            if renamed[x] not in system.latches and latch in by_definition
        }
        if not twins:
            break
        renamed |= twins
    target, *rest = roots[len(latches) :]
    constraints, literals = rest[: len(theirs.constraints)], rest[len(theirs.constraints) :]
    if not set(constraints) <= set(system.constraints):
        return None
    if any(system.latches.get(renamed[x], latch) != latch for x, latch in latches.items()):
        return None
    both = system._replace(fairness=()).extended({renamed[x]: latch for x, latch in latches.items()})
    return Invariant(both, target, tuple(literals))


def _shared(
    theirs: Circuit, their_variables: Sequence[int], system: Circuit, registers: Set[int]
) -> dict[int, int]:
    """For variables of the search's circuit, those of `system` that are likely to be the same."""
    variables = their_variables
    if theirs.aig is not system.aig:
        variables, _ = system.aig.cone([*system.latches, *system.nexts, *system.constraints], [], [])
    shared = {
        x: x for x in variables if x not in registers and (x in theirs.latches) == (x in system.latches)
    }
    # The bits of an index never change, so only their order tells them apart.
    frozen = [x for x, latch in theirs.latches.items() if latch == Latch(x, None) and x not in shared]
    own = [x for x, latch in system.latches.items() if latch == Latch(x, None) and x in registers]
    return shared | dict(zip(frozen, own, strict=False))
