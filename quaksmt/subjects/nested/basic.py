"""Basic outer functions. A threshold is a Büchi automaton, and an extreme value a search among thresholds."""

from fractions import Fraction
from math import inf

from quaksmt.engines.inclusion import decide
from quaksmt.engines.options import Options
from quaksmt.engines.search import Answer
from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import Value, finite
from quaksmt.model.value_function import Kind
from quaksmt.subjects.nested import tuning
from quaksmt.subjects.nested.bounds import NestedBounds
from quaksmt.subjects.nested.calls import best_calls
from quaksmt.subjects.nested.flattening import words_reaching
from quaksmt.subjects.nested.nest import NAME, REACHING, Nest, stages
from quaksmt.subjects.nested.unbounded import all_unbounded, greatest_return

NO_BOUND = "no bound on the finite values is known (a timeout makes the search go on)"


def reach(nest: Nest, bounds: NestedBounds) -> None:
    """Decide whether the threshold is cleared."""
    assert bounds.threshold is not None
    outer, threshold = nest.function.outer.kind, nest.least_clearing(bounds.threshold)
    if bounds.upper == inf and threshold * nest.unit > tuning.HUGE_THRESHOLD:
        _bound_sums(nest, bounds)
    if not bounds.is_settled:
        if word := nest.reaching(outer, threshold):
            bounds.offer_lasso(word, threshold)
        else:
            bounds.exclude(bounds.threshold, NAME)


def climb(nest: Nest, bounds: NestedBounds, options: Options) -> None:
    """Find the top value."""
    outer, budget, probes = bounds.automaton.value_function.outer.kind, tuning.FIRST_BUDGET, 0
    while bounds.lower < bounds.upper:
        if bounds.lower == -inf:
            threshold: Value = -inf
        elif bounds.upper < inf:
            # Children often return all that their bound allows.
            upper = finite(bounds.upper)
            threshold = nest.between(finite(bounds.lower), upper) if probes else upper
        elif probes < tuning.DOUBLINGS or options.deadline is not None:
            threshold = finite(bounds.lower) + Fraction(2**probes, nest.unit)
        else:
            bounds.reasons.append(NO_BOUND)
            return
        if _probe(nest, bounds, threshold, budget) is None:
            _descend(nest, bounds, budget // tuning.FIRST_BUDGET * tuning.DESCENT_BUDGET)
            budget *= 8
        elif threshold > -inf:
            probes += 1
        elif bounds.upper == inf > bounds.lower:
            if outer in (Kind.INF, Kind.LIM_INF):
                _descend(nest, bounds, tuning.DESCENT_BUDGET)
            if bounds.upper == inf > bounds.lower:
                _bound_sums(nest, bounds)


def _probe(nest: Nest, bounds: NestedBounds, threshold: Value, budget: int) -> bool | None:
    """Does a word reach `threshold`? The bounds take in the answer. None if it takes more moves."""
    owing = REACHING[bounds.automaton.value_function.outer.kind]
    for explored, is_whole in stages(nest.owing(owing, [threshold]), budget):
        if word := nest.word_in(explored):
            bounds.offer_lasso(word, threshold)
            return True
        if is_whole:
            bounds.cap(nest.below(finite(threshold)) if threshold > nest.extremes[0] else -inf)
            return False
    return None


def _descend(nest: Nest, bounds: NestedBounds, budget: int) -> None:
    """A threshold near the top leaves the calls few ways to go, so it is often settled long before a lower
    one. This halves the range, and takes a threshold that the budget does not settle for too low."""
    if not isinstance(low := max(bounds.lower, nest.extremes[0]), Fraction):
        return
    for power in range(tuning.DESCENT_DOUBLINGS):
        if bounds.upper == inf > bounds.lower:
            _probe(nest, bounds, max(low, bounds.lower) + Fraction(2**power, nest.unit), budget)
    while (low := max(low, bounds.lower)) < bounds.upper < inf:
        threshold = nest.between(finite(low), finite(bounds.upper))
        low = low if _probe(nest, bounds, threshold, budget) is False else threshold
    if bounds.lower < bounds.upper < inf:
        _probe(nest, bounds, bounds.upper, 8 * budget)


def _bound_sums(nest: Nest, bounds: NestedBounds) -> None:
    outer = bounds.automaton.value_function.outer.kind
    ceiling = greatest_return(nest, is_recurring=outer is not Kind.SUP)
    bounds.cap(ceiling.value)
    if ceiling.value == inf and (
        proof := ceiling if outer in (Kind.SUP, Kind.LIM_SUP) else all_unbounded(nest, outer)
    ):
        bounds.approach(inf, proof.word)


def word_below(nest: Nest, threshold: Fraction, options: Options) -> Answer:
    """Is every accepted word at least `threshold`?

    First the obligations are turned round: is there an accepting run of the parent whose calls fall short,
    however they run? If the parent is deterministic, that is the question. Otherwise another run may do
    better on the same word, and it takes an inclusion to rule that out.
    """
    if threshold <= nest.extremes[0]:
        return Answer(True, NAME)
    word = nest.accepted(nest.missing(REACHING[nest.function.outer.negated().kind], threshold))
    if (
        word is None
        or nest.automaton._parts[0].is_deterministic
        or best_calls(nest.automaton, word)[0] < threshold
    ):
        return Answer(word is None, NAME, word)
    answer = decide(words_reaching(nest, -inf), words_reaching(nest, threshold), options)
    return answer._replace(witness=answer.witness.shortest()) if isinstance(answer.witness, Lasso) else answer
