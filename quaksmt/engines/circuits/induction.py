"""k-induction (Sheeran, Singh and Stålmarck, FMCAD 2000). See encodings/induction.md."""

from collections.abc import Callable, Sequence
from itertools import islice

from quaksmt.encodings.systems.unrolling import Unrolling
from quaksmt.engines.circuits import tuning
from quaksmt.engines.circuits.invariants import Invariant
from quaksmt.engines.circuits.solver import CircuitSolver
from quaksmt.model.circuits.aig import TRUE
from quaksmt.model.circuits.circuit import Circuit, Latch, Trace
from quaksmt.model.work import Work


def by_induction(
    circuit: Circuit, target: int, solver: str | None, ruled_out: Callable[[], int]
) -> Work[Trace | Invariant | None]:
    """Prove the target unreachable, or find a path to it in the base case, or give up.

    Other searches have shown that no path of `ruled_out()` steps or fewer ends in the target.
    """
    if (depth := (yield from _inductive_depth(circuit, target, solver))) is None:
        return None
    if depth > ruled_out():
        path = yield from _shortest_path(circuit.cone([target]), target, solver, ruled_out, depth)
        if path is not None:
            return path
    return _with_history(circuit, target, depth)


def _inductive_depth(circuit: Circuit, target: int, solver: str | None) -> Work[int | None]:
    """Find a k such that no k steps without the target, from any state at all, lead to a step with it."""
    latches = {name: Latch(latch.next, None) for name, latch in circuit.cone([target]).latches.items()}
    unrolling, next_try = Unrolling(), 0
    with CircuitSolver(unrolling.aig, solver) as sat:
        for depth, frame in enumerate(unrolling.frames(circuit._replace(latches=latches), [target])):
            yield 20 + frame.work
            sat.require(frame.is_path)
            if depth == next_try:
                if not (yield from sat.is_possible(frame.watched[0])):
                    return depth
                # What is k-inductive is so for every greater k too.
                next_try += 1 + int(depth * tuning.INDUCTION_GROWTH)
            if depth >= tuning.DEEPEST_INDUCTION or unrolling.aig.nodes > tuning.MOST_INDUCTION_GATES:
                break
            sat.require(frame.watched[0] ^ 1)
    return None


def _shortest_path(
    circuit: Circuit, target: int, solver: str | None, ruled_out: Callable[[], int], longest: int
) -> Work[Trace | None]:
    """Decide the base case: find a path of at most `longest` steps that ends in the target."""
    unrolling = Unrolling()
    with CircuitSolver(unrolling.aig, solver) as sat:
        for length, frame in enumerate(islice(unrolling.frames(circuit, [target]), longest), 1):
            yield 20 + frame.work
            sat.require(frame.is_path)
            if length > ruled_out():
                if (yield from sat.is_possible(frame.watched[0])):
                    return unrolling.trace(length, sat.values)
                sat.require(frame.watched[0] ^ 1)
    return None


def _with_history(circuit: Circuit, target: int, depth: int) -> Invariant:
    """Turn a proof by k-induction into an inductive invariant (Yu, Biere and Heljanko, CAV 2021).

    New latches record the last k - 1 steps. The invariant says that these were steps of the circuit without
    the target, and that they began in an initial state if there were fewer.
    """
    aig, cone = circuit.aig, circuit.cone([target])
    netlist, count = cone.netlist([aig.all(cone.constraints), target]), len(cone.latches)
    history: dict[int, Latch] = {}
    claims = []

    def delayed(literal: int) -> int:
        latch = aig.variable()
        history[latch] = Latch(literal)
        return latch

    def is_initial(variables: Sequence[int]) -> list[int]:
        resets = zip(variables, (latch.reset for latch in cone.latches.values()), strict=False)
        return [variable ^ (not reset) for variable, reset in resets if reset is not None]

    later: Sequence[int] = netlist.variables
    has_later = TRUE
    for _ in range(depth - 1):
        earlier, has_earlier = list(map(delayed, later)), delayed(has_later)
        *nexts, is_allowed, is_target = netlist.instantiate(aig, earlier)
        was_first = aig.both(has_later, has_earlier ^ 1)
        claims += [aig.implies(was_first, literal) for literal in is_initial(later)]
        facts = [has_later, is_allowed, is_target ^ 1, *map(aig.agree, nexts, later[:count])]
        claims += [aig.implies(has_earlier, literal) for literal in facts]
        later, has_later = earlier, has_earlier
    claims.append(target ^ 1)
    return Invariant(circuit.extended(history), target, tuple(claims))
