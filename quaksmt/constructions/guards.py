"""Edges whose labels are formulas: split into one edge for each class of letters, and joined again."""

from array import array
from collections.abc import Sequence
from typing import NamedTuple, TypeVar

from quaksmt.kernel import Graph, has_overlap, joined_edges
from quaksmt.model.alphabet import Alphabet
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
    if not isinstance(alphabet, Labels) or alphabet.are_classes:
        return Copies(graph, alphabet, range(graph.edges))
    labels, *others = graph.columns()
    # Each edge leads to a state of its own, by which its copies are known.
    zeros = array("i", [0]) * graph.edges
    fan = Graph(graph.edges + 1, graph.labels, labels, zeros, zeros, array("i", range(graph.edges)))
    if (classes := alphabet.formulas.classes([fan])) is None:
        return None
    formulas, (fan,) = classes
    labels, _, _, origins = fan.columns()
    copies = (array("i", map(column.__getitem__, origins)) for column in others)
    disjoint = Labels(alphabet.propositions, formulas, classes=True)
    return Copies(Graph(graph.states, len(disjoint), labels, *copies), disjoint, origins)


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
