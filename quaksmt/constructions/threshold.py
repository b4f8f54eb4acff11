"""The words whose value reaches a threshold, for the basic value functions."""

from fractions import Fraction

from quaksmt import kernel
from quaksmt.model.automaton import Automaton, from_tables, with_graph
from quaksmt.model.tables import Tables
from quaksmt.model.value_function import LIM_SUP, ValueFunction
from quaksmt.model.weights import ZERO_AND_ONE


def at_threshold(automaton: Automaton, threshold: Fraction) -> Automaton:
    """The trimmed automaton of the same kind that is 1 where `automaton` reaches `threshold`, else 0.

    The threshold is above the floor, so no run gains from the sink, except under Sup: there every edge of
    weight 1 leads to one state without edges, and whatever follows is accepted.
    """
    assert threshold > automaton.domain[0]
    return boolean(kernel.at_threshold(*cut(automaton, threshold)), automaton, automaton.value_function)


def as_buchi(automaton: Automaton, threshold: Fraction) -> Automaton:
    """The words that reach `threshold`, as a trimmed LimSup automaton over 0 and 1 that needs no sink."""
    graph, alphabet, weights, _ = automaton._buchi._tables
    kind = kernel.Basic[automaton.value_function.kind.name]
    graph = kernel.as_buchi(graph, kind, weights.rank_reaching(threshold), alphabet.cover())
    return boolean(graph, automaton, LIM_SUP)


def accepted_words(automaton: Automaton) -> Automaton:
    """The same for the words that are not rejected, under any value function."""
    return as_buchi(from_tables(automaton._buchi._tables, LIM_SUP), automaton.domain[0])


def as_accepting_buchi(language: Automaton) -> Automaton:
    """Turn a LimSup automaton over 0 and 1 into one that rejects the words of value 0."""
    graph = language._tables.graph
    return with_graph(language, graph.with_marks(graph.columns()[1]))


def cut(automaton: Automaton, threshold: Fraction) -> tuple[kernel.Graph, kernel.Basic, int]:
    """An automaton and a threshold, as the kernel's comparisons take them."""
    if automaton.rejects:
        return as_buchi(automaton, threshold)._tables.graph, kernel.Basic.LIM_SUP, 1
    graph, _, weights, _ = automaton._tables
    return graph, kernel.Basic[automaton.value_function.kind.name], weights.rank_reaching(threshold)


def boolean(graph: kernel.Graph, original: Automaton, value_function: ValueFunction) -> Automaton:
    """A graph with the ranks 0 and 1, as an automaton over the alphabet of `original`."""
    tables = Tables(graph, original._tables.alphabet, ZERO_AND_ONE, range(graph.states))
    return from_tables(tables, value_function)
