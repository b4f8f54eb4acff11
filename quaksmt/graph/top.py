"""Top values: the best that any word attains."""

from quaksmt.graph.best import Best
from quaksmt.graph.discounted import BestSums
from quaksmt.graph.levels import BestLevels
from quaksmt.graph.sums import run_value
from quaksmt.kernel import Graph
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InternalError
from quaksmt.model.lasso import Lasso
from quaksmt.model.results import Extremum
from quaksmt.model.value_function import ValueFunction
from quaksmt.model.weights import Weights


def best_runs(graph: Graph, weights: Weights, value_function: ValueFunction) -> Best:
    """The best value from each state, and a run that attains it."""
    if value_function.is_discounted:
        return BestSums(graph, weights, value_function.discount)
    return BestLevels(graph, weights, value_function)


def top(automaton: Automaton) -> Extremum:
    """The top value, and a word that has it. With no letter there is no word, and the value is the floor."""
    graph, alphabet, weights, _ = automaton.tables
    if not len(alphabet):
        return Extremum(lower=weights[0], upper=weights[0])
    best = best_runs(graph, weights, automaton.value_function)
    value, path = best.value(0), best.path(0)
    # The run is the evidence. Evaluating its word would follow every other run too, for far longer.
    if run_value(best.ranks(path.stem), best.ranks(path.loop), weights, automaton.value_function) != value:
        raise InternalError("a best run does not have the top value")
    stem, loop = (list(map(best.label.__getitem__, edges)) for edges in path)
    # In the sink any letter will do.
    letter = {label: alphabet.example(0 if label == best.sink_label else label) for label in {*stem, *loop}}
    witness = Lasso(map(letter.__getitem__, stem), map(letter.__getitem__, loop))
    return Extremum(lower=value, upper=value, witness=witness.shortest())
