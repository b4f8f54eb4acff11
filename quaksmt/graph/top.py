"""Top values: the best that any word attains."""

from collections.abc import Sequence
from fractions import Fraction
from math import inf

from quaksmt import kernel
from quaksmt.graph.best import Best, Run
from quaksmt.graph.discounted import BestSums
from quaksmt.graph.levels import BestLevels
from quaksmt.model.alphabet import Alphabet
from quaksmt.model.automaton import Automaton, OmegaAutomaton
from quaksmt.model.errors import InternalError
from quaksmt.model.growing import GrowingWord, Word
from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import Value, finite
from quaksmt.model.results import Extremum
from quaksmt.model.value_function import ValueFunction
from quaksmt.model.weights import Weights


def best_runs(
    graph: kernel.Graph, weights: Weights, function: ValueFunction, factors: Sequence[Fraction] = ()
) -> Best:
    """The best value from each state, and a run that attains it. See `BestSums` for the `factors`."""
    return (
        BestSums(graph, weights, function, factors)
        if function.is_discounted
        else BestLevels(graph, weights, function)
    )


def best_runs_of(automaton: Automaton) -> Best:
    """The best runs from each state of `automaton._buchi`."""
    (graph, alphabet, weights, _), function = automaton._buchi._tables, automaton.value_function
    if not function.own_factors:
        return best_runs(graph, weights, function)
    # What the sink is worth then depends on the letters that are read there.
    whole = graph if graph.rejects else kernel.completed_over_letters(graph)
    return best_runs(whole, weights, function, function.factors_by_label(alphabet))


def top(automaton: Automaton) -> Extremum:
    """The top value, and a word that has it. With no letter there is no word, and the value is the floor."""
    graph, alphabet, weights, _ = automaton._given
    if isinstance(automaton, OmegaAutomaton) and not automaton._branching:
        word = accepted_word(graph, alphabet)
        value = Fraction(word is not None)
        return Extremum(lower=value, upper=value, witness=word or Lasso(loop=[alphabet.example(0)]))
    if not len(alphabet) and not automaton.rejects:
        return Extremum(lower=weights[0], upper=weights[0])
    return top_of(best_runs_of(automaton), automaton._tables.alphabet)


def top_of(best: Best, alphabet: Alphabet) -> Extremum:
    """The supremum of the accepting runs, and a word that has it, unless no run has it."""
    value, run = best.value(0), best.run()
    if run is None:
        return Extremum(lower=value, upper=value)
    # The run is the evidence. Evaluating its word would follow every other run too, for far longer.
    if best.value_of(run) != value or not run.accepts_in(best.graph):
        raise InternalError("a best run does not accept, or does not have the top value")
    return Extremum(lower=value, upper=value, witness=word_of(run, alphabet))


def best_word(best: Best, alphabet: Alphabet, enough: Value = inf) -> tuple[Value, Word | None]:
    """The top value and a word that has it. Where no lasso does, a word above `enough` will do."""
    top = top_of(best, alphabet)
    if -inf < enough < top.lower and not isinstance(top.witness, Lasso):
        return top.lower, word_of(best.run_above(finite(enough)), alphabet)
    if enough == -inf and top.witness is None and (run := best.some_run()):
        return top.lower, word_of(run, alphabet)
    return top.lower, top.witness


def word_of(run: Run, alphabet: Alphabet) -> Word:
    """A word that `run` reads. It takes the loop once more before each detour than before the last."""
    # In the sink any letter will do.
    letter = {n: alphabet.example(n if n < len(alphabet) else 0) for part in run for n in set(part.label)}
    stem, loop, detour = (map(letter.__getitem__, part.label) for part in run)
    return GrowingWord(stem, [[(loop, 1), (detour, 0)]]) if run.detour.label else Lasso(stem, loop).shortest()


def accepted_word(graph: kernel.Graph, alphabet: Alphabet) -> Lasso | None:
    """A word with an accepting run under any condition, by the generic emptiness check."""
    from quaksmt.model.translation import within_limits

    with within_limits("the search for an accepting cycle"):
        run = kernel.accepting_run(graph)
    return run and Lasso(*(map(alphabet.example, labels) for labels in run)).shortest()
