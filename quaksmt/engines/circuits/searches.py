"""The engines `sat` and `symbolic` for circuits. Each raises the threshold past every execution that anyone
finds."""

from collections.abc import Iterator
from itertools import count, islice

from quaksmt.encodings.systems.counters import Counter
from quaksmt.encodings.systems.unrolling import Unrolling
from quaksmt.engines.circuits.goals import Query
from quaksmt.engines.circuits.harvest import Harvest
from quaksmt.engines.circuits.ic3 import Ic3
from quaksmt.engines.circuits.invariants import check_invariant
from quaksmt.engines.circuits.oracle import Oracle
from quaksmt.engines.scheduling import race, reporting
from quaksmt.engines.search import Threshold
from quaksmt.model.circuits.circuit import Circuit, Latch, Trace
from quaksmt.model.errors import InternalError
from quaksmt.model.work import Steps, Work

SAT, SYMBOLIC = "sat", "symbolic"


def _aim(harvest: Harvest) -> Threshold:
    """That a mean stays under a threshold is shown by a height that it does not exceed."""
    threshold = harvest.bounds.threshold
    if threshold is None or (harvest.goal.is_average and not threshold.is_strict):
        return Threshold(harvest.bounds.lower, is_strict=True)
    return threshold


def _while_aimed_at(threshold: Threshold, harvest: Harvest, work: Work[bool]) -> Work[bool]:
    """The result of `work`; False once it has been overtaken."""
    with Steps(work) as steps:
        for spent in steps:
            yield spent
            if _aim(harvest) != threshold or harvest.bounds.is_settled:
                return False
    return steps.result


class Bounded:
    """Paths and lassos of growing length. It finds executions, and proves nothing."""

    def __init__(self, harvest: Harvest, solver: str | None, longest: int | None) -> None:
        self._harvest, self._solver, self._longest = harvest, solver, longest
        self._unrolling = Unrolling()
        self._length = 1

    def search(self) -> Work[None]:
        return reporting(self._climb(), SAT, lambda: f"length {self._length}, {self._harvest.bounds}")

    def _climb(self) -> Work[None]:
        harvest, has_ended = self._harvest, False
        with Oracle(self._unrolling.aig, self._solver) as oracle:
            while not has_ended and not harvest.bounds.is_settled:
                threshold = _aim(harvest)
                has_ended = yield from _while_aimed_at(
                    threshold, harvest, self._deepen(oracle, harvest.goal.queries(threshold))
                )
        harvest.bounds.reasons += [f"no better execution has up to {self._longest} steps"] * has_ended

    def _deepen(self, oracle: Oracle, queries: list[Query]) -> Work[bool]:
        """Has it come to the greatest length? What is shorter than `_length` has missed a lower threshold."""
        formulas = zip(*(unrolled(self._unrolling, query) for query in queries), strict=True)
        for length, literals in islice(enumerate(formulas, 1), self._longest):
            yield 20 + sum(len(query.circuit.latches) for query in queries)
            for literal in literals if length >= self._length else ():
                self._length = length
                if (yield from oracle.is_possible(literal)):
                    lower = self._harvest.bounds.lower
                    yield self._harvest.take(self._unrolling.trace(length, oracle.values), SAT)
                    if self._harvest.bounds.lower == lower and not self._harvest.bounds.is_settled:
                        raise InternalError("an execution from the bounded search is no better than the last")
                    return False
        return True


def unrolled(unrolling: Unrolling, query: Query) -> Iterator[int]:
    """For each length, whether the query has an answer that long."""
    if query.is_finite:
        assert query.target is not None
        return unrolling.paths(query.circuit, query.target)
    gain = query.gain and query.gain[0] * query.gain[1] - query.gain[2]
    return unrolling.lassos(query.as_fairness(), gain)


class Symbolic:
    """IC3, with every query reduced to it. It finds executions, and proves bounds."""

    def __init__(self, harvest: Harvest, solver: str | None) -> None:
        self._harvest, self._solver = harvest, solver
        self._provers: dict[object, Ic3] = {}
        self._latest = Ic3(solver)

    def search(self) -> Work[None]:
        return reporting(
            self._climb(), SYMBOLIC, lambda: f"frame {self._latest.frames.depth}, {self._harvest.bounds}"
        )

    def _climb(self) -> Work[None]:
        harvest = self._harvest
        try:
            while not harvest.bounds.is_settled:
                threshold = _aim(harvest)
                if (
                    yield from _while_aimed_at(
                        threshold, harvest, self._refute_all(harvest.goal.queries(threshold))
                    )
                ):
                    harvest.bounds.exclude(threshold, SYMBOLIC)
        finally:
            for prover in self._provers.values():
                prover.frames.release()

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
            yield self._harvest.take(trace, SYMBOLIC)
            if self._harvest.bounds.is_settled or circuit.has_fair_cycle_on(trace):
                return False
            has_been = aig.variable()
            counted = counted.extended({has_been: Latch(aig.either(has_been, is_round))})
            is_round = aig.both(has_been, is_round)
        raise AssertionError

    def _is_unreachable(self, key: object, circuit: Circuit, target: int) -> Work[bool]:
        if (trace := (yield from self._reach(key, circuit, target))) is not None:
            yield self._harvest.take(trace, SYMBOLIC)
        return trace is None

    def _reach(self, key: object, circuit: Circuit, target: int) -> Work[Trace | None]:
        """Questions with the same `key` may share lemmas."""
        self._latest = self._provers.setdefault(key, Ic3(self._solver))
        return reach(self._latest, circuit, target)


def reach(prover: Ic3, circuit: Circuit, target: int) -> Work[Trace | None]:
    """A path whose last step is a target; or None, once an invariant that excludes one has been checked."""
    if (trace := (yield from prover.reach(circuit, target))) is None:
        yield from check_invariant(*prover.frames.invariant(), target)
    return trace
