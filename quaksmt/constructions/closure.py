"""The safety closure: what a word is worth to an optimist who has seen any finite part of it."""

from array import array
from collections.abc import Sequence
from itertools import compress

from quaksmt.constructions.completion import fresh_names
from quaksmt.graph.levels import BestLevels
from quaksmt.kernel import Graph
from quaksmt.model.automaton import Automaton, from_tables
from quaksmt.model.value_function import LIM_INF, LIM_SUP, SUP, Kind, ValueFunction


def is_own_closure(value_function: ValueFunction) -> bool:
    """Does a word that falls short of a value always show it after finitely many letters?"""
    return value_function.kind in (Kind.INF, Kind.DSUM)


def closure(automaton: Automaton) -> Automaton:
    if is_own_closure(automaton.value_function):
        return automaton
    return TopValues(automaton).closure()


class TopValues:
    """The best value from each state, for a value function other than Inf and DSum.

    `automaton` has the given one's value on every word, and no finite prefix changes the value of its runs.
    """

    def __init__(self, automaton: Automaton) -> None:
        self.automaton = _as_lim_sup(automaton) if automaton.value_function == SUP else automaton
        graph, _, weights, _ = self.automaton._tables
        self.best = BestLevels(graph, weights, self.automaton.value_function)

    def closure(self) -> Automaton:
        """The safety closure, in which each edge weighs the best value from its target. So the weights of a
        run never rise, and it has the same value under Inf and under every limit."""
        best = self.best
        return self._weighing(array("i", map(best.level.__getitem__, best.graph.columns()[3])))

    def tight_part(self) -> Automaton:
        """A LimInf automaton that is nowhere above this average, and that agrees with it on every lasso where
        it meets its closure.

        There the best run ends in a cycle that no cycle of its component beats, and so in tight edges. Since
        basic automata that differ do so on a lasso, this part can stand in wherever the question is whether
        the average meets its closure, or its top value.
        """
        return self._weighing(self.best.graded.columns()[1]).with_value_function(LIM_INF)

    def _weighing(self, levels: Sequence[int]) -> Automaton:
        best, tables = self.best, self.automaton._tables
        labels, _, sources, targets = best.graph.columns()
        real = bytes(map(best.sink_label.__ne__, labels))
        columns = (array("i", compress(column, real)) for column in (labels, levels, sources, targets))
        graph = Graph(tables.graph.states, tables.graph.labels, *columns)
        return from_tables(tables._replace(graph=graph, weights=best.levels), self.automaton.value_function)


def _as_lim_sup(automaton: Automaton) -> Automaton:
    """A run may stop at any edge, and from then on repeat that edge's weight in a state made for it."""
    graph, alphabet, _, names = automaton._tables
    label, rank, source, target = graph.columns()
    keeper = {kept: graph.states + index for index, kept in enumerate(sorted(set(rank) - {0}))}
    above_floor = rank[:]
    target.extend(map(keeper.__getitem__, filter(None, above_floor)))
    for column in label, rank, source:
        column.extend(compress(column[:], above_floor))
    for every in alphabet.cover():
        label.extend([every] * len(keeper))
        rank.extend(keeper)
        source.extend(keeper.values())
        target.extend(keeper.values())
    graph = Graph(graph.states + len(keeper), graph.labels, label, rank, source, target)
    names = (*names, *fresh_names("kept", range(len(keeper)), names))
    return from_tables(automaton._tables._replace(graph=graph, names=names), LIM_SUP)
