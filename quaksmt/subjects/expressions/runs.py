"""One run of each atom on one word: their product, with a weight for each quantity on every edge.

The product chooses the runs in its own favour. That is right for an atom that counts for the objective. For
one that counts against, it is right if all accepting runs on a word weigh alike, and else gives a bound.
"""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from quaksmt.constructions.alignment import one_state
from quaksmt.constructions.completion import completed
from quaksmt.constructions.guards import split
from quaksmt.constructions.product import in_step
from quaksmt.kernel import Graph, Subgraph
from quaksmt.model.acceptance import Acceptance
from quaksmt.model.alphabet import Alphabet
from quaksmt.model.automaton import Automaton, from_tables
from quaksmt.model.reachability import reachable_graph
from quaksmt.model.tables import Tables
from quaksmt.model.value_function import INF, SUP
from quaksmt.model.work import checkpoint

Column = Sequence[int]
_Edge = tuple[int, int, int, int, int]
"""A label, a rank, a source, a target and a mark."""


class _Factor(NamedTuple):
    """An automaton that needs no sink: it has an edge for every letter, or else Büchi acceptance."""

    graph: Graph
    alphabet: Alphabet

    def edges(self) -> Iterable[_Edge]:
        return zip(*self.graph.columns(), self.graph.marks(), strict=True)

    def with_edges(self, edges: Iterable[_Edge], states: int) -> "_Factor":
        label, rank, source, target, marks = list(zip(*edges, strict=True)) or [()] * 5
        graph = Graph(
            states, len(self.alphabet), label, rank, source, target, marks, acceptance=self.graph.acceptance
        )
        return self._replace(graph=graph)


class Runs:
    """Edges that agree in all their weights and marks are of one *type*, which is their rank in `graph`."""

    def __init__(self, signed: Sequence[tuple[Automaton, int]], filters: Sequence[Automaton]) -> None:
        """From the atom and the sign of each quantity, and automata with acceptance that must accept too."""
        others = [f for f in filters if not any(f is atom for atom, _ in signed)]
        factors = [*(_weighing(atom, sign) for atom, sign in signed), *map(_unweighted, others)]
        (graph, self.alphabet), ranks = _product(factors)
        self.graph, rank_of, marks_of = graph.by_types()
        self.label, self.type, self.source, self.target = self.graph.columns()
        self.weights: list[list[Fraction]] = []
        """For each quantity, its possible weights in increasing order."""
        self.ranks: list[Column] = []
        """For each quantity and type, a place among those."""
        for (atom, sign), column in zip(signed, ranks, strict=False):
            self.weights.append([sign * weight for weight in atom._tables.weights][::sign])
            last = len(self.weights[-1]) - 1
            self.ranks.append([column[rank] if sign > 0 else last - column[rank] for rank in rank_of])
        condition, sets, _ = Acceptance.of(graph)
        self.marks: list[Column] = [[n in sets[marks] for marks in marks_of] for n in range(condition.sets)]
        """For each Büchi condition, whether a type is marked."""

    @cached_property
    def whole(self) -> Subgraph:
        """All its edges, of which there must be one."""
        return Subgraph(self.graph)

    def letters(self, edges: Sequence[int]) -> list[str]:
        labels = list(map(self.label.__getitem__, edges))
        letter = {label: self.alphabet.example(label) for label in set(labels)}
        return list(map(letter.__getitem__, labels))


def runs_weigh_alike(atom: Automaton) -> bool:
    """Do all runs on a word have the same weights? They do if it is deterministic, or was before
    `restrict`."""
    factor = _weighing(atom, -1)
    _, (mine, theirs) = _product([factor, factor])
    return mine == theirs


def without_lighter_twins(atom: Automaton) -> Automaton:
    """The same values. If the atom's `runs_weigh_alike`, then so do all the runs of this one."""
    graph, alphabet = _weighing(atom, -1)
    return from_tables(
        Tables(graph, alphabet, atom._tables.weights, range(graph.states)), atom.value_function
    )


def _weighing(atom: Automaton, sign: int) -> _Factor:
    factor = _Factor(*completed(atom)._buchi._tables[:2])
    if atom.value_function in (INF, SUP):
        factor = _remembering(factor, is_least=atom.value_function == INF)
    if sign > 0:
        return factor
    # An edge that is heavier by a part of its label only is found among the classes of letters.
    (graph,), alphabet = split([factor.graph], factor.alphabet) or ([factor.graph], factor.alphabet)
    return _heaviest(_Factor(graph, alphabet), keeps_marks=not atom.value_function.is_average)


def _unweighted(language: Automaton) -> _Factor:
    graph, alphabet, weights, _ = language._buchi._tables
    return _Factor(graph if len(weights) == 1 else graph.reranked([0] * len(weights)), alphabet)


def _remembering(factor: _Factor, *, is_least: bool) -> _Factor:
    """Let each edge weigh the least, or the greatest, weight so far. That ends as the run's Inf, or its
    Sup."""
    extreme = min if is_least else max
    leaving: list[list[_Edge]] = [[] for _ in range(factor.graph.states)]
    for edge in factor.edges():
        leaving[edge[2]].append(edge)

    def edges_from(pair: tuple[int, int]) -> Iterator[tuple[int, int, tuple[int, int], int]]:
        for label, rank, _, target, mark in leaving[pair[0]]:
            yield label, (so_far := extreme(pair[1], rank)), (target, so_far), mark

    start = (0, max(factor.graph.columns()[1], default=0) if is_least else 0)
    graph, _ = reachable_graph(start, edges_from, len(factor.alphabet), is_buchi=factor.graph.rejects)
    return factor._replace(graph=graph)


def _heaviest(factor: _Factor, *, keeps_marks: bool) -> _Factor:
    """Drop the parallel edges that no best run needs. An average loses nothing by a rare light edge, so
    unless this `keeps_marks`, the heaviest edge also stands in for a marked one."""
    heaviest: dict[tuple[int, int, int], tuple[int, int]] = {}
    marked: dict[tuple[int, int, int], tuple[int, int]] = {}
    for label, rank, source, target, mark in factor.edges():
        checkpoint()
        for best in (heaviest, marked) if mark else (heaviest,):
            best[label, source, target] = max((rank, mark), best.get((label, source, target), (0, 0)))
    edges = (
        (ends[0], rank, *ends[1:], mark)
        for ends, best in heaviest.items()
        for rank, mark in (
            {best, marked.get(ends, best)} if keeps_marks else {(best[0], int(ends in marked))}
        )
    )
    return factor.with_edges(edges, factor.graph.states)


def _product(factors: Sequence[_Factor]) -> tuple[_Factor, list[Column]]:
    """The product of the factors, and for each factor what each rank of the product is there."""
    alphabet = factors[0].alphabet
    graph = one_state(alphabet)
    ranks: list[Column] = []
    for other, own_alphabet in factors:
        if own_alphabet is not alphabet:
            alphabet, *labels = alphabet.union(own_alphabet)
            graph, other = (
                g.relabelled(len(alphabet), new) for g, new in zip((graph, other), labels, strict=True)
            )
        both, alphabet = in_step(graph, other, alphabet)
        graph, (old, new) = both.graph, both.ranks
        ranks = [*(array("i", map(column.__getitem__, old)) for column in ranks), new]
    return _Factor(graph, alphabet), ranks
