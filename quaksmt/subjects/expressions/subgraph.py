"""Some edges of the product: their components, paths and best cycles."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import repeat
from math import lcm
from operator import add, mul

from quaksmt import kernel
from quaksmt.graph.best import Run
from quaksmt.subjects.expressions.runs import Runs

Walk = tuple[int, ...]
"""Edges of the product, each of which starts where the last one ends."""


class Subgraph:
    def __init__(self, runs: Runs, edges: Sequence[int]) -> None:
        self.runs, self.edges = runs, edges
        self._scaled: dict[int, tuple[list[int], int]] = {}

    @staticmethod
    def whole(runs: Runs) -> "Subgraph":
        return Subgraph(runs, range(runs.graph.edges))

    @cached_property
    def types(self) -> Sequence[int]:
        return self._part.ranks if self.edges else ()

    def ranks(self, quantity: int) -> list[int]:
        """The rank of each of the `types`."""
        return list(map(self.runs.ranks[quantity].__getitem__, self.types))

    def where(self, keeps_type: Callable[[int], bool]) -> "Subgraph":
        is_kept = [int(keeps_type(type)) for type in self.types]
        return Subgraph(self.runs, kernel.labels_by_rank(self._part.graph, is_kept) if self.edges else ())

    def components(self) -> list["Subgraph"]:
        """The strongly connected ones that have an edge."""
        parts = self._part.components() if self.edges else ()
        return [self if len(edges) == len(self.edges) else Subgraph(self.runs, edges) for edges in parts]

    def path_to(self, start: int, ends: Iterable[int]) -> Walk:
        """A shortest walk from `start` to one of the states `ends`. There must be one."""
        goals = list(ends)
        return () if start in goals else self._walk(start, goals, [])

    def path_to_type(self, start: int, types: set[int]) -> Walk:
        return self._walk(start, [], list(types))

    def _walk(self, start: int, ends: Sequence[int], types: Sequence[int]) -> Walk:
        walk = tuple(self._part.walk(start, ends, types))
        assert walk
        return walk

    def dearest(self, prices: Mapping[int, Fraction]) -> tuple[Walk, "Subgraph"]:
        """Find a cycle of this component whose means, each times its price, have the greatest sum, and edges
        whose cycles are exactly those that do. This is Howard's algorithm."""
        earnings = self._earnings(prices)
        # The floor is below every mean, so that the rank of a tight edge differs from the others'.
        increasing = [min(earnings) - 1, *sorted(set(earnings))]
        rank = dict(zip(increasing, range(len(increasing)), strict=True))
        _, graded = kernel.tight_edges(self._part.graph.reranked([rank[e] for e in earnings]), increasing)
        run = Run.of(kernel.BestRuns(graded).run(kernel.Basic.LIM_INF, 1))
        assert run is not None
        return tuple(run.loop.label), Subgraph(self.runs, kernel.labels_by_rank(graded, [0, 1]))

    def _earnings(self, prices: Mapping[int, Fraction]) -> list[int]:
        """For each of the `types`, its priced weights, in a unit that makes them whole."""
        for q in prices.keys() - self._scaled.keys():
            weights = self.runs.weights[q]
            used = {rank: weights[rank].as_integer_ratio() for rank in set(self.ranks(q))}
            unit = lcm(*{denominator for _, denominator in used.values()})
            self._scaled[q] = [used[rank][0] * (unit // used[rank][1]) for rank in self.ranks(q)], unit
        factors = {q: price / self._scaled[q][1] for q, price in prices.items() if price}
        common = lcm(*(factor.denominator for factor in factors.values()))
        earnings = [0] * len(self.types)
        for q, factor in factors.items():
            earnings = list(map(add, earnings, map(mul, self._scaled[q][0], repeat(int(factor * common)))))
        return earnings

    @cached_property
    def _part(self) -> kernel.Subgraph:
        return (
            self.runs.whole if isinstance(self.edges, range) else kernel.Subgraph(self.runs.graph, self.edges)
        )
