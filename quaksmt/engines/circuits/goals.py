"""What the searches maximise over the executions of a circuit, and what to ask a solver for a better one.

They only ever look for a top value. The bottom value is minus the top value of the negated goal. See
encodings/goals.md.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from math import ceil, floor, inf
from typing import NamedTuple

from quaksmt import kernel
from quaksmt.encodings.systems.counters import Counter
from quaksmt.engines.search import Threshold
from quaksmt.graph.delays import longest_delay, shortest_delay
from quaksmt.graph.top import best_runs, best_word
from quaksmt.model.alphabet import numbered
from quaksmt.model.circuits.aig import TRUE
from quaksmt.model.circuits.circuit import Circuit, Latch
from quaksmt.model.circuits.integer import Integer
from quaksmt.model.growing import Word
from quaksmt.model.numbers import Value, finite
from quaksmt.model.systems.delays import Moment, longest
from quaksmt.model.systems.term_encoder import EncodedTerm
from quaksmt.model.value_function import SUP, Kind, ValueFunction
from quaksmt.model.weights import rank_weights


class Query(NamedTuple):
    """Has the circuit an execution in which `target` is true at some step?"""

    circuit: Circuit
    target: int | None = None
    """None if any execution will do, and a path that only begins one will not."""
    gain: tuple[Integer, int, int] | None = None
    """A weight, a factor and a price: the mean of factor · weight must also be above the price."""
    is_implied: bool = False
    """Has it no answer if the other queries have none? It may still have a shorter one."""
    wait: int | None = None
    """If this is given, the target is first true when the counter of a delay comes to this height."""

    @property
    def is_finite(self) -> bool:
        """Does a path to the target settle it?"""
        return self.target is not None and self.circuit.always_continues

    def as_fairness(self) -> Circuit:
        """The circuit that has just those executions, whatever their gain."""
        if self.target is None or self.target == TRUE:
            return self.circuit
        circuit, was_met = self.circuit.with_flag(self.target)
        return circuit.extended(fairness=[was_met])


class Goal(ABC):
    def __init__(
        self, circuit: Circuit, weight: EncodedTerm, signals: Sequence[int], shown: Sequence[int]
    ) -> None:
        self.weight, self.denominator, _ = weight
        self.watched = [*signals, *self.weight.terms]
        """All that the value depends on."""
        self.circuit = circuit.cone([*self.watched, *shown, circuit.lasting])
        self.is_average = False

    def moment(self, values: Sequence[bool]) -> Moment:
        """From the values of `watched` in one step."""
        weights = values[len(values) - len(self.weight.terms) :]
        total = sum(
            factor for factor, is_true in zip(self.weight.terms.values(), weights, strict=True) if is_true
        )
        is_request, is_grant = values[: len(values) - len(weights)] or (False, False)
        return Moment(is_request, is_grant, Fraction(self.weight.constant + total, self.denominator))

    def _least_clearing(self, threshold: Threshold) -> int:
        """In the units of `weight`."""
        height = finite(threshold.value) * self.denominator
        return floor(height) + 1 if threshold.is_strict else ceil(height)

    @property
    @abstractmethod
    def ceiling(self) -> Value: ...

    @abstractmethod
    def queries(self, threshold: Threshold) -> list[Query]:
        """An execution clears the threshold exactly if one of these has an answer."""

    @abstractmethod
    def best_in(
        self, graph: kernel.Graph, moments: Sequence[Moment], threshold: Threshold | None
    ) -> tuple[Value, Word | None]:
        """The best value in a graph of some steps, and a word of its labels' numbers."""

    def secured_by(self, path: Sequence[Moment]) -> Value:
        """What every execution that begins with `path` is worth at least."""
        return -inf


