"""k-liveness (Claessen and Sörensson, FMCAD 2012), which bounds the rounds. See encodings/liveness.md."""

from collections.abc import Callable

from quaksmt.engines.circuits import tuning
from quaksmt.engines.circuits.invariants import Invariant
from quaksmt.engines.circuits.rounds import RoundCounter
from quaksmt.engines.circuits.safety import SafetyProver
from quaksmt.model.circuits.circuit import Circuit, Trace
from quaksmt.model.work import Work


def by_k_liveness(
    circuit: Circuit, prover: SafetyProver, note_path: Callable[[Trace], int]
) -> Work[Trace | Invariant]:
    """Ask for ever more rounds, until that is proved impossible or a path has a fair cycle.

    `note_path` is told of every other path, and returns the work that it spent.
    """
    counter, rounds = RoundCounter(circuit), 0
    while True:
        answer = yield from prover.reach(*counter.exceeding(rounds))
        if isinstance(answer, Invariant) or circuit.has_fair_cycle_on(answer):
            return answer
        yield note_path(answer)
        rounds += 1 + int(rounds * tuning.ROUNDS_GROWTH)
