"""The engine `symbolic` for circuits: every query is reduced to safety. See encodings/goals.md."""

from itertools import count

from quaksmt.encodings.systems.counters import Counter
from quaksmt.engines.circuits.climbing import next_aim, while_aimed_at
from quaksmt.engines.circuits.goals import Query
from quaksmt.engines.circuits.safety import SafetyProver
from quaksmt.engines.circuits.step_graph import StepGraph
from quaksmt.engines.scheduling import race, reporting
from quaksmt.model.circuits.circuit import Circuit, Latch, Trace
from quaksmt.model.work import Work

SYMBOLIC = "symbolic"


class Symbolic:
    """IC3, with every query reduced to it. It finds executions, and proves bounds."""

    def __init__(self, found: StepGraph, solver: str | None) -> None:
        self._found, self._solver = found, solver
        self._provers: dict[object, SafetyProver] = {}
        self._latest = SafetyProver(solver)

    def search(self) -> Work[None]:
        return reporting(self._climb(), SYMBOLIC, lambda: f"{self._latest.progress}, {self._found.bounds}")

    def _climb(self) -> Work[None]:
        found = self._found
        try:
            while not found.bounds.is_settled:
                threshold = next_aim(found)
                if (
                    yield from while_aimed_at(
                        threshold, found, self._refute_all(found.goal.queries(threshold))
                    )
                ):
                    found.bounds.exclude(threshold, SYMBOLIC)
        finally:
            for prover in self._provers.values():
                prover.close()

    def _refute_all(self, queries: list[Query]) -> Work[bool]:
        """True if none has an answer. If one has, the bounds have risen by the time that this ends."""
        for place, query in enumerate(queries):
            if not query.is_implied and not (yield from self._refute(place, query)):
                return False
        return True

    def _refute(self, place: int, query: Query) -> Work[bool]:
        if query.gain is not None:
            return (yield from self._bound_credit(query))
        if query.target is not None:
            if (yield from self._is_unreachable(place, query.circuit, query.target)):
                return True
            if query.is_finite:
                return False
        return (yield from self._has_no_execution(place, query.as_fairness()))

    def _bound_credit(self, query: Query) -> Work[bool]:
        """No mean is above the price if a sum of the gains that never falls below 0 stays bounded. A long
        path on which it grows has a better cycle, and that ends this search. But if that cycle need not be
        part of an execution, the sum may also overflow, as long as no execution has it do so for ever."""
        ways = [(1, self._with_growing_credit(query, may_overflow=False))]
        ways += (
            []
            if query.circuit.always_continues
            else [(2, self._with_growing_credit(query, may_overflow=True))]
        )
        return bool((yield from race(*ways)))

    def _with_growing_credit(self, query: Query, *, may_overflow: bool) -> Work[bool]:
        assert query.gain is not None
        weight, factor, price = query.gain
        counter = Counter(query.circuit, weight, factor=factor, price=price, counts=query.circuit.lasting)
        height = factor * weight.high - price + 1
        while height > 1:
            circuit, overflows = counter.reaching(height, restarts=may_overflow)
            if may_overflow:
                is_bounded = yield from self._has_no_execution(
                    "credit", circuit.extended(fairness=[overflows])
                )
            else:
                is_bounded = yield from self._is_unreachable("credit", circuit, overflows)
            height = 0 if is_bounded else 2 * height
        return True

    def _has_no_execution(self, key: object, circuit: Circuit) -> Work[bool]:
        """By k-liveness (Claessen and Sörensson, FMCAD 2012): no path meets all fairness literals more than k
        times. A path that comes round to a state, with all of them between, shows an execution."""
        counted, is_round = circuit.with_rounds(circuit.fairness)
        aig = circuit.aig
        for _ in count():
            if (trace := (yield from self._reach((key, "rounds"), counted, is_round))) is None:
                return True
            yield self._found.add(trace, SYMBOLIC)
            if self._found.bounds.is_settled or circuit.has_fair_cycle_on(trace):
                return False
            has_been = aig.variable()
            counted = counted.extended({has_been: Latch(aig.either(has_been, is_round))})
            is_round = aig.both(has_been, is_round)
        raise AssertionError

    def _is_unreachable(self, key: object, circuit: Circuit, target: int) -> Work[bool]:
        if (trace := (yield from self._reach(key, circuit, target))) is not None:
            yield self._found.add(trace, SYMBOLIC)
        return trace is None

    def _reach(self, key: object, circuit: Circuit, target: int) -> Work[Trace | None]:
        """Questions with the same `key` may share lemmas."""
        self._latest = self._provers.setdefault(key, SafetyProver(self._solver))
        answer = yield from self._latest.reach(circuit, target)
        return answer if isinstance(answer, Trace) else None
