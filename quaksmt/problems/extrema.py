"""The greatest and the least value of any word."""

from typing import Unpack

from quaksmt.constructions.classes import TooManyClassesError, over_classes
from quaksmt.engines.options import Keywords, Options
from quaksmt.graph.lasso import evaluate
from quaksmt.graph.top import top
from quaksmt.graph.worst import negated
from quaksmt.model.automaton import Automaton, require_automata
from quaksmt.model.errors import InternalError
from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import Number, exact
from quaksmt.model.results import Extremum, Verdict
from quaksmt.problems.inclusion import universal


def top_value(automaton: Automaton, **keywords: Unpack[Keywords]) -> Extremum:
    """The greatest value of any word, and a word that has it. It takes no search.

    >>> best = top_value(Automaton([("hi", 6, "q", "q"), ("lo", 1, "q", "q")], "LimInfAvg"))
    >>> print(best.value, best.witness)
    6 (hi)^ω
    """
    require_automata(automaton)
    Options.of(**keywords)
    return top(automaton)


def is_nonempty(automaton: Automaton, threshold: Number, **keywords: Unpack[Keywords]) -> Verdict:
    """Has some word a value of at least `threshold`? If so, the witness is one. It takes no search."""
    bound, best = exact(threshold, "threshold"), top_value(automaton, **keywords)
    if best.witness is None or best.upper < bound:
        return Verdict(holds=False, engine="graph")
    return Verdict(holds=True, engine="graph", witness=best.witness, values=(best.upper,))


def bottom_value(automaton: Automaton, **keywords: Unpack[Keywords]) -> Extremum:
    """The infimum over all words, and a word that has it; or bounds, and a word that has the upper one."""
    require_automata(automaton)
    options = Options.of(**keywords)
    if not automaton.tables.alphabet.cover():
        return top(automaton)
    is_basic = automaton.value_function.is_basic
    bounds = _search_weights(automaton, options) if is_basic else _worst_run(automaton)
    if bounds.value is None and not is_basic:
        from quaksmt.problems.narrowing import narrowed

        bounds = narrowed(automaton, bounds, options)
    return bounds if bounds.value is None else bounds._replace(reason=None)


def _first_word(automaton: Automaton) -> Extremum:
    """The bounds that any one word gives."""
    witness = Lasso(loop=[automaton.tables.alphabet.example(0)])
    lower = automaton.value_function.repeating(automaton.domain[0])
    return Extremum(lower=lower, upper=evaluate(automaton, witness), witness=witness)


def _worst_run(automaton: Automaton) -> Extremum:
    """No word is below the worst run, and the bottom is not above that run's word. They meet if the
    automaton is deterministic."""
    try:
        worst = top(negated(*over_classes(automaton)))
    except TooManyClassesError as error:
        return _first_word(automaton)._replace(reason=str(error))
    assert worst.witness is not None
    lower, upper = -worst.upper, evaluate(automaton, worst.witness)
    if upper < lower:
        raise InternalError(f"the word {worst.witness} is below the worst run")
    return Extremum(lower=lower, upper=upper, witness=worst.witness)


def _search_weights(automaton: Automaton, options: Options) -> Extremum:
    """The bottom value is the greatest weight at which the automaton is universal.

    Refuting is far cheaper than proving, so the search gallops down from the last witness, and bisects only
    once it has gone too far.
    """
    graph, _, weights, _ = automaton.tables
    is_easy = options.engine == "auto" and automaton.propositions is None and graph.is_deterministic()
    bounds = _worst_run(automaton) if is_easy else _first_word(automaton)
    unrefuted, stride = weights.rank_reaching(bounds.lower), 1
    while unrefuted < (attained := weights.rank_reaching(bounds.upper)):
        rank = max(attained - stride + 1, (unrefuted + attained + 1) // 2)
        verdict = universal(automaton, weights[rank], options)
        if verdict.holds is False:
            bounds, stride = bounds._replace(upper=verdict.values[0], witness=verdict.witness), 2 * stride
        elif verdict.holds:
            bounds, unrefuted = bounds._replace(lower=weights[rank]), rank
        else:
            bounds, unrefuted = bounds._replace(reason=verdict.reason), rank
    return bounds
