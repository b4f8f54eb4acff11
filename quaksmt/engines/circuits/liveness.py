"""Has a circuit an execution, which meets each fairness literal for ever? See encodings/liveness.md."""

from collections.abc import Callable

from quaksmt.engines.circuits import tuning
from quaksmt.engines.circuits.invariants import Invariant
from quaksmt.engines.circuits.k_liveness import by_k_liveness
from quaksmt.engines.circuits.rlive import by_rlive
from quaksmt.engines.circuits.safety import SafetyProver, first_answer
from quaksmt.engines.circuits.techniques import Technique, is_on
from quaksmt.model.circuits.circuit import Circuit, Trace
from quaksmt.model.work import Work


def find_execution(
    circuit: Circuit, prover: SafetyProver, note_path: Callable[[Trace], int] = lambda _: 0
) -> Work[Trace | Invariant]:
    """Find a path with a fair cycle on it, or a checked invariant by which every path has few rounds.

    `note_path` is told of the paths that turn up on the way, and returns the work that it spent.
    """
    searches: list[tuple[int, Work[Trace | Invariant | None]]] = []
    if is_on(Technique.K_LIVENESS):
        searches.append((tuning.K_LIVENESS_HANDICAP, by_k_liveness(circuit, prover, note_path)))
    if is_on(Technique.RLIVE):
        searches.append((tuning.RLIVE_HANDICAP, by_rlive(circuit, prover.simplification)))
    return first_answer(searches)
