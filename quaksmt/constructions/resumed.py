"""An automaton that takes over where the runs on a prefix stand."""

from collections.abc import Iterable
from fractions import Fraction

from quaksmt.kernel import Graph
from quaksmt.model.automaton import Automaton, from_tables
from quaksmt.model.tables import Tables
from quaksmt.model.weights import rank_weights


def resumed(automaton: Automaton, first_edges: Iterable[tuple[int, Fraction, int]]) -> Automaton:
    """`automaton` behind a new initial state, whose edges have these labels, weights and targets.

    No weight may be below the floor. Acceptance must be Büchi acceptance.
    """
    graph, alphabet, weights, _ = automaton._tables
    label, rank, source, target = graph.columns()
    ratios = list(weights.ratios)
    for first_label, weight, first_target in first_edges:
        label.append(first_label)
        rank.append(len(ratios))
        source.append(-1)
        target.append(first_target)
        ratios.append(weight.as_integer_ratio())
    weights, new_rank = rank_weights(ratios)
    sources, targets = (list(map((1).__add__, states)) for states in (source, target))
    marks = [*graph.marks(), *[0] * (len(label) - graph.edges)]
    graph = Graph(
        graph.states + 1, graph.labels, label, rank, sources, targets, marks, acceptance=graph.acceptance
    )
    tables = Tables(graph.reranked(new_rank), alphabet, weights, range(graph.states))
    return from_tables(tables, automaton.value_function)
