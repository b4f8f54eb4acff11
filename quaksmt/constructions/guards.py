"""Edges whose labels are formulas: split into one edge for each class of letters, and joined again."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from quaksmt import kernel
from quaksmt.kernel import Graph, has_overlap, joined_edges
from quaksmt.model.alphabet import Alphabet
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.labels import Labels


@contextmanager
def refusing_complex_labels() -> Iterator[None]:
    """Turn the kernel's limit on the size of a decision diagram into an error for the user."""
    try:
        yield
    except kernel.TooComplexError:
        raise UnsupportedError(
            "the labels are too complex to combine as decision diagrams; use fewer propositions in a label"
        ) from None


def split(graphs: Sequence[Graph], alphabet: Alphabet) -> tuple[Sequence[Graph], Alphabet] | None:
    """The graphs over disjoint labels that cover all letters; None if there would be too many."""
    if not isinstance(alphabet, Labels) or alphabet.are_classes:
        return graphs, alphabet
    if (classes := alphabet.formulas.classes(graphs)) is None:
        return None
    return classes[1], Labels(alphabet.propositions, classes[0], classes=True)


@refusing_complex_labels()
def joined(graph: Graph, alphabet: Alphabet) -> tuple[Graph, Alphabet]:
    """One edge for all that differ only in their formula."""
    if not isinstance(alphabet, Labels):
        return graph, alphabet
    graph, formulas = joined_edges(graph, alphabet.formulas)
    return graph, Labels(alphabet.propositions, formulas)


@refusing_complex_labels()
def has_choice(graph: Graph, alphabet: Alphabet) -> bool:
    """Does some state have two different edges for one letter?"""
    if isinstance(alphabet, Labels):
        return has_overlap(*joined_edges(graph, alphabet.formulas))
    return not graph.is_deterministic() or graph.has_unequal_twins()


def has_one_run(automaton: Automaton) -> bool:
    """Has every word at most one run, if runs that differ only in their marks count as one?"""
    graph, alphabet, _, _ = automaton._tables
    return not has_choice(graph.as_plain(), alphabet)
