"""Whether some word reaches a threshold, and the least value of any word."""

from fractions import Fraction

from quaksmt.constructions.classes import TooManyClassesError, over_classes
from quaksmt.constructions.guards import has_one_run
from quaksmt.constructions.reduction import reduced
from quaksmt.engines.bounds import Bounds
from quaksmt.engines.options import Options
from quaksmt.graph import lasso
from quaksmt.graph.top import best_runs_of, top, word_of
from quaksmt.graph.worst import negated
from quaksmt.model.automaton import Automaton
from quaksmt.model.growing import Word
from quaksmt.model.lasso import Lasso
from quaksmt.model.results import Extremum, Verdict
from quaksmt.subjects.automata.inclusion import is_universal


def is_nonempty(automaton: Automaton, bound: Fraction) -> Verdict:
    if automaton.rejects:
        from quaksmt.subjects.automata import accepted

        return accepted.is_nonempty(automaton, bound)
    best = top(automaton)
    if best.witness is None or best.upper < bound:
        return Verdict(holds=False, engine="graph")
    return Verdict(holds=True, engine="graph", witness=best.witness, values=(best.upper,))


def bottom_value(automaton: Automaton, options: Options) -> Extremum:
    is_basic, bounds = automaton.value_function.is_basic, Bounds[Word](is_negated=True)
    if not automaton.rejects and not automaton._given.alphabet.cover():
        return top(automaton)
    if automaton.rejects or not is_basic or _is_easy(automaton, options):
        _bound_by_worst_run(automaton, bounds)
    else:
        _bound_by_any_word(automaton, bounds)
    if not bounds.is_settled and is_basic:
        _search_weights(automaton, bounds, options)
    elif not bounds.is_settled:
        from quaksmt.subjects.automata.narrowing import narrow

        narrow(automaton, bounds, options)
    return bounds.extremum()


def _is_easy(automaton: Automaton, options: Options) -> bool:
    is_auto = options.engine == "auto"
    return is_auto and automaton.propositions is None and automaton._tables.graph.is_deterministic()


def _bound_by_any_word(automaton: Automaton, bounds: Bounds[Word]) -> None:
    witness = Lasso(loop=[automaton._given.alphabet.example(0)])
    bounds.cap(-automaton.value_function.bounds(*automaton.domain)[0])
    bounds.offer(-lasso.evaluate(automaton, witness), witness)


def _bound_by_worst_run(automaton: Automaton, bounds: Bounds[Word]) -> None:
    """No accepted word is below the worst accepting run, and the bottom is not above that run's word. The two
    meet if the automaton is deterministic."""
    if automaton.rejects and automaton.value_function.is_discounted and not has_one_run(automaton):
        automaton = reduced(automaton)  # Where no word attains the bottom, only a single run shows it.
    try:
        opposite = negated(automaton if automaton.rejects else over_classes(automaton)[0])
    except TooManyClassesError as error:
        bounds.reasons.append(str(error))
        _bound_by_any_word(automaton, bounds)
        return
    worst = best_runs_of(opposite)
    bounds.cap(worst.value(0))
    if (run := worst.run()) is None and has_one_run(automaton):
        bounds.offer(bounds.upper, None)
    elif run := run or worst.some_run():
        witness = word_of(run, opposite._tables.alphabet)
        bounds.offer(-lasso.evaluate(automaton, witness), witness)


def _search_weights(automaton: Automaton, bounds: Bounds[Word], options: Options) -> None:
    """The bottom value is the greatest weight at which the automaton is universal.

    Refuting is far cheaper than proving, so the search gallops down from the last witness, and bisects only
    once it has gone too far.
    """
    weights = automaton._given.weights
    unrefuted, stride = weights.rank_reaching(-bounds.upper), 1
    while unrefuted < (attained := weights.rank_reaching(-bounds.lower)):
        rank = max(attained - stride + 1, (unrefuted + attained + 1) // 2)
        verdict = is_universal(automaton, weights[rank], options)
        if verdict.holds is False:
            bounds.offer(-verdict.values[0], verdict.witness)
            stride *= 2
            continue
        unrefuted = rank
        if verdict.holds:
            bounds.cap(-weights[rank])
        elif verdict.reason:
            bounds.reasons[:] = [verdict.reason]
