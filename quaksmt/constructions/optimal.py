"""The words on which a discounted sum has its top value."""

from quaksmt.constructions.threshold import boolean
from quaksmt.graph.discounted import BestSums
from quaksmt.kernel import Basic, Graph
from quaksmt.model.automaton import Automaton
from quaksmt.model.value_function import INF


def optimal_part(automaton: Automaton, best: BestSums) -> Automaton:
    """The Inf automaton that gives 1 to the words of the top value, and 0 to the others.

    A run has the top value exactly when each of its edges begins a best run.
    """
    alphabet, states = automaton._tables.alphabet, best.graph.states
    # Where only the floor is left to earn, falling to the sink is optimal too. One such state serves for all.
    # With factors that differ the sink is a state already, and not every letter is optimal there.
    can_earn = [1] * states if automaton.value_function.own_factors else best.runs.best(Basic.SUP)
    edges = best.edges.at([edge for edge in best.optimal_edges() if can_earn[best.edges.source[edge]]])
    label, source, target = map(list, (edges.label, edges.source, edges.target))
    if 0 in can_earn:
        label += alphabet.cover()
        loops = [spent := can_earn.index(0)] * len(alphabet.cover())
        source, target = source + loops, [state if can_earn[state] else spent for state in target] + loops
    optimal = Graph(states, len(alphabet), label, [1] * len(label), source, target)
    return boolean(optimal, automaton, INF)
