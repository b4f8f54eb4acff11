"""Means of calls: the best ratio of weight to calls on a cycle, in an automaton whose cycles weigh what their
calls return.

There are two such automata. *Charges* guess nothing, and are exact if few calls share a state. *Guesses* are
exact if calls return finitely many values. They grow in turns, and the best cycle of any part is a lower
bound.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import inf
from typing import NamedTuple

from quaksmt import kernel
from quaksmt.engines.options import Options
from quaksmt.graph.best import Run
from quaksmt.graph.levels import BestLevels
from quaksmt.model.growing import GrowingWord
from quaksmt.model.lasso import Lasso
from quaksmt.model.nested_function import Inner
from quaksmt.model.numbers import Value, finite
from quaksmt.model.value_function import LIM_SUP, Kind
from quaksmt.model.weights import rank_weights
from quaksmt.model.work import checkpoint
from quaksmt.subjects.nested import basic, tuning
from quaksmt.subjects.nested.bounds import NestedBounds
from quaksmt.subjects.nested.nest import Nest, stages

_CHARGED = {
    Inner.MIN: kernel.Charged.MIN,
    Inner.MAX: kernel.Charged.MAX,
    Inner.SUM_B: kernel.Charged.BOUNDED_SUM,
}
_OVERLAP = "no bound is known on the number of calls that overlap, and then the problem is open"


class _Method(NamedTuple):
    stages: Iterator[tuple[kernel.Explored, bool]]
    guesses: Sequence[int] | None = None
    """What the weight of a move stands for."""


def climb(nest: Nest, bounds: NestedBounds, options: Options) -> None:
    # A mean lies between the limit inferior and the limit superior.
    peaks = NestedBounds(
        nest.automaton.with_value_function(nest.function._replace(outer=LIM_SUP)), bounds.upper
    )
    basic.climb(nest, peaks, options)
    bounds.cap(peaks.upper)
    if peaks.upper > -inf and (word := nest.reaching(Kind.LIM_SUP, -inf)):
        bounds.offer_lasso(word)
    if isinstance(peaks.witness, Lasso):
        bounds.offer_lasso(peaks.witness)
    goal = peaks.upper if bounds.threshold is None else nest.least_clearing(bounds.threshold)
    if not bounds.is_settled and goal < inf and (word := nest.reaching(Kind.LIM_INF, goal, tuning.SHORT_CUT)):
        bounds.offer_lasso(word, goal)
    # One huge value lifts the running mean as high as one likes, before later calls can dilute it.
    has_spikes = peaks.upper == inf and nest.function.outer.kind is Kind.LIM_SUP_AVG
    if bounds.threshold or not has_spikes:
        _search(
            nest,
            bounds,
            tuning.SHORT_CUT if has_spikes else tuning.PATIENCE if options.deadline is None else inf,
        )
    if has_spikes:
        bounds.upper = inf
        if not bounds.is_settled:
            bounds.approach(inf, peaks.witness if isinstance(peaks.witness, GrowingWord) else None)


def _search(nest: Nest, bounds: NestedBounds, patience: float) -> None:
    """A method that counts at most n calls in one state is exact until more than n share a state there. Only
    then does a method join that counts further, and so costs more."""
    if bounds.is_settled:
        return
    methods, held_back = _methods(nest, bounds.upper, patience)
    newest = methods[0]
    while methods:
        method = methods.pop(0)
        if (stage := next(method.stages, None)) is not None:
            explored, is_whole = stage
            _raise_ratio(nest, explored, method.guesses, bounds)
            if is_whole and _is_exact(explored):
                bounds.cap(bounds.lower)
            if bounds.is_settled:
                return
            methods.append(method)
        if method is newest and held_back and (stage is None or _is_crowded(stage[0])):
            methods.append(newest := held_back.pop(0))
    bounds.reasons.append(_OVERLAP)


def _methods(nest: Nest, highest: Value, patience: float) -> tuple[list[_Method], list[_Method]]:
    """The methods that start at once, and those that are held back."""
    function, lowest = nest.function, nest.extremes[0]
    if lowest == -inf and (loss := nest.kernel.greatest_gain([-w for w in nest.integers], True)) is not None:
        lowest = Fraction(-loss, nest.unit)
    inner, bound = _CHARGED.get(function.inner, kernel.Charged.SUM), nest.scaled(function.bound)
    values = nest.values(lowest, highest)
    # No more calls can overlap than the longest one has letters.
    longest = nest.kernel.greatest_gain([1] * len(nest.integers), True)
    first, *larger = (
        _Method(
            stages(
                kernel.Charges(nest.kernel, inner, nest.integers, bound, crowd),
                patience if longest is None and (crowd > tuning.CROWDS[1] or values is None) else inf,
            )
        )
        for crowd in (tuning.CROWDS if longest is None else [longest])
    )
    guesses = [_Method(_guessing(nest, values), list(map(nest.scaled, values)))] if values else []
    # Charges of a plain sum remember nothing, so guesses can only be better where calls crowd.
    if inner is kernel.Charged.SUM:
        return [first], [*larger[:1], *guesses, *larger[1:]]
    return [first, *guesses], larger


def _guessing(nest: Nest, values: Sequence[Fraction]) -> Iterator[tuple[kernel.Explored, bool]]:
    """Set up at its first turn, since that takes a pass for each value."""
    yield from stages(nest.owing(kernel.Owing.ALMOST_ALL, values))


def _is_crowded(explored: kernel.Explored) -> bool:
    return any(flags & explored.CROWDED for flags in set(explored.flags(explored.recurring())))


def _is_exact(explored: kernel.Explored) -> bool:
    """Is the best ratio of a cycle the top value? If some call that can gain without bound is always open,
    each may dwarf all before it."""
    return not _is_crowded(explored) and not explored.accepts_within(explored.OPEN_ENDED)


def _raise_ratio(
    nest: Nest, explored: kernel.Explored, guesses: Sequence[int] | None, bounds: NestedBounds
) -> None:
    """While each call pays the best ratio so far, a cycle with a positive mean has a better one (Dinkelbach,
    1967)."""
    if not (places := explored.useful()):
        return
    flags = explored.flags(places)
    calls = [int(bool(own & explored.CALLS)) for own in flags]
    weights = explored.weights(places)
    if guesses:
        weights = [guesses[weight] * call for weight, call in zip(weights, calls, strict=True)]
    checkpoint()
    kinds = list(zip(weights, calls, (own & explored.CROWDED for own in flags), strict=True))
    number = {kind: index for index, kind in enumerate(dict.fromkeys(kinds))}
    checkpoint()
    marks = [own & explored.ACCEPTING for own in flags]
    ends = explored.sources(places), explored.targets(places)
    graph = kernel.Graph(
        explored.states, len(places), range(len(places)), list(map(number.__getitem__, kinds)), *ends, marks
    )
    while not bounds.is_settled:
        price, scale = (finite(bounds.lower) * nest.unit).as_integer_ratio()
        profits = [weight * scale - price * call for weight, call, _ in number]
        # A crowded move has no exact weight, so no cycle may profit from it.
        ruin = -1 - max(map(abs, profits)) * explored.states
        table, ranks = rank_weights(
            [(ruin if kind[2] else p, 1) for kind, p in zip(number, profits, strict=True)]
        )
        checkpoint()
        best = BestLevels(graph.reranked(ranks), table, nest.function.outer)
        if best.value(0) < 0 or (run := best.run()) is None:
            return
        stem, loop, detour = _letters(nest, explored, places, run)
        if not detour:
            bounds.offer_lasso(Lasso(stem, loop).shortest())
        if best.value(0) == 0:
            return
        total, count = (sum(column[label] for label in run.loop.label) for column in (weights, calls))
        _take_cycle(Fraction(total, count * nest.unit) if count else inf, stem, loop, detour, bounds)


def _letters(nest: Nest, explored: kernel.Explored, places: Sequence[int], run: Run) -> list[list[str]]:
    return [nest.spelled(explored, [places[label] for label in part.label]) for part in run]


def _take_cycle(
    ratio: Value, stem: list[str], loop: list[str], detour: list[str], bounds: NestedBounds
) -> None:
    """Offer a cycle as a witness. With room above the threshold, enough turns of the loop pay for the detour,
    and a lasso will do."""
    if not detour:
        bounds.offer_lasso(Lasso(stem, loop).shortest(), ratio)
        return
    turns = 1
    while bounds.threshold and ratio > bounds.threshold.value and turns * len(loop) <= tuning.LONGEST_LOOP:
        if bounds.threshold.is_met_by(bounds.offer_lasso(Lasso(stem, loop * turns + detour).shortest())):
            return
        turns *= 2
    bounds.approach(ratio, GrowingWord(stem, [[(loop, 1), (detour, 0)]]))
