"""A live automaton C with A = min(closure of A, C).

C may exceed A only on words where A meets its closure, and must reach the top value after every prefix. So
each run of A is paired with the deterministic closure, and an edge is *lifted* to the top value when it earns
all that the closure still promises. After any prefix, the best continuation ends in such edges. Lifting each
component's best cycle without asking the closure would be smaller, and wrong.
"""

from collections.abc import Iterator
from typing import NamedTuple

from quaksmt.constructions.alignment import constant
from quaksmt.constructions.classes import over_classes
from quaksmt.constructions.closure import TopValues, is_own_closure
from quaksmt.constructions.subsets import Subset, Subsets
from quaksmt.graph.top import top
from quaksmt.model.automaton import Automaton, from_tables
from quaksmt.model.numbers import finite
from quaksmt.model.reachability import reachable_graph
from quaksmt.model.tables import Tables
from quaksmt.model.weights import rank_weights


def live_part(automaton: Automaton) -> Automaton:
    """The live automaton whose minimum with the safety closure is `automaton`. It may be exponentially
    larger, since the closure is made deterministic."""
    if is_own_closure(automaton.value_function):
        return _constant_top(automaton)
    top_values = TopValues(*over_classes(automaton))
    product = _LiftedProduct(top_values)
    if product.is_live_already:
        return top_values.automaton
    return product.explore()


def _constant_top(automaton: Automaton) -> Automaton:
    """The automaton that gives every word the top value. Under Inf it keeps the floor, so that a format that
    holds `automaton` holds it too."""
    live = constant(finite(top(automaton).upper), automaton._tables.alphabet, automaton.value_function)
    if automaton.value_function.is_discounted:
        return live
    graph, alphabet, level, names = live._tables
    weights, (_, top_rank) = rank_weights([automaton._tables.weights.ratios[0], *level.ratios])
    graph = graph.reranked([top_rank])
    return from_tables(Tables(graph, alphabet, weights, names), automaton.value_function)


class _LiftedState(NamedTuple):
    state: int
    subset: Subset | None = None
    """None once the run is outdone for good, so that the closure no longer matters to it."""
    committed: bool = False
    """Whether the run has promised to take lifted edges only."""


_DOOMED = _LiftedState(-1)
"""The closure has fallen to the floor, and A with it. From here every word gets the top value."""


class _LiftedProduct:
    def __init__(self, top_values: TopValues) -> None:
        self._automaton, self._best = top_values.automaton, top_values.best
        graph, _, weights, _ = self._automaton._tables
        self._subsets = Subsets(graph, self._best.level)
        top_value = finite(self._best.value(0)).as_integer_ratio()
        self._weights, self._new_rank = rank_weights([*weights.ratios, top_value])
        self._top_rank, self._top_level = self._new_rank[-1], self._best.level[0]
        self.is_live_already = self._subsets.initial.assured == self._top_level

    def explore(self) -> Automaton:
        alphabet = self._automaton._tables.alphabet
        graph, _ = reachable_graph(_LiftedState(0, self._subsets.initial), self._edges, len(alphabet))
        names = tuple(f"q{state}" for state in range(graph.states))
        return from_tables(Tables(graph, alphabet, self._weights, names), self._automaton.value_function)

    def _edges(self, pair: _LiftedState) -> Iterator[tuple[int, int, _LiftedState, int]]:
        """The label, rank, target and mark of each edge from `pair`."""
        if pair != _DOOMED:
            yield from self._steps(pair)
        for label in range(self._best.sink_label):
            if pair == _DOOMED or (pair.subset and self._subsets.after(pair.subset, label).level == 0):
                yield label, self._top_rank, _DOOMED, 0

    def _steps(self, pair: _LiftedState) -> Iterator[tuple[int, int, _LiftedState, int]]:
        best, (state, subset, committed) = self._best, pair
        for (label, rank, target, _), (_, earned, _, _) in zip(
            best.graph.out(state), best.graded.out(state), strict=True
        ):
            if best.level[target] == 0:
                continue  # The sink is as good.
            after = subset and self._subsets.after(subset, label)
            if after and best.level[target] < after.assured:
                after = None
            # At the top level, a run that earns what is promised needs no lift.
            lifted = after is not None and after.level <= earned and after.level < self._top_level
            # A few lifted edges would raise an average, so there a run must commit to them.
            commits = self._automaton.value_function.is_average
            if lifted:
                yield label, self._top_rank, _LiftedState(target, after, commits), 0
            if not committed and (commits or not lifted):
                yield label, self._new_rank[rank], _LiftedState(target, after), 0
