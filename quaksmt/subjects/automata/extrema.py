"""Whether some word reaches a threshold, and the least value of any word."""

from fractions import Fraction

from quaksmt.constructions.classes import TooManyClassesError, over_classes
from quaksmt.engines.options import Options
from quaksmt.graph import lasso
from quaksmt.graph.top import top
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
    if automaton.rejects:
        from quaksmt.subjects.automata import accepted

        bounds = accepted.worst_run(automaton)
    elif not automaton._given.alphabet.cover():
        return top(automaton)
    else:
        bounds = (
            _worst_run(automaton) if not is_basic or _is_easy(automaton, options) else _first_word(automaton)
        )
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
    """No word is below the worst run, and the bottom is not above that run's word. They meet if the
    automaton is deterministic."""
    try:
        worst = top(negated(*over_classes(automaton)))
    except TooManyClassesError as error:
        return _first_word(automaton)._replace(reason=str(error))
    assert worst.witness is not None
    lower, upper = -worst.upper, lasso.evaluate(automaton, worst.witness)
    if upper < lower:
        raise InternalError(f"the word {worst.witness} is below the worst run")
    return Extremum(lower=lower, upper=upper, witness=worst.witness)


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
