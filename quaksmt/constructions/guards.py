"""Edges whose labels are formulas: split into one edge for each class of letters, and joined again."""

from array import array
from collections.abc import Sequence
from typing import NamedTuple, TypeVar

from quaksmt.kernel import Graph, completed_over_formulas, completed_over_letters, has_overlap, joined_edges
from quaksmt.model.alphabet import Alphabet
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.labels import Labels

T = TypeVar("T")


class Copies(NamedTuple):
    """A graph whose edges stem from those of another."""

    graph: Graph
    alphabet: Alphabet
    origins: Sequence[int]


def within_limit(result: T | None) -> T:
    """The kernel gives None where a decision diagram would be too large."""
    if result is None:
        raise UnsupportedError(
            "the labels are too complex to combine as decision diagrams; use fewer propositions in a label"
        )
    return result


def split(graph: Graph, alphabet: Alphabet) -> Copies | None:
    """The graph over disjoint labels that cover all letters; None if there would be too many."""
    together = split_together([graph], alphabet)
    return together[0] if together else None


def split_together(graphs: Sequence[Graph], alphabet: Alphabet) -> list[Copies] | None:
    """`split`, for several graphs over the same new labels."""
    if not isinstance(alphabet, Labels) or alphabet.are_classes:
        return [Copies(graph, alphabet, range(graph.edges)) for graph in graphs]
    if (classes := alphabet.formulas.classes(list(map(_fan, graphs)))) is None:
        return None
    formulas, fans = classes
    disjoint, results = Labels(alphabet.propositions, formulas, classes=True), []
    for graph, fan in zip(graphs, fans, strict=True):
        labels, _, _, origins = fan.columns()
        copies = (array("i", map(column.__getitem__, origins)) for column in graph.columns()[1:])
        results.append(Copies(Graph(graph.states, len(disjoint), labels, *copies), disjoint, origins))
    return results


def _fan(graph: Graph) -> Graph:
    """Each edge leads to a state of its own, by which its copies are known."""
    zeros, ends = array("i", [0]) * graph.edges, array("i", range(graph.edges))
    return Graph(graph.edges + 1, graph.labels, graph.columns()[0], zeros, zeros, ends)


def joined(graph: Graph, alphabet: Alphabet, marks: Sequence[int] | None = None) -> Copies:
    """One edge for all that differ only in their formula. `marks` has a number for each edge."""
    if not isinstance(alphabet, Labels):
        return Copies(graph, alphabet, range(graph.edges))
    marks = array("i", [0]) * graph.edges if marks is None else marks
    graph, formulas, origins = within_limit(joined_edges(graph, marks, alphabet.formulas))
    return Copies(graph, Labels(alphabet.propositions, formulas), origins)


def has_choice(graph: Graph, alphabet: Alphabet, marks: Sequence[int]) -> bool:
    """Does some state have two different edges for one letter?"""
    if isinstance(alphabet, Labels):
        graph, formulas, _ = within_limit(joined_edges(graph, marks, alphabet.formulas))
        return within_limit(has_overlap(graph, formulas))
    if not graph.is_deterministic():
        return True
    labels, ranks, sources, _ = graph.columns()
    distinct = set(zip(sources, labels, ranks, marks, strict=True))
    return len(distinct) > len({edge[:2] for edge in distinct})


def has_gaps(graph: Graph, alphabet: Alphabet) -> bool:
    """Does some state have no edge for some letter?"""
    if isinstance(alphabet, Labels) and not alphabet.are_classes:
        return within_limit(completed_over_formulas(graph, alphabet.formulas))[0].states > graph.states
    return completed_over_letters(graph).states > graph.states


def has_one_run(automaton: Automaton) -> bool:
    """At most, on any word, if runs that differ only in their marks count as one."""
    graph, alphabet, _, _ = automaton.tables
    return not has_choice(graph, alphabet, array("i", [0]) * graph.edges)
