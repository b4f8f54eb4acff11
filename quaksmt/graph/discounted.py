"""Best runs under a discounted sum, by policy iteration.

The kernel rules out every edge that is provably worse than another. Among the few that remain, exact policy
iteration decides. An exact value has as many digits as its run has steps, so it is computed only on demand.
"""

from array import array
from collections.abc import Iterator
from fractions import Fraction

from quaksmt import kernel
from quaksmt.graph.best import Best
from quaksmt.graph.sums import Stretch, summable
from quaksmt.model.weights import Weights
from quaksmt.model.work import checkpoint

_GLANCE = 8


class BestSums(Best):
    """Only a sweep that switches nothing ends the iteration, and in that one nothing remembered is stale."""

    def __init__(self, graph: kernel.Graph, weights: Weights, discount: Fraction) -> None:
        super().__init__(graph, weights)
        self._discount = discount
        self._terms, self._unit = summable(weights)
        self._known: dict[int, Fraction] = {}
        self._tied: set[frozenset[int]] = set()
        self.choice, rivals = self._shortlist()
        # Successors come first where they can, so that one sweep carries a gain a long way.
        component = kernel.components(self.graph)
        self._rivals = sorted(rivals, key=lambda edge: (component[self.source[edge]], -edge))
        while self._rivals and self._improve():
            self._known.clear()
            self._tied.clear()

    def value(self, state: int) -> Fraction:
        return self._value(state) / self._unit

    def optimal_edges(self) -> Iterator[int]:
        """Every edge that begins a best run from its source."""
        yield from self.choice
        yield from (edge for edge in self._rivals if self._compare(edge) == 0)

    def _shortlist(self) -> "tuple[array[int], array[int]]":
        p, q = self._discount.as_integer_ratio()
        low, high = self._terms[0], self._terms[-1]
        gain, span = kernel.FIXED_ONE * (q - p), q * (high - low) or 1
        rewards = [(term - low) * gain // span for term in self._terms]
        return kernel.shortlist(self.graph, rewards, kernel.FIXED_ONE * p // q)

    def _improve(self) -> bool:
        """Switch to each rival that gains. Known values may then lag behind the policy's, but never lead."""
        self._alike = kernel.alike(self.graph, self.choice)
        improved = False
        for index, edge in enumerate(self._rivals):
            if self._compare(edge) > 0:
                state = self.source[edge]
                self._known[state] = self._through(edge)
                self._rivals[index], self.choice[state] = self.choice[state], edge
                improved = True
        return improved

    def _compare(self, edge: int) -> int:
        """Positive if `edge` is better than the choice of its source, and 0 if it is as good."""
        checkpoint()
        chosen = self.choice[self.source[edge]]
        if self.target[edge] == self.target[chosen]:
            return self.rank[edge] - self.rank[chosen]
        alike = self._alike[self.target[edge]] == self._alike[self.target[chosen]]
        if alike and self.rank[edge] == self.rank[chosen]:
            return 0
        if not self._look_alike(edge, chosen):
            offer, standing = self._through(edge), self._through(chosen)
            if offer != standing:
                return 1 if offer > standing else -1
        if self.rank[edge] == self.rank[chosen]:
            self._tied.add(frozenset((self.target[edge], self.target[chosen])))
        return 0

    def _look_alike(self, one: int, other: int) -> bool:
        """Do the runs by two edges weigh the same until they soon meet or tie? That takes no long numbers."""
        for _ in range(_GLANCE):
            if self.rank[one] != self.rank[other]:
                break
            targets = frozenset((self.target[one], self.target[other]))
            if len(targets) == 1 or targets in self._tied:
                return True
            one, other = map(self.choice.__getitem__, targets)
        return False

    def _through(self, edge: int) -> Fraction:
        return self._terms[self.rank[edge]] + self._discount * self._value(self.target[edge])

    def _value(self, state: int) -> Fraction:
        known = self._known
        if state in known:
            return known[state]
        steps: dict[int, int | Fraction] = {}
        while state not in known and state not in steps:
            edge = self.choice[state]
            steps[state] = self._terms[self.rank[edge]]
            state = self.target[edge]
        states, terms = list(steps), list(steps.values())
        end = len(states)
        if state not in known:
            end = states.index(state)
            known[state] = Stretch.of(terms[end:], self._discount).for_ever()
        value = known[state]
        # Remembering every value on the way would take quadratic room; halving keeps later walks short.
        while end:
            start = end // 2
            value = known[states[start]] = Stretch.of(terms[start:end], self._discount).before(value)
            end = start
        return value
