"""The engine `explicit` for one quantity. It answers on ever larger parts of the system, and last on the
whole."""

from collections.abc import Callable
from fractions import Fraction
from math import inf

from quaksmt import kernel
from quaksmt.constructions.completion import completed
from quaksmt.engines.bounds import Bounds
from quaksmt.engines.listing import NAME, Listing
from quaksmt.graph.delays import longest_delay, shortest_delay
from quaksmt.graph.top import best_runs_of, best_word
from quaksmt.model.alphabet import Letters, numbered
from quaksmt.model.atom import mirror_image
from quaksmt.model.automaton import Automaton, from_tables
from quaksmt.model.growing import Word
from quaksmt.model.numbers import Value
from quaksmt.model.systems.observations import Observation, ObservedTerms
from quaksmt.model.systems.system import Delay, Measure, Quantity
from quaksmt.model.tables import Tables
from quaksmt.model.value_function import SUP, ValueFunction
from quaksmt.model.work import Work, report
from quaksmt.subjects.systems.lowering import Lowering

_STAGES = (1 << 12, 1 << 16, 1 << 19)
"""In steps. Later a look at a part would cost too much of the time that the whole may need."""
_STAGES_FOR_PEAKS = tuple(1 << power for power in range(21, 32))
_DIVE = 1 << 17
_DIVE_AFTER = 1 << 19
_WORK_PER_STEP = 0.2


def search(quantity: Quantity, observed: ObservedTerms, bounds: Bounds) -> Work[None]:
    """For a measure, a longest delay, or an automaton that is not negated unless it is deterministic."""
    valuation, sign = quantity.valuation, -1 if bounds.is_negated else 1
    is_peak = (
        isinstance(valuation, Measure)
        and valuation.value_function == (SUP.negated() if bounds.is_negated else SUP)
        and observed.source.always_continues
        and not quantity.system.assumptions
    )
    take = _take_peak if is_peak else _take_graph
    listing = Listing(observed, keeps_steps=not is_peak)
    for steps in *_STAGES, *_STAGES_FOR_PEAKS * is_peak, inf:
        yield from listing.extend(steps)
        # The ceiling trusts the declared ranges, so first look for an update that leaves one.
        if steps >= _STAGES[-1] or not observed.source.may_leave_ranges:
            bounds.cap(_ceiling(quantity, observed, is_negated=bounds.is_negated), NAME)
        take(quantity, listing, bounds)
        if listing.space.is_whole:
            bounds.cap(bounds.lower, NAME)
            if bounds.threshold and not bounds.is_cleared:
                bounds.exclude(bounds.threshold, NAME)
            return
        report(NAME, f"{listing.space.states} states, {bounds}")
        yield int(_WORK_PER_STEP * steps * (not is_peak))
        if steps == _DIVE_AFTER and isinstance(valuation, Measure):
            # The states that the best steps lead to may lie far beyond all that can be listed in breadth.
            dive = Listing(observed, keeps_steps=not is_peak, worth=_weight_of(valuation, sign))
            yield from dive.extend(_DIVE)
            take(quantity, dive, bounds)
            yield 1


def _weight_of(measure: Measure, sign: int) -> Callable[[Observation], Fraction]:
    return lambda seen: sign * seen.values[measure.weight]


def _ceiling(quantity: Quantity, observed: ObservedTerms, *, is_negated: bool) -> Value:
    valuation = quantity.valuation
    if isinstance(valuation, Delay):
        return Fraction(0) if is_negated else inf
    span = valuation.domain if isinstance(valuation, Automaton) else observed.terms[0].span
    if span is None or not isinstance(function := valuation.value_function, ValueFunction):
        return inf
    low, high = function.bounds(*map(Fraction, span))
    return -low if is_negated else high


def _take_peak(quantity: Quantity, listing: Listing, bounds: Bounds) -> None:
    """Every step can be reached and continued, so the best one is all that matters."""
    assert isinstance(quantity.valuation, Measure)
    worths = list(map(_weight_of(quantity.valuation, -1 if bounds.is_negated else 1), listing.observations))
    if worths and bounds.would_gain(best := max(worths)):
        bounds.offer(best, listing.path_to(worths.index(best)), NAME)


def _take_graph(quantity: Quantity, listing: Listing, bounds: Bounds) -> None:
    value, word = _best(quantity, listing, bounds)
    if word is None:
        bounds.offer(value, None, NAME)
    elif bounds.would_gain(value):
        execution = listing.execution(word)
        bounds.offer(value, lambda: execution, NAME)


def _best(quantity: Quantity, listing: Listing, bounds: Bounds) -> tuple[Value, Word | None]:
    lowering, valuation, assumptions = (
        Lowering(listing.observations),
        quantity.valuation,
        quantity.system.assumptions,
    )
    enough = bounds.threshold.value if bounds.threshold else inf
    if not listing.observations:
        return -inf, None
    if isinstance(valuation, Delay):
        graph = on_listing(lowering.within(lowering.nothing(), assumptions), listing)._tables.graph
        moments = list(map(lowering.moments(valuation).__getitem__, listing.space.labels()))
        if not bounds.is_negated:
            return longest_delay(graph, moments, enough)
        delay, word = shortest_delay(graph, moments)
        return -delay, word
    assert isinstance(valuation, Measure | Automaton)
    small = completed(lowering.flat(valuation))
    both = on_listing(
        lowering.within(mirror_image(small) if bounds.is_negated else small, assumptions), listing
    )
    return best_word(best_runs_of(both), both._tables.alphabet, enough)


def on_listing(small: Automaton, listing: Listing, alphabet: Letters | None = None) -> Automaton:
    """An automaton over the observations, which needs no sink, in step with the listed part of the system.

    The result has Büchi acceptance and reads the listing's labels, so each of its words is one execution.
    """
    space, (graph, _, weights, _) = listing.space, small._buchi._tables
    observed, count = space.labels(), len(listing.observations)
    graph = graph if graph.rejects else graph.without_sink()
    if graph.states == 1 and len(edges := graph.out(0)) == len({label for label, *_ in edges}):
        ranks, marks = [0] * count, [-1] * count
        for label, rank, _, mark in edges:
            ranks[label], marks[label] = rank, mark
        graph = space.graph(ranks, marks, graph.acceptance)
    else:
        labels: list[list[int]] = [[] for _ in range(count)]
        for label, observation in enumerate(observed):
            labels[observation].append(label)
        steps = space.graph([0] * count, [1] * count, graph.acceptance)
        both = kernel.product_over_letters(steps, graph.split(len(observed), labels), 1 << 62)
        graph = both.graph.reranked(both.ranks[1])
    function = small.value_function
    if function.own_factors:
        factors = function.factors_by_label(small._tables.alphabet)
        function = ValueFunction.discounted(
            function.usual_factor, {str(n): factors[x] for n, x in enumerate(observed)}
        )
    return from_tables(
        Tables(graph, alphabet or numbered(len(observed)), weights, range(graph.states)), function
    )._buchi
