"""The worst runs: the best ones once every weight is negated.

Where a word has only one run, they give the bottom value. Elsewhere they bound it from below.
"""

from quaksmt.kernel import with_sink
from quaksmt.model.automaton import Automaton, Tables, from_tables
from quaksmt.model.value_function import Kind
from quaksmt.model.weights import Weights

_DUALS = {Kind.INF: Kind.SUP, Kind.LIM_INF: Kind.LIM_SUP, Kind.LIM_INF_AVG: Kind.LIM_SUP_AVG}
_DUALS |= {dual: kind for kind, dual in _DUALS.items()}


def negated(automaton: Automaton) -> Automaton:
    """An automaton whose best value from each state is minus the worst of any run of `automaton` from there.

    Without acceptance, the labels must be disjoint and cover all letters, of which there is at least one.
    """
    graph, alphabet, weights, _ = automaton.tables
    graph = (graph if automaton.acceptance else with_sink(graph)).reranked(range(len(weights) - 1, -1, -1))
    weights = Weights((-numerator, denominator) for numerator, denominator in reversed(weights.ratios))
    function = automaton.value_function
    dual = function._replace(kind=_DUALS.get(function.kind, function.kind))
    return from_tables(Tables(graph, alphabet, weights, range(graph.states)), dual, automaton.acceptance)
