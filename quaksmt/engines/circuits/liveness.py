"""Has a circuit an execution, which meets each fairness literal for ever? See encodings/liveness.md."""

from collections.abc import Callable

from quaksmt.engines.circuits import tuning
from quaksmt.engines.circuits.invariants import Invariant
from quaksmt.engines.circuits.k_liveness import by_k_liveness
from quaksmt.engines.circuits.liveness_to_safety import by_safety
from quaksmt.engines.circuits.rlive import by_rlive
from quaksmt.engines.circuits.safety import SafetyProver, first_answer
from quaksmt.engines.circuits.stabilising import stabilised
from quaksmt.engines.circuits.techniques import Technique, is_eager, is_on
from quaksmt.engines.scheduling import within
from quaksmt.model.circuits.circuit import Circuit, Trace
from quaksmt.model.work import Work


def find_execution(
    circuit: Circuit, prover: SafetyProver, note_path: Callable[[Trace], int] = lambda _: 0
) -> Work[Trace | Invariant]:
    """Find a path with a fair cycle on it, or a checked invariant that rules one out.

    `note_path` is told of the paths that turn up on the way, and returns the work that it spent.
    """
    if is_on(Technique.STABILISING):
        patience = 0 if is_eager() else tuning.WORK_BEFORE_STABILISING
        if patience and (answer := (yield from within(patience, _race(circuit, prover, note_path)))):
            return answer
        circuit = yield from stabilised(circuit)
    return (yield from _race(circuit, prover, note_path))


def _race(
    circuit: Circuit, prover: SafetyProver, note_path: Callable[[Trace], int]
) -> Work[Trace | Invariant]:
    searches: list[tuple[int, Work[Trace | Invariant | None]]] = []
    if is_on(Technique.K_LIVENESS):
        searches.append((tuning.K_LIVENESS_HANDICAP, by_k_liveness(circuit, prover, note_path)))
    if is_on(Technique.RLIVE):
        searches.append((tuning.RLIVE_HANDICAP, by_rlive(circuit, prover.simplification)))
    if is_on(Technique.LIVENESS_TO_SAFETY):
        searches.append((tuning.LIVENESS_TO_SAFETY_HANDICAP, by_safety(circuit, prover.simplification)))
    return first_answer(searches)
