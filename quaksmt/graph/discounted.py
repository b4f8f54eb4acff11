"""Best runs under a discounted sum, by policy iteration.

The kernel rules out every edge that is provably worse than another. Among the few that remain, exact policy
iteration decides. An exact value has as many digits as its run has steps, so it is computed only on demand.
"""

from array import array
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from math import inf

from quaksmt import kernel
from quaksmt.graph.best import Best, Path, Run
from quaksmt.graph.sums import PartialSum, summable
from quaksmt.model.numbers import Value
from quaksmt.model.value_function import ValueFunction
from quaksmt.model.weights import Weights
from quaksmt.model.work import checkpoint

_STEPS_COMPARED = 8


class BestSums(Best):
    """A best run can leave each state by one fixed edge, its `choice`, which is a place in `edges`.

    Only a sweep that switches nothing ends the iteration, and in that one nothing remembered is stale.
    """

    def __init__(
        self, graph: kernel.Graph, weights: Weights, function: ValueFunction, factors: Sequence[Fraction] = ()
    ) -> None:
        """`factors` has one for each label, if they differ. The sink must then be a state."""
        super().__init__(kernel.BestRuns(graph).useful() if graph.rejects else graph, weights, function)
        self.edges = Path(*self.graph.columns(), self.graph.marks())
        self._label, _, self._source, self._target, _ = self.edges
        self._factors = [*factors, function.usual_factor] if factors else None
        self._terms, self._unit = summable(weights)
        self._known: dict[int, Fraction] = {}
        self._tied: set[frozenset[int]] = set()
        distinct = sorted({*factors, function.usual_factor})
        self._step = self._steps(distinct)
        self._by_step = self.graph.with_ranks(self._step) if factors else self.graph
        self.choice, alternatives = self._shortlist(distinct)
        # Successors come first where they can, so that one sweep carries a gain a long way.
        component = kernel.components(self.graph)
        self._alternatives = sorted(alternatives, key=lambda edge: (component[self._source[edge]], -edge))
        while self._alternatives and self._improve():
            self._known.clear()
            self._tied.clear()

    def value(self, state: int) -> Value:
        return (
            -inf if self.graph.rejects and not self.runs.is_useful(state) else self._value(state) / self._unit
        )

    def optimal_edges(self) -> Iterator[int]:
        """Every edge that begins a best run from its source."""
        yield from self.choice
        yield from (edge for edge in self._alternatives if self._compare(edge) == 0)

    @cached_property
    def optimal(self) -> kernel.Graph:
        """The graph of the edges that lose nothing, for Büchi acceptance. A run has the supremum if it keeps
        to them."""
        return kernel.Graph(self.graph.states, self.graph.labels, *self.edges.at(list(self.optimal_edges())))

    def chosen_run(self) -> Run:
        """A best run from state 0, which need not accept."""
        taken, state = dict[int, int](), 0
        while state not in taken:
            taken[state] = self.choice[state]
            state = self._target[taken[state]]
        edges, start = list(taken.values()), list(taken).index(state)
        return Run(self.edges.at(edges[:start]), self.edges.at(edges[start:]), self.edges.at([]))

    def run(self) -> Run | None:
        return Run.of(kernel.BestRuns(self.optimal).some_run(0)) if self.graph.rejects else self.chosen_run()

    def run_above(self, bound: Fraction) -> Run:
        """Keep to a best run for longer and longer, and only then make for a mark."""
        if run := self.run():
            return run
        stem, loop, _ = self.chosen_run()
        rest, enough = self.some_run(loop.source[0]), 0

        def after(turns: int) -> Run:
            assert rest is not None
            return rest._replace(stem=stem.then(loop.times(turns)).then(rest.stem))

        while self.value_of(after(enough)) <= bound:
            enough = 2 * enough + 1
        # The fewest turns, or a caller who asks for ever better runs would get ones that double in length.
        return after(bisect_right(range(enough), bound, key=lambda turns: self.value_of(after(turns))))

    def value_of(self, run: Run) -> Fraction:
        once, turn = (self._stretch(part.rank, part.label) for part in run[:2])
        return once.before(turn.for_ever()) / self._unit

    def _stretch(self, ranks: Sequence[int], labels: Sequence[int]) -> PartialSum:
        factors = self._factors and list(map(self._factors.__getitem__, labels))
        return PartialSum.of(
            list(map(self._terms.__getitem__, ranks)), factors or self.value_function.usual_factor
        )

    def _factor(self, edge: int) -> Fraction:
        return self._factors[self._label[edge]] if self._factors else self.value_function.usual_factor

    def _steps(self, distinct: list[Fraction]) -> Sequence[int]:
        """Edges of equal factor and weight make the same *step*, numbered by factor and then by rank."""
        if self._factors is None:
            return self.edges.rank
        first = [distinct.index(factor) * len(self._terms) for factor in self._factors]
        return array("i", map(int.__add__, map(first.__getitem__, self._label), self.edges.rank))

    def _shortlist(self, distinct: list[Fraction]) -> "tuple[array[int], array[int]]":
        """The kernel takes all values scaled to lie between 0 and 1."""
        low, high = self.value_function.bounds(Fraction(self._terms[0]), Fraction(self._terms[-1]))
        rewards, discounts = list[int](), list[int]()
        for factor in distinct:
            c, d = (low * (1 - factor)).as_integer_ratio()
            a, b = (kernel.FIXED_ONE / (high - low or Fraction(1)) / d).as_integer_ratio()
            rewards += [(term * d - c) * a // b for term in self._terms]
            discounts += [kernel.FIXED_ONE * factor.numerator // factor.denominator] * len(self._terms)
        return kernel.shortlist(self._by_step, rewards, discounts)

    def _improve(self) -> bool:
        """Switch to each edge that gains. Known values may then lag behind the policy's, but never lead."""
        self._alike = kernel.alike(self._by_step, self.choice)
        improved = False
        for index, edge in enumerate(self._alternatives):
            if self._compare(edge) > 0:
                state = self._source[edge]
                self._known[state] = self._through(edge)
                self._alternatives[index], self.choice[state] = self.choice[state], edge
                improved = True
        return improved

    def _compare(self, edge: int) -> int:
        """Positive if `edge` is better than the choice of its source, and 0 if it is as good."""
        checkpoint()
        chosen = self.choice[self._source[edge]]
        if self._target[edge] == self._target[chosen] and self._factor(edge) == self._factor(chosen):
            return self._step[edge] - self._step[chosen]
        alike = self._alike[self._target[edge]] == self._alike[self._target[chosen]]
        if alike and self._step[edge] == self._step[chosen]:
            return 0
        if not self._look_alike(edge, chosen):
            offer, standing = self._through(edge), self._through(chosen)
            if offer != standing:
                return 1 if offer > standing else -1
        if self._step[edge] == self._step[chosen]:
            self._tied.add(frozenset((self._target[edge], self._target[chosen])))
        return 0

    def _look_alike(self, one: int, other: int) -> bool:
        """Do the runs by two edges weigh the same until they soon meet or tie? That takes no long numbers."""
        for _ in range(_STEPS_COMPARED):
            if self._step[one] != self._step[other]:
                break
            targets = frozenset((self._target[one], self._target[other]))
            if len(targets) == 1 or targets in self._tied:
                return True
            one, other = map(self.choice.__getitem__, targets)
        return False

    def _through(self, edge: int) -> Fraction:
        return self._terms[self.edges.rank[edge]] + self._factor(edge) * self._value(self._target[edge])

    def _value(self, state: int) -> Fraction:
        known = self._known
        if state in known:
            return known[state]
        taken: dict[int, int] = {}
        while state not in known and state not in taken:
            taken[state] = self.choice[state]
            state = self._target[taken[state]]
        states, end = list(taken), len(taken)
        ranks, labels = (
            [column[edge] for edge in taken.values()] for column in (self.edges.rank, self._label)
        )
        if state not in known:
            end = states.index(state)
            known[state] = self._stretch(ranks[end:], labels[end:]).for_ever()
        value = known[state]
        # Remembering every value on the way would take quadratic room; halving keeps later walks short.
        while end:
            start = end // 2
            value = known[states[start]] = self._stretch(ranks[start:end], labels[start:end]).before(value)
            end = start
        return value
