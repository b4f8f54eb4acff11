"""One run of each atom on one word: their product, with a weight for each quantity on every edge.

The product chooses the runs in its own favour. That is right for an atom that counts for the objective. For
one that counts against, it is right if all accepting runs on a word weigh alike, and else gives a bound.
"""

from array import array
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from quaksmt.constructions.completion import completed
from quaksmt.constructions.guards import split
from quaksmt.constructions.product import Product
from quaksmt.kernel import Graph
from quaksmt.model.acceptance import Acceptance
from quaksmt.model.alphabet import Alphabet
from quaksmt.model.automaton import Automaton, Tables, from_tables
from quaksmt.model.translation import with_buchi_acceptance
from quaksmt.model.value_function import INF, LIM_SUP, SUP
from quaksmt.model.weights import Weights
from quaksmt.model.work import checkpoint

Column = Sequence[int]
_Edge = tuple[int, int, int, int]
"""A label, a grade, a source and a target."""


class _Factor(NamedTuple):
    """An automaton without a sink. In place of a rank, an edge has a *grade*: twice its rank, plus its
    mark."""

    graph: Graph
    alphabet: Alphabet


class Runs:
    """Edges that agree in all their weights and marks are of one *type*, which is their rank in `graph`."""

    def __init__(self, signed: Sequence[tuple[Automaton, int]], filters: Sequence[Automaton]) -> None:
        """From the atom and the sign of each quantity, and automata with acceptance that must accept too."""
        others = [f for f in filters if not any(f is atom for atom, _ in signed)]
        factors = [*(_weighing(atom, sign) for atom, sign in signed), *map(_marking, others)]
        self.graph, self.alphabet, grades = _product(factors)
        self.label, self.type, self.source, self.target = self.graph.columns()
        self.weights: list[list[Fraction]] = []
        """For each quantity, its possible weights in increasing order."""
        self.ranks: list[Column] = []
        """For each quantity and type, a place among those."""
        for (atom, sign), column in zip(signed, grades, strict=False):
            self.weights.append([sign * weight for weight in atom.tables.weights][::sign])
            last = len(self.weights[-1]) - 1
            self.ranks.append([grade // 2 if sign > 0 else last - grade // 2 for grade in column])
        automata = [*(atom for atom, _ in signed), *others]
        self.marks: list[Column] = [
            [grade % 2 for grade in column]
            for automaton, column in zip(automata, grades, strict=True)
            if automaton.acceptance
        ]
        """For each Büchi condition, whether a type is marked."""

    def letters(self, edges: Sequence[int]) -> list[str]:
        labels = list(map(self.label.__getitem__, edges))
        letter = {label: self.alphabet.example(label) for label in set(labels)}
        return list(map(letter.__getitem__, labels))


def runs_weigh_alike(atom: Automaton) -> bool:
    """Do all runs on a word have the same weights? They do if it is deterministic, or was before
    `restrict`."""
    factor = _weighing(atom, -1)
    _, _, (mine, theirs) = _product([factor, factor])
    return all(one // 2 == other // 2 for one, other in zip(mine, theirs, strict=True))


def _weighing(atom: Automaton, sign: int) -> _Factor:
    factor = _graded(with_buchi_acceptance(completed(atom)))
    if atom.value_function in (INF, SUP):
        factor = _remembering(factor, is_least=atom.value_function == INF)
    if sign > 0:
        return factor
    # An edge that is heavier by a part of its label only is found among the classes of letters.
    graph, alphabet, _ = split(*factor) or (*factor, ())
    return _heaviest(_Factor(graph, alphabet), keeps_marks=not atom.value_function.is_average)


def _marking(language: Automaton) -> _Factor:
    graph, alphabet = _graded(with_buchi_acceptance(language))
    return _Factor(graph.reranked([0, 1] * len(language.tables.weights)), alphabet)


def _graded(automaton: Automaton) -> _Factor:
    graph, alphabet, _, _ = automaton.tables
    labels, ranks, sources, targets = graph.columns()
    marks = automaton.acceptance.of_edge if automaton.acceptance else bytes(graph.edges)
    grades = [2 * rank + mark for rank, mark in zip(ranks, marks, strict=True)]
    return _Factor(Graph(graph.states, graph.labels, labels, grades, sources, targets), alphabet)


def _remembering(factor: _Factor, *, is_least: bool) -> _Factor:
    """Each edge weighs the least, or the greatest, weight so far. That ends as the run's Inf, or its Sup."""
    extreme = min if is_least else max
    leaving: list[list[_Edge]] = [[] for _ in range(factor.graph.states)]
    for edge in zip(*factor.graph.columns(), strict=True):
        leaving[edge[2]].append(edge)
    start = (0, max(factor.graph.columns()[1], default=0) // 2 if is_least else 0)
    pairs, number = [start], {start: 0}
    edges = []
    for source, (state, past) in enumerate(pairs):
        checkpoint()
        for label, grade, _, target in leaving[state]:
            pair = target, extreme(past, grade // 2)
            if number.setdefault(pair, len(pairs)) == len(pairs):
                pairs.append(pair)
            edges.append((label, 2 * pair[1] + grade % 2, source, number[pair]))
    return _of_edges(edges, len(pairs), factor.alphabet)


def _heaviest(factor: _Factor, *, keeps_marks: bool) -> _Factor:
    """Without the parallel edges that no best run needs. An average loses nothing by a rare light edge, so
    unless this `keeps_marks`, the heaviest edge also stands in for a marked one."""
    heaviest: dict[tuple[int, int, int], int] = {}
    marked: dict[tuple[int, int, int], int] = {}
    for label, grade, source, target in zip(*factor.graph.columns(), strict=True):
        checkpoint()
        for best in (heaviest, marked) if grade % 2 else (heaviest,):
            best[label, source, target] = max(grade, best.get((label, source, target), 0))
    edges = (
        (ends[0], kept, *ends[1:])
        for ends, grade in heaviest.items()
        for kept in ({grade, marked.get(ends, grade)} if keeps_marks else {grade | (ends in marked)})
    )
    return _of_edges(edges, factor.graph.states, factor.alphabet)


def _of_edges(edges: Iterable[_Edge], states: int, alphabet: Alphabet) -> _Factor:
    columns = list(zip(*edges, strict=True)) or [()] * 4
    return _Factor(Graph(states, len(alphabet), *columns), alphabet)


def _product(factors: Sequence[_Factor]) -> tuple[Graph, Alphabet, list[Column]]:
    """Also, for each factor, its grade in each type."""
    alphabet = factors[0].alphabet
    zeros = [0] * len(alphabet.cover())
    graph = Graph(1, len(alphabet), alphabet.cover(), zeros, zeros, zeros)
    grades: list[Column] = []
    for factor in factors:
        both = Product(_as_automaton(graph, alphabet), _as_automaton(*factor))
        graph, alphabet, (old, new) = both.graph, both.alphabet, both.ranks
        grades = [*(array("i", map(column.__getitem__, old)) for column in grades), new]
    return graph, alphabet, grades


def _as_automaton(graph: Graph, alphabet: Alphabet) -> Automaton:
    """The acceptance is there to keep the sink away, and the weights only to fill the ranks."""
    weights = Weights((rank, 1) for rank in range(max(graph.columns()[1], default=0) + 1))
    tables = Tables(graph, alphabet, weights, range(graph.states))
    return from_tables(tables, LIM_SUP, Acceptance.buchi(array("i", [1]) * graph.edges))
