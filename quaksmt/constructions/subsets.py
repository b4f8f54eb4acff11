"""The safety closure made deterministic, on the fly."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from quaksmt.kernel import Graph


class Subset(NamedTuple):
    """All that matters to the closure about the runs on a prefix. Levels are those of `BestLevels`."""

    level: int
    """The best value that a continuation can still have."""
    assured: int
    """The closure of no continuation is below this."""
    states: frozenset[int]
    """The current states that promise more."""


class Subsets:
    """The labels of `graph` are disjoint and cover all letters; `level` is the best value from each state."""

    def __init__(self, graph: Graph, level: Sequence[int]) -> None:
        self._graph, self._level = graph, level
        self._steady = _steady_states(graph, level)
        self._successors: dict[Subset, tuple[dict[int, Subset], Subset]] = {}
        self.initial = self._subset([0], 0)

    def after(self, subset: Subset, label: int) -> Subset:
        if subset not in self._successors:
            targets = defaultdict(list)
            for state in subset.states:
                for read, _, target, _ in self._graph.out(state):
                    targets[read].append(target)
            by_label = {read: self._subset(states, subset.assured) for read, states in targets.items()}
            self._successors[subset] = by_label, self._subset([], subset.assured)
        by_label, otherwise = self._successors[subset]
        return by_label.get(label, otherwise)

    def _subset(self, states: Sequence[int], assured: int) -> Subset:
        level = self._level
        assured = max([assured, *(level[state] for state in states if self._steady[state])])
        promising = frozenset(state for state in states if level[state] > assured)
        return Subset(max(map(level.__getitem__, promising), default=assured), assured, promising)


def _steady_states(graph: Graph, level: Sequence[int]) -> list[bool]:
    """The greatest set of states that can answer every letter within the set, and at their own level."""
    ways: Counter[tuple[int, int]] = Counter()
    into = defaultdict(list)
    for label, _, source, target in zip(*graph.columns(), strict=True):
        if level[source] == level[target]:
            ways[source, label] += 1
            into[target].append((source, label))
    answered = Counter(source for source, _ in ways)
    steady = [answered[state] == graph.labels for state in range(graph.states)]
    lost = [state for state in range(graph.states) if not steady[state]]
    while lost:
        for source, label in into[lost.pop()]:
            ways[source, label] -= 1
            if steady[source] and not ways[source, label]:
                steady[source] = False
                lost.append(source)
    return steady
