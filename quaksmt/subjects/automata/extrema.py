"""Whether some word reaches a threshold, and the least value of any word."""

from fractions import Fraction
from math import inf

from quaksmt.constructions.classes import TooManyClassesError, over_classes
from quaksmt.constructions.guards import has_one_run
from quaksmt.constructions.reduction import reduced
from quaksmt.engines.options import Options
from quaksmt.graph import lasso
from quaksmt.graph.top import best_runs_of, top, word_of
from quaksmt.graph.worst import negated
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InternalError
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
    is_basic = automaton.value_function.is_basic
    if not automaton.rejects and not automaton._given.alphabet.cover():
        return top(automaton)
    starts_from_run = automaton.rejects or not is_basic or _is_easy(automaton, options)
    bounds = _worst_run(automaton) if starts_from_run else _first_word(automaton)
    if bounds.value is None and is_basic:
        bounds = _search_weights(automaton, bounds, options)
    elif bounds.value is None:
        from quaksmt.subjects.automata.narrowing import narrowed

        bounds = narrowed(automaton, bounds, options)
    return bounds if bounds.value is None else bounds._replace(reason=None)


def _is_easy(automaton: Automaton, options: Options) -> bool:
    is_auto = options.engine == "auto"
    return is_auto and automaton.propositions is None and automaton._tables.graph.is_deterministic()


def _first_word(automaton: Automaton) -> Extremum:
    """The bounds that any one word gives."""
    witness = Lasso(loop=[automaton._given.alphabet.example(0)])
    lower = automaton.value_function.bounds(*automaton.domain)[0]
    return Extremum(lower=lower, upper=lasso.evaluate(automaton, witness), witness=witness)


def _worst_run(automaton: Automaton) -> Extremum:
    """Bounds on the bottom value. No accepted word is below the worst accepting run, and the bottom is not
    above that run's word. The two meet if the automaton is deterministic."""
    if automaton.rejects and automaton.value_function.is_discounted and not has_one_run(automaton):
        automaton = reduced(automaton)  # Where no word attains the bottom, only a single run shows it.
    try:
        opposite = negated(automaton if automaton.rejects else over_classes(automaton)[0])
    except TooManyClassesError as error:
        return _first_word(automaton)._replace(reason=str(error))
    worst = best_runs_of(opposite)
    lower, run = -worst.value(0), worst.run()
    if lower == inf or (run is None and has_one_run(automaton)):
        return Extremum(lower=lower, upper=lower)
    run = run or worst.some_run()
    assert run is not None
    witness = word_of(run, opposite._tables.alphabet)
    if (upper := lasso.evaluate(automaton, witness)) < lower:
        raise InternalError(f"the word {witness} is below the worst run")
    return Extremum(lower=lower, upper=upper, witness=witness)


def _search_weights(automaton: Automaton, bounds: Extremum, options: Options) -> Extremum:
    """The bottom value is the greatest weight at which the automaton is universal.

    Refuting is far cheaper than proving, so the search gallops down from the last witness, and bisects only
    once it has gone too far.
    """
    weights = automaton._given.weights
    unrefuted, stride = weights.rank_reaching(bounds.lower), 1
    while unrefuted < (attained := weights.rank_reaching(bounds.upper)):
        rank = max(attained - stride + 1, (unrefuted + attained + 1) // 2)
        verdict = is_universal(automaton, weights[rank], options)
        if verdict.holds is False:
            bounds, stride = bounds._replace(upper=verdict.values[0], witness=verdict.witness), 2 * stride
        elif verdict.holds:
            bounds, unrefuted = bounds._replace(lower=weights[rank]), rank
        else:
            bounds, unrefuted = bounds._replace(reason=verdict.reason), rank
    return bounds
