"""Some edges of the product: their components, paths and best cycles."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import compress, repeat
from math import lcm
from operator import add, mul

from quaksmt import kernel
from quaksmt.graph.best import Run
from quaksmt.model.work import checkpoint
from quaksmt.subjects.expressions.runs import Runs

Walk = tuple[int, ...]
"""Edges of the product, each of which starts where the last one ends."""


class Subgraph:
    def __init__(self, runs: Runs, edges: Sequence[int]) -> None:
        self.runs, self.edges = runs, edges
        self._scaled: dict[int, tuple[list[int], int]] = {}

    @cached_property
    def types(self) -> list[int]:
        return list(dict.fromkeys(map(self.runs.type.__getitem__, self.edges)))

    def ranks(self, quantity: int) -> list[int]:
        """The rank of each of the `types`."""
        return list(map(self.runs.ranks[quantity].__getitem__, self.types))

    def where(self, keeps_type: Callable[[int], bool]) -> "Subgraph":
        kept = set(filter(keeps_type, self.types))
        types = map(self.runs.type.__getitem__, self.edges)
        return Subgraph(self.runs, list(compress(self.edges, map(kept.__contains__, types))))

    def components(self) -> list["Subgraph"]:
        """The strongly connected ones that have an edge."""
        if not self.edges:
            return []
        component = kernel.components(self._graph)
        _, _, sources, targets = self._graph.columns()
        inside: dict[int, list[int]] = {}
        for edge, source, target in zip(self.edges, sources, targets, strict=True):
            if component[source] == component[target]:
                checkpoint()
                inside.setdefault(component[source], []).append(edge)
        return [Subgraph(self.runs, edges) for edges in inside.values()]

    def path(self, start: int, is_last: Callable[[int], bool]) -> Walk:
        """A shortest walk from the state `start` whose last edge passes the test. There must be one."""
        target, source = self.runs.target, self.runs.source
        states, entry = [start], {start: -1}
        for state in states:
            checkpoint()
            for edge in self._leaving.get(state, ()):
                if is_last(edge):
                    backwards = [edge]
                    while source[backwards[-1]] != start:
                        backwards.append(entry[source[backwards[-1]]])
                    return tuple(reversed(backwards))
                if entry.setdefault(target[edge], edge) == edge:
                    states.append(target[edge])
        raise AssertionError("no edge that can be reached passes the test")

    def path_to(self, start: int, ends: Iterable[int]) -> Walk:
        """A shortest walk from `start` to one of the states `ends`."""
        goals = set(ends)
        return () if start in goals else self.path(start, lambda edge: self.runs.target[edge] in goals)

    def path_to_type(self, start: int, types: set[int]) -> Walk:
        return self.path(start, lambda edge: self.runs.type[edge] in types)

    def dearest(self, prices: Mapping[int, Fraction]) -> tuple[Walk, "Subgraph"]:
        """In a component, by Howard's algorithm: a cycle whose means, each times its price, have the greatest
        sum, and edges whose cycles are exactly those that do."""
        earnings = self._earnings(prices)
        # The floor is below every mean, so that the rank of a tight edge differs from the others'.
        increasing = [min(earnings) - 1, *sorted(set(earnings))]
        rank = dict(zip(increasing, range(len(increasing)), strict=True))
        _, graded = kernel.tight_edges(self._graph.reranked([rank[e] for e in earnings]), increasing)
        run = Run.of(kernel.BestRuns(graded).run(kernel.Basic.LIM_INF, 1))
        assert run is not None
        places, is_tight, _, _ = graded.columns()
        cycle = tuple(map(self.edges.__getitem__, run.loop.label))
        return cycle, Subgraph(self.runs, list(map(self.edges.__getitem__, compress(places, is_tight))))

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
    def _graph(self) -> kernel.Graph:
        """On states of its own. A label is a place in `edges`, and a rank is one in `types`."""
        runs = self.runs
        sources, targets, types = (
            list(map(column.__getitem__, self.edges)) for column in (runs.source, runs.target, runs.type)
        )
        state, rank = _numbers(sources + targets), _numbers(self.types)
        return kernel.Graph(
            len(state),
            len(self.edges),
            range(len(self.edges)),
            list(map(rank.__getitem__, types)),
            list(map(state.__getitem__, sources)),
            list(map(state.__getitem__, targets)),
        )

    @cached_property
    def _leaving(self) -> dict[int, list[int]]:
        leaving: dict[int, list[int]] = {}
        for edge in self.edges:
            checkpoint()
            leaving.setdefault(self.runs.source[edge], []).append(edge)
        return leaving


def _numbers(items: Iterable[int]) -> dict[int, int]:
    checkpoint()
    distinct = dict.fromkeys(items)
    return dict(zip(distinct, range(len(distinct)), strict=True))
