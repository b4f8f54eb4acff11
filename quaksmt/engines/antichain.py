"""The explicit engine: complete, in the kernel, one threshold at a time."""

from fractions import Fraction

from quaksmt.constructions.classes import TooManyClassesError, over_classes
from quaksmt.constructions.threshold import as_buchi
from quaksmt.engines.inclusion import Inclusion
from quaksmt.engines.jobs import follow
from quaksmt.engines.options import Options
from quaksmt.engines.search import Answer, Search
from quaksmt.engines.turns import within
from quaksmt.kernel import Comparison

_NAME = "antichain"
_FIRST_BUDGET = 2_000


def search(inclusion: Inclusion, options: Options) -> Search:
    """Try every threshold on a small budget first, so that a hard one cannot hide an easy counterexample."""
    try:
        smaller, bigger = over_classes(inclusion.smaller, inclusion.bigger)
    except TooManyClassesError as error:
        return Answer(None, _NAME, reason=str(error))
    inclusion = Inclusion(smaller, bigger, inclusion.thresholds)
    pending, budget = list(inclusion.thresholds), _FIRST_BUDGET
    while pending:
        for threshold in list(pending):
            attempt = _search_at(inclusion, threshold)
            answer = yield from (attempt if len(pending) == 1 else within(budget, attempt))
            if answer is None:
                continue
            if not answer.holds:
                return answer
            pending.remove(threshold)
        budget *= 4
    return Answer(True, _NAME, stats={"thresholds": len(inclusion.thresholds)})


def _search_at(inclusion: Inclusion, threshold: Fraction) -> Search:
    smaller, bigger = (as_buchi(side, threshold).tables for side in inclusion[:2])
    comparison = Comparison(smaller.graph, bigger.graph)
    job = comparison.subsets() if comparison.bigger_is_safety else comparison.complement()
    return (yield from follow(job, smaller.alphabet, _NAME, "elements"))
