"""Liveness as safety (Biere, Artho and Schuppan, FMICS 2002). See encodings/liveness.md."""

from quaksmt.engines.circuits import tuning
from quaksmt.engines.circuits.ic3 import Ic3
from quaksmt.engines.circuits.invariants import Invariant, check_invariant
from quaksmt.engines.circuits.simplification import Simplification
from quaksmt.engines.scheduling import Priority
from quaksmt.model.circuits.circuit import Circuit, Latch, Trace
from quaksmt.model.work import Work, checkpoint


def by_safety(circuit: Circuit, simplification: Simplification) -> Work[Trace | Invariant]:
    """Find a path with a fair cycle on it, or a checked invariant by which no path has one."""
    compared = simplification.apply(circuit)[0].latches
    monitored, closes = _with_loop_monitor(circuit, list(compared))
    smaller, (target,) = simplification.apply(monitored, [closes])
    answer = yield from Ic3(tuning.IC3_VARIANTS[0], Priority.LATER).reach(smaller, target)
    if isinstance(answer, Trace):
        return simplification.restored(answer)
    invariant = simplification.restored_invariant(answer, monitored, closes)
    yield from check_invariant(invariant)
    return invariant


def _with_loop_monitor(circuit: Circuit, compared: list[int]) -> tuple[Circuit, int]:
    """Add a monitor that copies these latches in a step which an input picks. Its literal is true when they
    have those values again, and every fairness literal has been seen since."""
    aig, was_copied = circuit.aig, circuit.aig.variable()
    is_copied = aig.either(was_copied, aig.variable())
    monitor, conditions = {was_copied: Latch(is_copied)}, [was_copied]
    for literal in circuit.fairness:
        was_seen = aig.variable()
        monitor[was_seen] = Latch(aig.either(was_seen, aig.both(is_copied, literal)))
        conditions.append(was_seen)
    for latch in compared:
        checkpoint()
        copy = aig.variable()
        monitor[copy] = Latch(aig.select(was_copied, copy, latch))
        conditions.append(aig.agree(latch, copy))
    return circuit._replace(fairness=()).extended(monitor), aig.all(conditions)
