"""Inclusion of averages and of discounted sums, where an automaton has acceptance.

First the bigger automaton must accept every word that the smaller one does. If it is deterministic, its one
run on such a word then accepts, and what is left is the top value of the difference over the smaller one's
accepting runs. Otherwise the comparator looks for a proof, and short lassos for a counterexample.
"""

from quaksmt.constructions.classes import TooManyClassesError, over_classes
from quaksmt.constructions.guards import has_one_run
from quaksmt.constructions.reduction import reduced
from quaksmt.constructions.rejection import trimmed, with_floor
from quaksmt.constructions.threshold import accepted_words
from quaksmt.engines import inclusion as inclusions
from quaksmt.engines.inclusion import Inclusion
from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import explained, first_to_decide, limited, slowed
from quaksmt.engines.search import Answer, Search
from quaksmt.engines.sums import comparator, lassos, plan, product
from quaksmt.graph.lasso import evaluate

_NO_MARGIN = "with acceptance, a nondeterministic discounted sum is compared only where there is a margin"


def search(inclusion: Inclusion, options: Options) -> Search:
    smaller, bigger, _ = inclusion
    if bigger.rejects:
        languages = yield from inclusions.search(accepted_words(smaller), accepted_words(bigger), options)
        if not languages.holds:
            return languages
    if has_one_run(single := bigger) or has_one_run(single := reduced(bigger)):
        return (yield from product.search(smaller, single))
    try:
        smaller, bigger = over_classes(smaller, bigger)
    except TooManyClassesError as error:
        return Answer(None, options.engine, reason=str(error))
    function = bigger.value_function
    why = _NO_MARGIN if function.is_integral else plan.why_undecided(function)
    return (yield from explained(_partial(Inclusion(smaller, bigger), options), options.engine, why))


def _partial(inclusion: Inclusion, options: Options) -> Search:
    smaller, bigger, _ = inclusion
    proofs = [comparator.search(inclusion)]
    if not bigger.rejects:
        proofs.append(_ignoring_acceptance(inclusion, options))
    if options.deadline is None and (bigger.rejects or not bigger.value_function.is_integral):
        proofs = [limited(plan.patience(smaller, bigger), proof) for proof in proofs]
    if options.engine == "auto":
        short = lassos.enumeration(inclusion, options.max_length)
        proofs.append(slowed(2, limited(plan.patience(smaller, bigger), short)))
    return first_to_decide(*proofs)


def _ignoring_acceptance(inclusion: Inclusion, options: Options) -> Search:
    """The smaller automaton only gains if all its runs count. Its sink weighs too little to matter."""
    smaller, bigger, _ = inclusion
    low, high = min(smaller.domain[0], bigger.domain[0]), max(smaller.domain[1], bigger.domain[1])
    relaxed = Inclusion(with_floor(trimmed(smaller), 2 * low - high - 1), bigger)
    answer = yield from plan.search(relaxed, options._replace(engine="antichain"))
    if answer.witness and evaluate(smaller, answer.witness) <= evaluate(bigger, answer.witness):
        return Answer(None, answer.engine)
    return answer
