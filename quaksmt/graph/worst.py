"""The worst runs: the best ones once every weight is negated.

Where a word has only one run, they give the bottom value. Elsewhere they bound it from below.
"""

from quaksmt.kernel import completed_over_letters, with_sink
from quaksmt.model.automaton import Automaton, from_tables
from quaksmt.model.tables import Tables


def negated(automaton: Automaton) -> Automaton:
    """An automaton whose best value from each state is minus the worst of any run of `automaton` from there.

    Without acceptance, the labels must be disjoint and cover all letters, of which there is at least one.
    """
    (graph, alphabet, weights, _), function = automaton._tables, automaton.value_function
    if not graph.rejects:
        graph = completed_over_letters(graph) if function.own_factors else with_sink(graph)
    graph = graph.reranked(range(len(weights))[::-1])
    return from_tables(Tables(graph, alphabet, weights.negated(), range(graph.states)), function.negated())
