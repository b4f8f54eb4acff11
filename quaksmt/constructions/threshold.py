"""The words whose value reaches a threshold, for the basic value functions."""

from fractions import Fraction

from quaksmt import kernel
from quaksmt.constructions.alignment import constant
from quaksmt.model.automaton import Automaton, Tables, from_tables
from quaksmt.model.value_function import LIM_SUP, ValueFunction
from quaksmt.model.weights import ZERO_AND_ONE


def at_threshold(automaton: Automaton, threshold: Fraction) -> Automaton:
    """The trimmed automaton of the same kind that is 1 where `automaton` reaches `threshold`, else 0.

    The threshold is above the floor, so no run gains from the sink, except under Sup: there every edge of
    weight 1 leads to one state without edges, and whatever follows is accepted.
    """
    graph, _, weights, _ = automaton.tables
    assert threshold > weights[0]
    cut = kernel.at_threshold(graph, _kind(automaton), weights.rank_reaching(threshold))
    return _boolean(cut, automaton, automaton.value_function)


def as_buchi(automaton: Automaton, threshold: Fraction) -> Automaton:
    """The words that reach `threshold`, as a trimmed LimSup automaton over 0 and 1 that needs no sink."""
    graph, alphabet, weights, _ = automaton.tables
    rank = weights.rank_reaching(threshold)
    if rank == 0:
        everything = constant(threshold, alphabet, LIM_SUP).tables.graph.reranked([1])
        return _boolean(everything, automaton, LIM_SUP)
    return _boolean(kernel.as_buchi(graph, _kind(automaton), rank, alphabet.cover()), automaton, LIM_SUP)


def _kind(automaton: Automaton) -> kernel.Basic:
    return kernel.Basic[automaton.value_function.kind.name]


def _boolean(graph: kernel.Graph, original: Automaton, value_function: ValueFunction) -> Automaton:
    tables = Tables(graph, original.tables.alphabet, ZERO_AND_ONE, range(graph.states))
    return from_tables(tables, value_function)
