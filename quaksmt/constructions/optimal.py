"""The words on which a discounted sum has its top value."""

from quaksmt.graph.discounted import BestSums
from quaksmt.kernel import Graph, best_sup
from quaksmt.model.automaton import Automaton, from_tables
from quaksmt.model.value_function import INF
from quaksmt.model.weights import ZERO_AND_ONE


def optimal_part(automaton: Automaton, best: BestSums) -> Automaton:
    """The Inf automaton that gives 1 to the words of the top value, and 0 to the others.

    A run has the top value exactly when each of its edges begins a best run.
    """
    graph, alphabet, _, _ = automaton.tables
    # Where only the floor is left to earn, falling to the sink is optimal too. One such state serves for all.
    heaviest, _ = best_sup(best.graph)
    spent = heaviest.index(0) if 0 in heaviest else None
    edges = [edge for edge in best.optimal_edges() if heaviest[best.source[edge]]]
    label, source = (list(map(column.__getitem__, edges)) for column in (best.label, best.source))
    target = list(map(best.target.__getitem__, edges))
    if spent is not None:
        label += alphabet.cover()
        loops = [spent] * len(alphabet.cover())
        source, target = source + loops, [state if heaviest[state] else spent for state in target] + loops
    optimal = Graph(graph.states, graph.labels, label, [1] * len(label), source, target)
    return from_tables(automaton.tables._replace(graph=optimal, weights=ZERO_AND_ONE), INF)
