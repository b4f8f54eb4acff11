"""The explicit engine: complete, and in the kernel.

Inclusion is a Büchi inclusion at each threshold. No one method is best at those, so a few take turns,
chosen by the kind of the bigger automaton. Thresholds share work where one proof covers many.
"""

from bisect import bisect_right
from collections.abc import Callable, Generator, Sequence
from fractions import Fraction

from quaksmt import kernel
from quaksmt.constructions.classes import TooManyClassesError, over_classes
from quaksmt.constructions.threshold import cut
from quaksmt.engines.inclusion import Inclusion
from quaksmt.engines.jobs import follow
from quaksmt.engines.options import Options
from quaksmt.engines.search import Answer, Progress, Search
from quaksmt.engines.turns import first_to_decide, within
from quaksmt.graph.lasso import evaluate
from quaksmt.model.automaton import Automaton
from quaksmt.model.value_function import INF, LIM_INF, LIM_SUP, SUP
from quaksmt.model.weights import Weights

_NAME = "antichain"
_GLANCE = 2_000
"""The work that a threshold gets at first, on top of a microsecond per transition."""
_RISING = (INF, LIM_INF, LIM_SUP, SUP)
"""On one run, each is at most the next."""


def search(inclusion: Inclusion, options: Options) -> Search:
    left = yield from sift(inclusion)
    return left if isinstance(left, Answer) else (yield from finish(left))


def sift(inclusion: Inclusion) -> Generator[Progress, None, Answer | Inclusion]:
    """The answer if a little work finds it; else the problem over letter classes, at its hard thresholds."""
    try:
        smaller, bigger = over_classes(inclusion.smaller, inclusion.bigger)
    except TooManyClassesError as error:
        return Answer(None, _NAME, reason=str(error))
    inclusion = yield from _without_simulated(Inclusion(smaller, bigger, inclusion.thresholds))
    if len(inclusion.thresholds) == 1:
        return inclusion

    # What reaches the lowest of a span in the smaller automaton often reaches the highest in the bigger.
    spans = [inclusion.thresholds] if inclusion.thresholds else []
    hard = []
    while spans:
        span = spans.pop()
        answer = yield from within(_glance(inclusion), _compare(inclusion, span[0], span[-1]))
        if answer is not None and answer.holds:
            continue
        witness = answer and answer.witness
        if witness and (len(span) == 1 or evaluate(smaller, witness) > evaluate(bigger, witness)):
            return Answer(False, _NAME, witness)
        if len(span) == 1:
            hard.append(span[0])
        else:
            spans += [span[len(span) // 2 :], span[: len(span) // 2]]
    return inclusion._replace(thresholds=tuple(hard)) if hard else Answer(True, _NAME)


def finish(inclusion: Inclusion) -> Search:
    """Decide what `sift` left, on growing budgets, so that no hard threshold hides a counterexample."""
    pending, budget = list(inclusion.thresholds), _glance(inclusion)
    while len(pending) > 1:
        budget *= 4
        for threshold in pending[:]:
            attempt = _compare(inclusion, threshold, threshold)
            if (answer := (yield from within(budget, attempt))) is None:
                continue
            if not answer.holds:
                return answer
            pending.remove(threshold)
    return (yield from _compare(inclusion, pending[0], pending[0])) if pending else Answer(True, _NAME)


def _glance(inclusion: Inclusion) -> int:
    return _GLANCE + inclusion.smaller.tables.graph.edges + inclusion.bigger.tables.graph.edges


def _compare(inclusion: Inclusion, low: Fraction, high: Fraction) -> Search:
    """Does each word that reaches `low` in the smaller automaton reach `high` in the bigger?"""
    comparison = kernel.Comparison(cut(inclusion.smaller, low), cut(inclusion.bigger, high))
    yield Progress((_glance(inclusion) - _GLANCE) // 4, _NAME, "thresholds")
    if comparison.bigger_is_safety:
        methods = [comparison.subsets, comparison.simulation]
    elif comparison.bigger_is_weak:
        methods = [comparison.complement, comparison.breakpoints, comparison.simulation]
    else:
        methods = [comparison.complement, comparison.contexts, comparison.renewal, comparison.simulation]
    return (yield from first_to_decide(*(_run(method, inclusion) for method in methods)))


def _run(method: Callable[[], kernel.Job], inclusion: Inclusion) -> Search:
    """The job starts at its first turn, which an easy problem never reaches."""
    return (yield from follow(method(), inclusion.smaller.tables.alphabet, _NAME, method.__name__))


def _without_simulated(inclusion: Inclusion) -> Generator[Progress, None, Inclusion]:
    """Drop the thresholds that one weighted simulation proves. It knows no sink, so not the floor."""
    smaller, bigger, thresholds = inclusion
    at_floor = bisect_right(thresholds, smaller.domain[0])
    above = thresholds[at_floor:]
    if len(above) < 2 or _RISING.index(smaller.value_function) > _RISING.index(bigger.value_function):
        return inclusion
    job = kernel.weighted_simulation(_in_levels(smaller, above), _in_levels(bigger, above))
    simulation = follow(job, smaller.tables.alphabet, _NAME, "positions")
    answer = yield from within(len(above) * _glance(inclusion), simulation)
    return inclusion._replace(thresholds=thresholds[:at_floor]) if answer and answer.holds else inclusion


def _in_levels(automaton: Automaton, thresholds: Sequence[Fraction]) -> kernel.Graph:
    """The graph in which an edge's rank is the number of thresholds that it reaches."""
    graph, _, weights, _ = automaton.tables
    return graph.reranked(weights.count_reached(Weights(map(Fraction.as_integer_ratio, thresholds))))
