"""Basic outer functions. A threshold is a Büchi automaton, and an extreme value a search among thresholds."""

from fractions import Fraction
from math import inf

from quaksmt.engines.inclusion import decide
from quaksmt.engines.options import Options
from quaksmt.engines.search import Answer
from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import finite
from quaksmt.model.value_function import Kind
from quaksmt.subjects.nested.bounds import Bounds
from quaksmt.subjects.nested.calls import best_calls
from quaksmt.subjects.nested.flattening import words_reaching
from quaksmt.subjects.nested.nest import NAME, REACHING, Nest
from quaksmt.subjects.nested.unbounded import all_unbounded, greatest_return

DOUBLINGS = 7
"""How often a search without a timeout doubles its step towards a value that may be infinite."""
NO_BOUND = "no bound on the finite values is known (a timeout makes the search go on)"

_FAR = 2_000
"""A word that reaches a threshold of so many units by a lasso is too long to read."""


def reach(nest: Nest, bounds: Bounds) -> None:
    """Decide whether the bar is cleared."""
    assert bounds.bar is not None
    outer, threshold = nest.function.outer.kind, nest.least_clearing(bounds.bar)
    if bounds.upper == inf and threshold * nest.unit > _FAR:
        _bound_sums(nest, bounds)
    if not bounds.are_enough:
        if word := nest.reaching(outer, threshold):
            bounds.offer(word, threshold)
        else:
            bounds.upper = -inf


def climb(nest: Nest, bounds: Bounds, options: Options) -> None:
    """Find the top value."""
    outer = bounds.automaton.value_function.outer.kind
    if (word := nest.reaching(outer, -inf)) is None:
        bounds.upper = -inf
        return
    if bounds.offer(word) < inf == bounds.upper:
        _bound_sums(nest, bounds)
    probes = 0
    while bounds.lower < bounds.upper:
        if bounds.upper < inf:
            # Children often return all that their bound allows.
            threshold = (
                nest.between(finite(bounds.lower), finite(bounds.upper)) if probes else finite(bounds.upper)
            )
        elif probes < DOUBLINGS or options.deadline is not None:
            threshold = finite(bounds.lower) + Fraction(2**probes, nest.unit)
        else:
            bounds.reason = NO_BOUND
            return
        probes += 1
        if word := nest.reaching(outer, threshold):
            bounds.offer(word, threshold)
        else:
            bounds.upper = nest.below(threshold)


def _bound_sums(nest: Nest, bounds: Bounds) -> None:
    outer = bounds.automaton.value_function.outer.kind
    ceiling = greatest_return(nest, is_recurring=outer is not Kind.SUP)
    bounds.upper = ceiling.value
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
        or nest.automaton.parts[0].is_deterministic
        or best_calls(nest.automaton, word)[0] < threshold
    ):
        return Answer(word is None, NAME, word)
    answer = decide(words_reaching(nest, -inf), words_reaching(nest, threshold), options)
    return answer._replace(witness=answer.witness.shortest()) if isinstance(answer.witness, Lasso) else answer
