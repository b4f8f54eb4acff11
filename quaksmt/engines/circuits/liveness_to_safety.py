"""Liveness as safety (Biere, Artho and Schuppan, FMICS 2002). See encodings/liveness.md."""

from quaksmt.encodings.systems.plain_safety import with_lasso_detector
from quaksmt.engines.circuits import tuning
from quaksmt.engines.circuits.ic3 import Ic3
from quaksmt.engines.circuits.invariants import Invariant, check_invariant
from quaksmt.engines.circuits.simplification import Simplification
from quaksmt.engines.scheduling import Priority
from quaksmt.model.circuits.circuit import Circuit, Trace
from quaksmt.model.work import Work


def by_safety(circuit: Circuit, simplification: Simplification) -> Work[Trace | Invariant]:
    """Find a path with a fair cycle on it, or a checked invariant by which no path has one."""
    compared = simplification.apply(circuit)[0].latches
    monitored, closes = with_lasso_detector(circuit._replace(fairness=()), circuit.fairness, compared)
    smaller, (target,) = simplification.apply(monitored, [closes])
    answer = yield from Ic3(tuning.IC3_VARIANTS[0], Priority.LATER).reach(smaller, target)
    if isinstance(answer, Trace):
        return simplification.restored(answer)
    invariant = simplification.restored_invariant(answer, monitored, closes)
    yield from check_invariant(invariant)
    return invariant
