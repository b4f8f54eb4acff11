"""The explicit engine: complete, and in the kernel.

Inclusion is a Büchi inclusion at each threshold. Thresholds share work where one proof covers many.
"""

from bisect import bisect_right
from collections import deque
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial

from quaksmt import kernel
from quaksmt.constructions.threshold import cut
from quaksmt.engines.basic import tuning
from quaksmt.engines.basic.small import formulas_of, spelled
from quaksmt.engines.inclusion import Inclusion
from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import follow, staggered, within
from quaksmt.engines.search import Answer, Search
from quaksmt.graph.lasso import evaluate
from quaksmt.model.automaton import Automaton
from quaksmt.model.value_function import INF, LIM_INF, LIM_SUP, SUP
from quaksmt.model.weights import Weights
from quaksmt.model.work import Work, report

Sifting = Work[Answer | Inclusion]
"""Ends with the answer, or with the problem at the thresholds that are still open."""

_NAME = "antichain"
_TOO_COMPLEX = (
    "the labels are too complex for one decision diagram; "
    "use an engine that keeps them as formulas (symbolic)"
)
_RISING = (INF, LIM_INF, LIM_SUP, SUP)
"""On one run, each is at most the next."""


class Methods:
    """The kernel's methods for one Büchi inclusion. None is best everywhere, so those that apply take turns.

    What proved one threshold gets a head start at the next.
    """

    def __init__(self, inclusion: Inclusion) -> None:
        self._smaller, self._bigger, _ = inclusion
        self._transitions = inclusion.transitions
        self._favourite: str | None = None

    def compare(self, low: Fraction, high: Fraction) -> Search:
        """Does each word that reaches `low` in the smaller automaton reach `high` in the bigger?"""
        try:
            comparison = kernel.Comparison(
                cut(self._smaller, low), cut(self._bigger, high), formulas_of(self._smaller)
            )
        except kernel.TooComplexError:
            return Answer(None, _NAME, reason=_TOO_COMPLEX)
        report("antichain", "starting")
        yield 100 + self._transitions // 4
        methods = _applicable(comparison)
        starts = {
            self._run(method): 0 if method.__name__ == self._favourite else tuning.HEAD_START
            for method in methods
        }
        return (yield from staggered(starts))

    def _run(self, method: Callable[[], kernel.Job]) -> Search:
        """The job starts at its first turn, which an easy problem never reaches."""
        job = method()
        spell = partial(spelled, self._smaller._tables.alphabet)
        answer = yield from follow(job, _NAME, f"elements ({method.__name__})", spell)
        if answer.holds and job.clock > tuning.HEAD_START // 20:  # any method proves a trivial threshold
            self._favourite = method.__name__
        return answer


def _applicable(comparison: kernel.Comparison) -> list[Callable[[], kernel.Job]]:
    if comparison.bigger_is_safety:  # as Inf gives
        return [comparison.subsets, comparison.simulation]
    simulations = comparison.simulation, comparison.beyond_simulation
    if comparison.bigger_is_weak:  # as Sup and LimInf give
        return [comparison.complement, comparison.breakpoints, *simulations]
    return [comparison.complement, comparison.contexts, comparison.renewal, *simulations]


def search(inclusion: Inclusion, options: Options) -> Search:
    left = yield from begin(inclusion)
    return left if isinstance(left, Answer) else (yield from finish(left))


def begin(inclusion: Inclusion) -> Sifting:
    """The cheap part: one simulation for all thresholds."""
    return (yield from _simulate(inclusion, tuning.FIRST_BUDGET, look_ahead=False))


def finish(inclusion: Inclusion) -> Search:
    """Decide what `begin` left, on growing budgets, so that no hard threshold hides a counterexample."""
    left: Answer | Inclusion = inclusion
    methods = Methods(inclusion)
    budget = tuning.FIRST_BUDGET + inclusion.transitions
    while isinstance(left, Inclusion):
        if len(left.thresholds) == 1:
            return (yield from methods.compare(left.thresholds[0], left.thresholds[0]))
        if isinstance(left := (yield from _sift(left, methods, budget)), Inclusion):
            left = yield from _simulate(left, 2 * budget, look_ahead=True)
        budget *= tuning.BUDGET_GROWTH
    return left


def _simulate(inclusion: Inclusion, budget_each: int, *, look_ahead: bool) -> Sifting:
    """A weighted simulation proves all thresholds at once, except the floor, since it knows no sink.

    Nor does it know acceptance, but the smaller automaton can only gain by that.
    """
    smaller, bigger, thresholds = inclusion
    at_floor = bisect_right(thresholds, smaller.domain[0])
    above = thresholds[at_floor:]
    if (
        len(above) > 1
        and not bigger.rejects
        and _RISING.index(smaller.value_function) <= _RISING.index(bigger.value_function)
    ):
        graphs, levels = (_in_levels(smaller, above), _in_levels(bigger, above)), range(len(above) + 1)
        job = kernel.weighted_simulation(
            *graphs, kernel.CreditRules(levels, levels), look_ahead, formulas_of(smaller)
        )
        simulation = follow(job, _NAME, "positions")
        answer = yield from within(len(above) * budget_each, simulation)
        if answer and answer.holds:
            thresholds = thresholds[:at_floor]
    return Inclusion(smaller, bigger, thresholds) if thresholds else Answer(True, _NAME)


def _sift(inclusion: Inclusion, methods: Methods, budget: int) -> Sifting:
    """Prove a span of thresholds at once; failing that, decide its middle and go on with the halves."""
    smaller, bigger, thresholds = inclusion
    spans = deque([thresholds])
    hard = []
    while spans:
        span = spans.popleft()
        answer = yield from within(budget, methods.compare(span[0], span[-1]))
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


def _in_levels(automaton: Automaton, thresholds: Sequence[Fraction]) -> kernel.Graph:
    """The graph in which an edge's rank is the number of thresholds that it reaches."""
    graph, _, weights, _ = automaton._tables
    return graph.as_plain().reranked(
        weights.count_reached(Weights(map(Fraction.as_integer_ratio, thresholds)))
    )
