"""The kernel's ranking of waits, on circuits. See encodings/waits.md."""

from functools import cached_property

from quaksmt import kernel
from quaksmt.engines.circuits import tuning
from quaksmt.engines.circuits.goals import DelayGoal, Query
from quaksmt.engines.circuits.ic3 import allowed_policy, as_trace, clauses_excluding, latch_columns
from quaksmt.engines.circuits.invariants import Invariant, check_invariant
from quaksmt.engines.circuits.simplification import Simplification
from quaksmt.engines.scheduling import CoreRequest, Priority, beside
from quaksmt.model.circuits.circuit import Trace
from quaksmt.model.work import Work, checkpoint


class WaitProver:
    """Bounds the steps of a wait. It keeps its lemmas from one query to the next."""

    def __init__(self, goal: DelayGoal, simplification: Simplification) -> None:
        self._goal, self._simplification = goal, simplification

    def reach(self, query: Query) -> Work[Trace | Invariant]:
        """Find a path to the target of a query that has `waiting_steps`, or a checked invariant."""
        assert query.waiting_steps is not None
        yield 50 + 10 * len(self._goal.circuit.latches)
        job = self._kernel.find_wait(query.waiting_steps)
        status = yield from beside(job, CoreRequest(Priority.SECOND), after=tuning.WORK_BEFORE_OWN_CORE)
        if status is kernel.Status.REFUTED:
            return self._simplification.restored(as_trace(*self._kernel.path()))
        invariant = self._invariant(query)
        yield from check_invariant(invariant)
        return invariant

    @cached_property
    def _kernel(self) -> kernel.WaitRanking:
        circuit, (waits,) = self._simplification.apply(self._goal.circuit, [self._goal.waits])
        circuit = circuit._replace(fairness=()).cone([waits])
        policy = allowed_policy(kernel.CtgPolicy.WHEN_STUCK)
        latches, nexts, resets = latch_columns(circuit.latches)
        return kernel.WaitRanking(policy, circuit.aig, latches, nexts, resets, circuit.constraints, waits)

    def _invariant(self, query: Query) -> Invariant:
        """Each lemma holds while the query's counter is at its rank or above."""
        assert query.target is not None
        assert query.waiting_steps is not None
        aig, has_waited = query.circuit.aig, self._goal.has_waited(query.waiting_steps)
        literals = [*self._simplification.facts(aig), *map(aig.implies, has_waited[2:], has_waited[1:])]
        for rank, cube in self._kernel.lemmas():
            checkpoint()
            if rank < len(has_waited):
                literals.append(aig.implies(has_waited[rank], *clauses_excluding(aig, [cube])))
        return Invariant(query.circuit._replace(fairness=()), query.target, tuple(literals))
