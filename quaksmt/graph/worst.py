"""The worst runs: the best ones once every weight is negated.

Where a word has only one run, they give the bottom value. Elsewhere they bound it from below.
"""

from quaksmt.kernel import with_sink
from quaksmt.model.automaton import Automaton, Tables, from_tables
from quaksmt.model.weights import Weights


def negated(automaton: Automaton) -> Automaton:
    """An automaton whose best value from each state is minus the worst of any run of `automaton` from there.

    Without acceptance, the labels must be disjoint and cover all letters, of which there is at least one.
    """
    graph, alphabet, weights, _ = automaton.tables
    graph = (graph if automaton.acceptance else with_sink(graph)).reranked(range(len(weights) - 1, -1, -1))
    weights = Weights((-numerator, denominator) for numerator, denominator in reversed(weights.ratios))
    dual = automaton.value_function.negated()
    return from_tables(Tables(graph, alphabet, weights, range(graph.states)), dual, automaton.acceptance)
