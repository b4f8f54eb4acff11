"""The best accepting runs. `kernel/fair/` says how they are found, and what a marked graph is.

Under a basic value function some accepting lasso is among the best runs. An average can come as close as it
likes to any cycle of a fair component, and reach it by leaving that cycle more and more rarely. A discounted
sum hardly depends on the far future, so its supremum is that of all runs through useful states; no accepting
run need reach it.
"""

from abc import ABC, abstractmethod
from array import array
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from math import inf
from typing import TYPE_CHECKING, NamedTuple

from quaksmt import kernel
from quaksmt.graph.discounted import BestSums
from quaksmt.graph.levels import tight_edges
from quaksmt.graph.sums import run_value
from quaksmt.model.automaton import Automaton
from quaksmt.model.numbers import Value
from quaksmt.model.value_function import ValueFunction
from quaksmt.model.weights import Weights

if TYPE_CHECKING:
    _Column = array[int]
else:
    _Column = array  # Python 3.11 takes no subscript here, and a quoted one would slow every start.

_LONGEST_LOOP = 1_000


class Edges(NamedTuple):
    """A finite path in a marked graph, as columns. A label is twice the automaton's, plus the mark."""

    label: _Column
    rank: _Column
    source: _Column
    target: _Column

    def then(self, other: "Edges") -> "Edges":
        return Edges(*(mine + theirs for mine, theirs in zip(self, other, strict=True)))

    def times(self, count: int) -> "Edges":
        return Edges(*(column * count for column in self))


class FairRun(NamedTuple):
    """The stem, then the loop for ever. If the loop has no mark, a detour now and then has."""

    stem: Edges
    loop: Edges
    detour: Edges

    @property
    def is_accepting(self) -> bool:
        """Do the edges fit together from state 0, and is one that recurs marked?"""
        stem, loop, detour = self
        sources, targets = (
            stem.source + loop.source + detour.source,
            stem.target + loop.target + detour.target,
        )
        is_closed = loop.source[0] == loop.target[-1] == targets[-1]
        fits = sources[0] == 0 and sources[1:] == targets[:-1] and is_closed
        return fits and any(label % 2 for label in {*loop.label, *detour.label})

    @staticmethod
    def at(graph: kernel.Graph, places: Sequence[Sequence[int]]) -> "FairRun":
        return FairRun(*(Edges(*kernel.columns_at(graph, part)) for part in places))


class FairBest(ABC):
    """The supremum of the accepting runs from every state of a marked graph."""

    def __init__(self, graph: kernel.Graph, weights: Weights, value_function: ValueFunction) -> None:
        self.graph, self.weights, self.value_function = graph, weights, value_function
        self.fairness = kernel.Fairness(graph)

    @abstractmethod
    def value(self, state: int) -> Value:
        """-inf if no run from `state` accepts."""

    @abstractmethod
    def run(self) -> FairRun | None:
        """An accepting run from state 0 that has its value, if there is one. It is a lasso if any is."""

    def run_above(self, bound: Fraction) -> FairRun:
        """An accepting run from state 0 whose value is above `bound`, which must be below the supremum."""
        run = self.run()
        assert run is not None
        return run

    def some_run(self) -> FairRun | None:
        """An accepting lasso from state 0, of whatever value."""
        return _accepting_lasso(self.graph)


class FairRanks(FairBest):
    @cached_property
    def _kind(self) -> kernel.Basic:
        return kernel.Basic[self.value_function.kind.name]

    @cached_property
    def _rank(self) -> Sequence[int]:
        return self.fairness.best(self._kind)

    def value(self, state: int) -> Value:
        return self.weights[self._rank[state]] if self._rank[state] >= 0 else -inf

    def run(self) -> FairRun | None:
        places = self.fairness.run(self._kind, self._rank[0])
        return places and FairRun.at(self.graph, places)


