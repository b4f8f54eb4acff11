"""The kernel's rlive, on circuits. See encodings/liveness.md, and kernel/ic3/rlive.hpp for the algorithm."""

from collections.abc import Sequence

from quaksmt import kernel
from quaksmt.engines.circuits import tuning
from quaksmt.engines.circuits.ic3 import allowed_policy, as_trace, clauses_excluding, latch_columns
from quaksmt.engines.circuits.invariants import Invariant, check_invariant
from quaksmt.engines.circuits.rounds import RoundCounter
from quaksmt.engines.circuits.simplification import Simplification
from quaksmt.engines.scheduling import CoreRequest, Priority, beside
from quaksmt.model.circuits.aig import FALSE
from quaksmt.model.circuits.circuit import Circuit, Latch, Trace
from quaksmt.model.work import Work


def by_rlive(circuit: Circuit, simplification: Simplification) -> Work[Trace | Invariant]:
    """Find a path that ends with a fair cycle, or a checked invariant that bounds the rounds of all paths."""
    counter, has_accepted = RoundCounter(circuit), circuit.aig.variable()
    smaller, (is_round,) = simplification.apply(counter.circuit, [counter.is_round])
    latches = {**smaller.latches, has_accepted: Latch(is_round)}
    policy = allowed_policy(kernel.CtgPolicy.WHEN_STUCK)
    search = kernel.Rlive(policy, circuit.aig, *latch_columns(latches), smaller.constraints, has_accepted)
    yield 50 + 10 * len(latches)
    status = yield from beside(
        search.find_lasso(), CoreRequest(Priority.LATER), after=tuning.WORK_BEFORE_OWN_CORE
    )
    if status is kernel.Status.REFUTED:
        return simplification.restored(as_trace(*search.path()))
    ranking = _ranking(counter, search.shoals())
    invariant = simplification.restored_invariant(ranking, ranking.circuit, ranking.target)
    yield from check_invariant(invariant)
    return invariant


def _ranking(counter: RoundCounter, shoals: Sequence[Sequence[Sequence[int]]]) -> Invariant:
    """Each round ends in an earlier shoal. So after k rounds, a path is in one of all but the last k."""
    circuit, target = counter.exceeding(len(shoals))
    aig, is_in_one = circuit.aig, [FALSE]
    for cubes in shoals:
        is_in_one.append(aig.either(is_in_one[-1], aig.all(clauses_excluding(aig, cubes))))
    return Invariant(circuit, target, tuple(map(aig.implies, reversed(counter.has_had), is_in_one)))
