"""The kernel's ranking of waits, on circuits. See encodings/waits.md."""

from functools import cached_property
from itertools import pairwise

from quaksmt import kernel
from quaksmt.engines.circuits import tuning
from quaksmt.engines.circuits.goals import DelayGoal, Query
from quaksmt.engines.circuits.ic3 import allowed_policy, as_trace, clauses_excluding, latch_columns
from quaksmt.engines.circuits.invariants import Invariant, check_invariant
from quaksmt.engines.circuits.simplification import Simplification
from quaksmt.engines.scheduling import CoreRequest, Priority, beside
from quaksmt.model.circuits.aig import FALSE
from quaksmt.model.circuits.circuit import Trace
from quaksmt.model.work import Work, checkpoint


class WaitProver:
    """Bounds the length of a wait. It keeps its lemmas from one query to the next."""

    def __init__(self, goal: DelayGoal, simplification: Simplification) -> None:
        self._goal, self._simplification = goal, simplification

    def takes(self, query: Query) -> bool:
        weight = self._goal.weight
        return (
            query.wait is not None
            and weight.low >= 0
            and max(query.wait, weight.high) <= tuning.LONGEST_RANKED_WAIT
            and self._goal.counter.adds_listed_gains(query.wait)
        )

    def reach(self, query: Query) -> Work[Trace | Invariant | None]:
        """Find a path to the target of a query that it `takes`, or a checked invariant, or give up."""
        assert query.wait is not None
        yield 50 + 10 * len(self._goal.circuit.latches)
        job = self._kernel.find_wait(self._goal.counter.level_of(query.wait))
        status = yield from beside(job, CoreRequest(Priority.SECOND), after=tuning.WORK_BEFORE_OWN_CORE)
        if status is kernel.Status.GAVE_UP:
            return None
        if status is kernel.Status.REFUTED:
            return self._simplification.restored(as_trace(*self._kernel.path()))
        invariant = self._invariant(query)
        yield from check_invariant(invariant)
        return invariant

    @cached_property
    def _kernel(self) -> kernel.WaitRanking:
        aig, gains = self._goal.circuit.aig, self._goal.counter.gains()
        waiting = [
            aig.all([self._goal.waits, reached, exceeded ^ 1])
            for reached, exceeded in pairwise([*gains.values(), FALSE])
        ]
        circuit, waiting = self._simplification.apply(self._goal.circuit, waiting)
        circuit = circuit._replace(fairness=()).cone(waiting)
        policy = allowed_policy(kernel.CtgPolicy.WHEN_STUCK)
        latches, nexts, resets = latch_columns(circuit.latches)
        return kernel.WaitRanking(
            policy, aig, latches, nexts, resets, circuit.constraints, list(gains), waiting
        )

    def _invariant(self, query: Query) -> Invariant:
        """Each lemma holds while the query's counter is at its rank or above."""
        assert query.target is not None
        assert query.wait is not None
        aig, has_waited = query.circuit.aig, self._goal.counter.levels(query.wait)
        literals = [*self._simplification.facts(aig), *map(aig.implies, has_waited[2:], has_waited[1:])]
        for rank, cube in self._kernel.lemmas():
            checkpoint()
            if rank < len(has_waited):
                literals.append(aig.implies(has_waited[rank], *clauses_excluding(aig, [cube])))
        return Invariant(query.circuit._replace(fairness=()), query.target, tuple(literals))
