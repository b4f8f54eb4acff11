"""The explicit engine: complete, and in the kernel.

Inclusion is a Büchi inclusion at each threshold. No one method is best at those, so a few take turns,
chosen by the kind of the bigger automaton. Thresholds share work where one proof covers many.
"""

from bisect import bisect_right
from collections import deque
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

Sifting = Generator[Progress, None, Answer | Inclusion]
"""Ends with the answer, or with the problem at the thresholds that are still open."""

_NAME = "antichain"
_GLANCE = 2_000
_RISING = (INF, LIM_INF, LIM_SUP, SUP)
"""On one run, each is at most the next."""


def search(inclusion: Inclusion, options: Options) -> Search:
    left = yield from begin(inclusion)
    return left if isinstance(left, Answer) else (yield from finish(left))


def begin(inclusion: Inclusion) -> Sifting:
    """The cheap part: split the letters into classes, and try one simulation for all thresholds."""
    try:
        smaller, bigger = over_classes(inclusion.smaller, inclusion.bigger)
    except TooManyClassesError as error:
        return Answer(None, _NAME, reason=str(error))
    explicit = Inclusion(smaller, bigger, inclusion.thresholds)
    return (yield from _simulate(explicit, _GLANCE + _transitions(explicit), look_ahead=False))


def finish(inclusion: Inclusion) -> Search:
    """Decide what `begin` left, on growing budgets, so that no hard threshold hides a counterexample."""
    left: Answer | Inclusion = inclusion
    budget = _GLANCE + _transitions(inclusion)
    while isinstance(left, Inclusion):
        if len(left.thresholds) == 1:
            return (yield from _compare(left, left.thresholds))
        if isinstance(left := (yield from _sift(left, budget)), Inclusion):
            left = yield from _simulate(left, 2 * budget, look_ahead=True)
        budget *= 8
    return left


def _simulate(inclusion: Inclusion, budget_each: int, *, look_ahead: bool) -> Sifting:
    """A weighted simulation proves all thresholds at once, except the floor, since it knows no sink."""
    smaller, bigger, thresholds = inclusion
    at_floor = bisect_right(thresholds, smaller.domain[0])
    above = thresholds[at_floor:]
    if len(above) > 1 and _RISING.index(smaller.value_function) <= _RISING.index(bigger.value_function):
        job = kernel.weighted_simulation(_in_levels(smaller, above), _in_levels(bigger, above), look_ahead)
        simulation = follow(job, smaller.tables.alphabet, _NAME, "positions")
        answer = yield from within(len(above) * budget_each, simulation)
        if answer and answer.holds:
            thresholds = thresholds[:at_floor]
    return Inclusion(smaller, bigger, thresholds) if thresholds else Answer(True, _NAME)


def _sift(inclusion: Inclusion, budget: int) -> Sifting:
    """Prove a span of thresholds at once; failing that, decide its middle and go on with the halves."""
    smaller, bigger, thresholds = inclusion
    spans = deque([thresholds])
    hard = []
    while spans:
        span = spans.popleft()
        # A span is a long shot: it may well be false, and hard to refute.
        answer = yield from within(budget if len(span) == 1 else budget // 4, _compare(inclusion, span))
        if answer and answer.holds:
            continue
        if answer and answer.witness and evaluate(smaller, answer.witness) > evaluate(bigger, answer.witness):
            return answer
        if len(span) > 1:
            middle = len(span) // 2
            spans.appendleft(span[middle : middle + 1])
            spans.extend(half for half in (span[middle + 1 :], span[:middle]) if half)
        elif answer:
            return answer
        else:
            hard.append(span[0])
    return Inclusion(smaller, bigger, tuple(sorted(hard))) if hard else Answer(True, _NAME)


def _compare(inclusion: Inclusion, span: Sequence[Fraction]) -> Search:
    """Do the words that reach the bottom of `span` in the smaller automaton reach its top in the bigger?"""
    comparison = kernel.Comparison(cut(inclusion.smaller, span[0]), cut(inclusion.bigger, span[-1]))
    yield Progress(100 + _transitions(inclusion) // 4, _NAME, f"{len(inclusion.thresholds)} thresholds")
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


def _transitions(inclusion: Inclusion) -> int:
    return inclusion.smaller.tables.graph.edges + inclusion.bigger.tables.graph.edges


def _in_levels(automaton: Automaton, thresholds: Sequence[Fraction]) -> kernel.Graph:
    """The graph in which an edge's rank is the number of thresholds that it reaches."""
    graph, _, weights, _ = automaton.tables
    return graph.reranked(weights.count_reached(Weights(map(Fraction.as_integer_ratio, thresholds))))
