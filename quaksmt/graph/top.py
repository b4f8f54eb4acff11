"""Top values: the best that any word attains."""

from fractions import Fraction

from quaksmt.graph.best import Best
from quaksmt.graph.discounted import BestSums
from quaksmt.graph.fair import FairBest, FairRun, fair_runs
from quaksmt.graph.levels import BestLevels
from quaksmt.graph.sums import run_value
from quaksmt.kernel import Graph
from quaksmt.model.alphabet import Alphabet
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InternalError
from quaksmt.model.growing import GrowingWord, Word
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
    if automaton.acceptance:
        return fair_top(fair_runs(automaton), automaton.tables.alphabet)
    if automaton.written and not automaton.written.is_alternating:
        from quaksmt.graph.omega import accepted_word

        graph, labels, acceptance, *_ = automaton.written
        word = accepted_word(graph, labels, acceptance)
        value = Fraction(word is not None)
        return Extremum(lower=value, upper=value, witness=word or Lasso(loop=[labels.example(0)]))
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


def fair_top(best: FairBest, alphabet: Alphabet) -> Extremum:
    """The supremum of the accepting runs, and a word that has it, unless no run has it."""
    value, run = best.value(0), best.run()
    if run is None:
        return Extremum(lower=value, upper=value)
    worth = run_value(list(run.stem.rank), list(run.loop.rank), best.weights, best.value_function)
    if worth != value or not run.is_accepting:
        raise InternalError("a best run does not accept, or does not have the top value")
    return Extremum(lower=value, upper=value, witness=word_of(run, alphabet))


def word_of(run: FairRun, alphabet: Alphabet) -> Word:
    """A word that `run` reads. It takes the loop once more before each detour than before the last."""
    letter = {label: alphabet.example(label // 2) for part in run for label in set(part.label)}
    stem, loop, detour = (map(letter.__getitem__, part.label) for part in run)
    return GrowingWord(stem, [[(loop, 1), (detour, 0)]]) if run.detour.label else Lasso(stem, loop).shortest()