class FairMeans(FairBest):
    """`graded` has the same edges. Those that are tight in a fair component have the rank of its greatest
    mean among the `levels`, and the others rank 0."""

    def __init__(self, graph: kernel.Graph, weights: Weights, value_function: ValueFunction) -> None:
        super().__init__(graph, weights, value_function)
        self.levels, self.graded = tight_edges(self.fairness.recurring(), weights)
        self._tight = kernel.Fairness(self.graded)
        self.level = self._tight.best(kernel.Basic.LIM_SUP)

    def value(self, state: int) -> Value:
        return self.levels[self.level[state]] if self.level[state] >= 0 else -inf

    def run(self) -> FairRun | None:
        places = self._tight.run_with_detour(self.level[0])
        return places and FairRun.at(self.graph, places)

    def run_above(self, bound: Fraction) -> FairRun:
        """A lasso that takes the loop just often enough to pay for the detour, unless that is very often."""
        stem, loop, detour = run = super().run_above(bound)
        gain, loss = (sum(self.weights[rank] - bound for rank in part.rank) for part in (loop, detour))
        turns = max(-loss // gain + 1, 1)
        if turns * len(loop.rank) > max(_LONGEST_LOOP, len(loop.rank)):
            return run
        return FairRun(stem, loop.times(turns).then(detour), detour.times(0))


class FairSums(FairBest):
    def __init__(self, graph: kernel.Graph, weights: Weights, value_function: ValueFunction) -> None:
        super().__init__(graph, weights, value_function)
        self.sums = BestSums(self.fairness.useful(), weights, value_function.discount)

    def value(self, state: int) -> Value:
        return self.sums.value(state) if self.fairness.is_useful(state) else -inf

    @cached_property
    def optimal(self) -> kernel.Graph:
        """The edges that lose nothing. A run has the supremum exactly when it keeps to them."""
        columns = kernel.columns_at(self.sums.graph, array("i", self.sums.optimal_edges()))
        return kernel.Graph(self.graph.states, self.sums.graph.labels, *columns)

    def run(self) -> FairRun | None:
        return _accepting_lasso(self.optimal)

    def run_above(self, bound: Fraction) -> FairRun:
        """Keep to a best run for longer and longer, and only then make for a mark."""
        if run := self.run():
            return run
        stem, loop = (Edges(*kernel.columns_at(self.sums.graph, part)) for part in self.sums.path(0))
        rest = _accepting_lasso(self.graph, loop.source[0])
        assert rest is not None
        turns = 0
        while True:
            run = rest._replace(stem=stem.then(loop.times(turns)).then(rest.stem))
            if run_value(list(run.stem.rank), list(run.loop.rank), self.weights, self.value_function) > bound:
                return run
            turns = 2 * turns + 1


def _accepting_lasso(graph: kernel.Graph, start: int = 0) -> FairRun | None:
    if start == 0:
        places = kernel.Fairness(graph).run(kernel.Basic.LIM_SUP, 0)
        return places and FairRun.at(graph, places)

    def swapped(label: _Column, rank: _Column, *ends: _Column) -> Edges:
        swap = {0: start, start: 0}
        return Edges(label, rank, *(array("i", map(swap.get, states, states)) for states in ends))

    run = _accepting_lasso(kernel.Graph(graph.states, graph.labels, *swapped(*graph.columns())))
    return run and FairRun(*(swapped(*part) for part in run))


def fair_runs(automaton: Automaton) -> FairBest:
    """For an automaton with acceptance. States are those of `automaton.marked`."""
    graph, _, weights, _ = automaton.marked
    return best_fair_runs(graph, weights, automaton.value_function)


def best_fair_runs(graph: kernel.Graph, weights: Weights, value_function: ValueFunction) -> FairBest:
    """For a marked graph in which every state has an edge."""
    if value_function.is_basic:
        return FairRanks(graph, weights, value_function)
    return (FairMeans if value_function.is_average else FairSums)(graph, weights, value_function)


def marked_labels(labels: Sequence[int]) -> list[int]:
    """What these labels of an automaton become in its marked graph."""
    return [2 * label + mark for label in labels for mark in (0, 1)]
