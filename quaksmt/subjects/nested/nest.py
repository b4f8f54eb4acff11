"""A nested automaton as the kernel takes it, and the Büchi automata that the kernel makes of it."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from math import ceil, floor, gcd, inf, lcm

from quaksmt import kernel
from quaksmt.engines.search import Threshold
from quaksmt.model.alphabet import Letters
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.lasso import Lasso
from quaksmt.model.nested import NestedAutomaton
from quaksmt.model.nested_function import Inner
from quaksmt.model.numbers import Value, finite
from quaksmt.model.value_function import Kind
from quaksmt.model.weights import rank_weights
from quaksmt.model.work import report
from quaksmt.subjects.nested import tuning

NAME = "nested"

Counter = tuple[list[int], int, int, int]
"""Weights by rank; and the floor, goal and top of their sum. See `kernel/nested/bounds.hpp`."""

REACHING = {
    Kind.INF: kernel.Owing.ALL,
    Kind.SUP: kernel.Owing.ONE,
    Kind.LIM_INF: kernel.Owing.ALMOST_ALL,
    Kind.LIM_SUP: kernel.Owing.INFINITELY_MANY,
}
"""Which calls must reach a threshold for the outer value to."""

_LARGEST = 1 << 50


class Nest:
    def __init__(self, automaton: NestedAutomaton) -> None:
        self.automaton, self.function = automaton, automaton.value_function
        self.letters = Letters(automaton.alphabet)
        self._join_children()
        graph, alphabet, weights, _ = automaton.parent._tables
        place = {number: index for index, number in enumerate([0, *automaton.children])}
        graph = graph.relabelled(len(self.letters), self.letters.union(alphabet)[2])
        graph = graph.reranked([place.get(int(weight), 0) for weight in weights])
        self._label, self._child, sources, _ = graph.columns()
        self.kernel = self._under(graph, list(map(automaton._parts[0].is_final.__getitem__, sources)))

    def _join_children(self) -> None:
        children = self.automaton.children
        ratios = [ratio for child in children.values() for ratio in child._tables.weights.ratios]
        weights, new_rank = rank_weights(ratios or [(0, 1)])
        columns: list[list[int]] = [[], [], [], []]
        self._can_stop: list[bool] = []
        self._starts: list[int] = []
        for number, child in children.items():
            graph, alphabet, own, _ = child._tables
            graph = graph.relabelled(len(self.letters), self.letters.union(alphabet)[2]).reranked(
                new_rank[: len(own)]
            )
            new_rank, start = new_rank[len(own) :], len(self._can_stop)
            labels, ranks, *ends = graph.columns()
            for column, more in zip(
                columns, [labels, ranks, *(map(start.__add__, end) for end in ends)], strict=True
            ):
                column += more
            self._starts.append(start)
            self._can_stop += self.automaton._parts[number].is_final
        # A declared domain may add weights that no edge has.
        used = sorted(set(columns[1])) or [0]
        self.weights = [weights[rank] for rank in used] if columns[1] else [Fraction(0)]
        columns[1] = [bisect_left(used, rank) for rank in columns[1]]
        self._can_stop = self._can_stop or [False]
        self._children = kernel.Graph(len(self._can_stop), len(self.letters), *columns)

    def _under(self, parent: kernel.Graph, is_final: Sequence[int]) -> kernel.Nest:
        return kernel.Nest(
            parent, list(map(int, is_final)), self._children, list(map(int, self._can_stop)), self._starts
        )

    def under_moves(self, explored: kernel.Explored, places: Sequence[int]) -> kernel.Nest:
        """The same children, with these moves as the parent's steps."""
        steps = explored.steps(places)
        labels, children = ([column[step] for step in steps] for column in (self._label, self._child))
        parent = kernel.Graph(
            explored.states,
            len(self.letters),
            labels,
            children,
            explored.sources(places),
            explored.targets(places),
        )
        return self._under(parent, [flags & explored.ACCEPTING for flags in explored.flags(places)])

    # ---- the values of a call ----

    @cached_property
    def unit(self) -> int:
        """All values are multiples of its inverse."""
        return lcm(self.function.bound.denominator, *(weight.denominator for weight in self.weights))

    def scaled(self, value: Fraction) -> int:
        if abs(whole := ceil(value * self.unit)) > _LARGEST:
            raise UnsupportedError(
                "over one denominator, a weight or threshold passes the limit of 2^50; round them"
            )
        return whole

    @cached_property
    def integers(self) -> list[int]:
        return list(map(self.scaled, self.weights))

    @property
    def extremes(self) -> tuple[Value, Value]:
        """No call returns less, or more."""
        low, high = self.weights[0], self.weights[-1]
        if self.function.inner is Inner.SUM_B:
            bound = self.function.bound
            return (-bound if low < 0 else min(low, bound)), (bound if high > 0 else max(high, -bound))
        if self.function.has_finitely_many_values:
            return low, high
        return (-inf if low < 0 else low), (inf if high > 0 else high)

    def least_clearing(self, threshold: Threshold) -> Fraction:
        """A threshold that the same values of calls reach."""
        height = finite(threshold.value)
        return Fraction(floor(height * self.unit) + 1, self.unit) if threshold.is_strict else height

    def between(self, low: Fraction, high: Fraction) -> Fraction:
        """A value above `low` and at most `high` that halves those between."""
        if self.function.inner in (Inner.MIN, Inner.MAX):
            return self.weights[(bisect_right(self.weights, low) + bisect_right(self.weights, high)) // 2]
        return Fraction(floor((low + high) / 2 * self.unit) + 1, self.unit)

    def below(self, value: Fraction) -> Fraction:
        """The next value down."""
        if self.function.inner in (Inner.MIN, Inner.MAX):
            return self.weights[max(bisect_left(self.weights, value) - 1, 0)]
        return value - Fraction(1, self.unit)

    def values(self, low: Value, high: Value) -> list[Fraction] | None:
        """All that a call may return from `low` to `high`, in order; None if they are too many."""
        if self.function.inner in (Inner.MIN, Inner.MAX):
            return [weight for weight in self.weights if low <= weight <= high]
        step = Fraction(gcd(*self.integers) or 1, self.unit)
        if isinstance(low, float) or isinstance(high, float) or (high - low) / step > tuning.MAX_VALUES:
            return None
        return sorted({low, high, *(step * n for n in range(ceil(low / step), floor(high / step) + 1))})

    def _counter(self, threshold: Value) -> tuple[Counter, int]:
        """One that gets to its goal when a call returns `threshold` or more, and where it starts."""
        (low, high), inner = self.extremes, self.function.inner
        if threshold <= low or threshold > high:
            return ([-1] * len(self.weights), -1, 0, 1), int(threshold <= low)
        if inner is Inner.MAX:
            return ([int(weight >= threshold) for weight in self.weights], -1, 1, 1), 0
        if inner is Inner.MIN:
            return ([-(weight < threshold) for weight in self.weights], -1, 0, 1), 0
        goal, bound = self.scaled(finite(threshold)), self.scaled(self.function.bound)
        # A sum that can only rise is done at its goal, and one that can only fall is lost below it.
        floor_ = -1 if self.weights[0] >= 0 else goal - 1 if self.weights[-1] <= 0 else -bound - 1
        top = goal if self.weights[0] >= 0 else 1 if self.weights[-1] <= 0 else bound + 1
        return (self.integers, floor_, goal, top), 0

    # ---- automata and words ----

    def owing(
        self, owing: kernel.Owing, thresholds: Sequence[Value], *, keeps_letters: bool = False
    ) -> kernel.Obligations:
        """The obligations in which each call that owes chooses one of the increasing `thresholds`, whose
        place is the move's weight."""
        counters, starts = zip(*map(self._counter, thresholds), strict=True)
        return kernel.Obligations(self.kernel, owing, counters, list(enumerate(starts)), None, keeps_letters)

    def missing(self, owing: kernel.Owing, threshold: Fraction) -> kernel.Obligations:
        """The obligations in which each call that owes stops, but no run of it returns `threshold`."""
        (stopping, at_once), (reaching, start) = self._counter(-inf), self._counter(threshold)
        return kernel.Obligations(self.kernel, owing, [stopping, reaching], [(0, at_once)], (1, start), False)

    def labels(self, explored: kernel.Explored, places: Sequence[int]) -> list[int]:
        return list(map(self._label.__getitem__, explored.steps(places)))

    def spelled(self, explored: kernel.Explored, places: Sequence[int]) -> list[str]:
        return list(map(self.letters.spell, self.labels(explored, places)))

    def accepted(self, exploration: kernel.LazyBuchi, most_moves: float = inf) -> Lasso | None:
        """A word that it accepts, if one is found within so many moves."""
        words = (self.word_in(explored) for explored, _ in stages(exploration, most_moves))
        return next(filter(None, words), None)

    def word_in(self, explored: kernel.Explored) -> Lasso | None:
        lasso = explored.accepting_lasso()
        return lasso and Lasso(*(self.spelled(explored, part) for part in lasso)).shortest()

    def reaching(self, outer: Kind, threshold: Value, most_moves: float = inf) -> Lasso | None:
        return self.accepted(self.owing(REACHING[outer], [threshold]), most_moves)


def stages(exploration: kernel.LazyBuchi, most_moves: float = inf) -> Iterator[tuple[kernel.Explored, bool]]:
    """Parts of the automaton, each thrice the last, and whether one is whole."""
    moves, is_whole = 0, False
    while not is_whole and moves < most_moves:
        budget = max(2 * moves, tuning.FIRST_MOVES)
        is_whole, moves = exploration.explore(budget), moves + budget
        explored = exploration.explored()
        report(NAME, f"{explored.states} states")
        yield explored, is_whole


def whole(exploration: kernel.LazyBuchi) -> kernel.Explored:
    while not exploration.explore(100 * tuning.FIRST_MOVES):
        report(NAME, "listing all states")
    return exploration.explored()