class MeasureGoal(Goal):
    """The value function of the steps' weights."""

    def __init__(
        self, circuit: Circuit, weight: EncodedTerm, function: ValueFunction, shown: Sequence[int] = ()
    ) -> None:
        super().__init__(circuit, weight, [], shown)
        self.function, self.is_average = function, function.is_average
        self._has_settled, self._settles = circuit.aig.variable(), circuit.aig.variable()

    @property
    def ceiling(self) -> Value:
        return self.function.bounds(
            *(Fraction(end, self.denominator) for end in (self.weight.low, self.weight.high))
        )[1]

    def queries(self, threshold: Threshold) -> list[Query]:
        circuit, aig = self.circuit, self.circuit.aig
        if threshold.value == -inf:
            return [Query(circuit, TRUE if self.function == SUP else None)]
        if self.is_average:
            assert threshold.is_strict
            price, factor = (finite(threshold.value) * self.denominator).as_integer_ratio()
            return [Query(circuit, gain=(self.weight, factor, price))]
        is_high = self.weight.at_least(self._least_clearing(threshold))
        match self.function.kind:
            case Kind.SUP:
                return [Query(circuit, is_high)]
            case Kind.INF:
                return [Query(circuit.extended(constraints=[is_high]))]
            case Kind.LIM_SUP:
                return [Query(circuit.extended(fairness=[is_high]))]
        assert self.function.kind is Kind.LIM_INF
        is_late = aig.either(self._has_settled, self._settles)
        return [
            Query(
                circuit.extended(
                    {self._has_settled: Latch(is_late)}, [aig.implies(is_late, is_high)], [is_late]
                )
            )
        ]

    def best_in(
        self, graph: kernel.Graph, moments: Sequence[Moment], threshold: Threshold | None
    ) -> tuple[Value, Word | None]:
        weights, ranks = rank_weights([finite(moment.weight).as_integer_ratio() for moment in moments])
        best = best_runs(graph.ranked_by_label(ranks), weights, self.function)
        return best_word(best, numbered(len(moments)), threshold.value if threshold else inf)

    def secured_by(self, path: Sequence[Moment]) -> Value:
        return max(moment.weight for moment in path) if self.function == SUP else -inf


class DelayGoal(Goal):
    """The longest delay of a request. It is 0 without one, and ∞ if one is never granted."""

    def __init__(
        self, circuit: Circuit, weight: EncodedTerm, request: int, grant: int, shown: Sequence[int] = ()
    ) -> None:
        circuit, is_asked = circuit.with_flag(request, grant)
        self.waits = circuit.aig.both(is_asked, grant ^ 1)
        super().__init__(circuit, weight, [request, grant], [*shown, self.waits])
        self.counter = Counter(self.circuit, self.weight, counts=self.waits)
        aig, has_starved = circuit.aig, circuit.aig.variable()
        starves = aig.either(has_starved, aig.variable())
        starving = self.circuit.extended(
            {has_starved: Latch(starves)}, [aig.implies(starves, self.waits)], [starves]
        )
        self._starving = [Query(starving, is_implied=True)]
        if self.weight.low <= 0:
            # Only an endless wait that in the end weighs nothing can escape the counter.
            is_weightless = aig.implies(starves, self.weight.at_most(0))
            self._starving.append(Query(starving.extended(constraints=[is_weightless])))

    @property
    def ceiling(self) -> Value:
        return inf

    def queries(self, threshold: Threshold) -> list[Query]:
        if threshold.value == -inf or (height := self._least_clearing(threshold)) <= 0:
            return [Query(self.circuit, TRUE)]
        return [Query(*self.counter.reaching(height), wait=height), *self._starving]

    def best_in(
        self, graph: kernel.Graph, moments: Sequence[Moment], threshold: Threshold | None
    ) -> tuple[Value, Word | None]:
        return longest_delay(graph, moments, threshold.value if threshold else inf)

    def secured_by(self, path: Sequence[Moment]) -> Value:
        return longest(path)[0]


class Promptness(DelayGoal):
    """Minus the longest delay."""

    @property
    def ceiling(self) -> Value:
        return Fraction(0)

    def queries(self, threshold: Threshold) -> list[Query]:
        circuit = self.circuit
        if threshold.value > -inf:
            circuit, is_late = self.counter.reaching(1 - self._least_clearing(threshold))
            circuit = circuit.extended(constraints=[is_late ^ 1])
        return [Query(circuit.extended(fairness=[self.waits ^ 1]))]

    def best_in(
        self, graph: kernel.Graph, moments: Sequence[Moment], threshold: Threshold | None
    ) -> tuple[Value, Word | None]:
        delay, word = shortest_delay(graph, moments)
        return -delay, word

    def secured_by(self, path: Sequence[Moment]) -> Value:
        return -inf
