"""The waits of requests, over all the executions of a trimmed graph."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from math import inf
from typing import NamedTuple

from quaksmt.model.numbers import Value
from quaksmt.reference.deadline import check_time
from quaksmt.reference.executions import START, Arc, Executions, best_least

_ZERO = Fraction(0)


class Event(NamedTuple):
    """What a delay sees of a step."""

    is_request: bool
    is_grant: bool
    weight: Value


Events = Executions[Event]
_Reaction = tuple[Value, tuple[bool, ...], Value | None]
"""A weight, fairness, and how long a request has waited; None if none is open."""


def can_starve(graph: Events) -> bool:
    """Is some request of some execution never granted?"""
    waiting = graph.where(lambda event: not event.is_grant)
    return any(arc.label.is_request and arc.target in waiting.live_nodes for arc in waiting.arcs)


def longest_granted(graph: Events) -> Value:
    """The supremum of the waits that end."""
    pumped = _pumped(graph, lambda event: not event.is_grant)
    return max(_granted_waits(pumped, max), default=_ZERO)


def top_longest(graph: Events) -> Value:
    return inf if can_starve(graph) else longest_granted(graph)


def bottom_shortest(graph: Events) -> Value:
    return min(_granted_waits(graph, min), default=inf)


def bottom_longest(graph: Events) -> Value:
    """The least bound that some execution keeps all its waits within. It is found by doubling a limit."""

    def within(limit: Value, scale: int) -> Value:
        def oldest(waited: Value | None, event: Event) -> Iterator[_Reaction]:
            if event.is_grant or (waited is None and not event.is_request):
                yield _ZERO, (True,), None
            elif (longer := (waited or _ZERO) + scale * event.weight) <= limit:
                yield -longer, (False,), longer

        return -best_least(graph.monitored(None, oldest))

    if within(_ZERO, scale=0) == inf:
        return inf
    limit = min((arc.label.weight for arc in graph.arcs if arc.label.weight), default=_ZERO)
    while (least := within(limit, scale=1)) == inf:
        limit *= 2
    return least


def top_shortest(graph: Events) -> Value:
    """The greatest bound that all the waits of some execution reach. The youngest request waits least."""

    def youngest(waited: Value | None, event: Event) -> Iterator[_Reaction]:
        waited = _ZERO if event.is_request else waited
        if waited is None:
            yield inf, (), None
        else:
            yield (waited, (), None) if event.is_grant else (inf, (), waited + event.weight)

    pumped = _pumped(graph, lambda event: not event.is_grant and not event.is_request)
    return best_least(pumped.monitored(None, youngest))


def _pumped(graph: Events, may_repeat: Callable[[Event], bool]) -> Events:
    """Make a positive weight infinite if it is on a cycle of such events, which can be taken at will."""
    on_cycles = {arc for arcs in graph.where(may_repeat).components for arc in arcs if arc.label.weight}
    return Executions(
        arc._replace(label=arc.label._replace(weight=inf)) if arc in on_cycles else arc for arc in graph.arcs
    )


def _granted_waits(graph: Events, best: Callable[[Value, Value], Value]) -> Iterator[Value]:
    """For each arc that can grant a request, the longest or the shortest wait that it ends."""
    waiting = graph.where(lambda event: not event.is_grant)
    starts = [(arc.target, arc.label.weight) for arc in waiting.arcs if arc.label.is_request]
    waited = _relaxed(waiting, starts, lambda wait, event: wait + event.weight, best)
    for source, event, _, _ in graph.arcs:
        if event.is_grant and event.is_request:
            yield _ZERO
        if event.is_grant and source in waited:
            yield waited[source]


def _relaxed(
    graph: Events,
    starts: list[tuple[int, Value]],
    after: Callable[[Value, Event], Value],
    best: Callable[[Value, Value], Value],
) -> dict[int, Value]:
    """The best number with which a path from one of the `starts` gets to each node. `after` is monotone."""
    known: dict[int, Value] = {}
    offers = starts
    while offers:
        check_time()
        improved = set()
        for node, number in offers:
            if node not in known or best(known[node], number) != known[node]:
                known[node] = number
                improved.add(node)
        offers = [(x.target, after(known[node], x.label)) for node in improved for x in graph.leaving[node]]
    return known


# ---- in order: the k-th request waits for the k-th grant ----


def can_starve_in_order(graph: Events) -> bool:
    """Does some execution have an open request after its last grant?"""
    waiting, queued = graph.where(lambda event: not event.is_grant), _queue_lengths(graph, max)
    return can_starve(graph) or any(queued[node] for node in waiting.live_nodes if node in queued)


def may_have_no_bound(graph: Events) -> bool:
    """Is the longest wait in order infinite, and not just because nothing is ever granted?"""
    return any(arc.label.is_grant for arc in graph.arcs) and top_longest_in_order(graph) == inf


def top_longest_in_order(graph: Events) -> Value:
    queued = _queue_lengths(graph, max)
    return inf if _endless_queue(graph) in queued.values() else top_longest(_one_item(graph, queued))


def bottom_shortest_in_order(graph: Events) -> Value:
    return bottom_shortest(_one_item(graph, _queue_lengths(graph, min)))


def _endless_queue(graph: Events) -> int:
    """A queue gets this long only through a cycle that lengthens it, and so it can get any length."""
    return len({arc.source for arc in graph.arcs}) + 1


def _queue_lengths(graph: Events, best: Callable[[Value, Value], Value]) -> dict[int, Value]:
    """The most or the fewest requests that can be open at each node, up to `_endless_queue`."""
    limit = _endless_queue(graph)

    def after(length: Value, event: Event) -> Value:
        return min(max(length + event.is_request - event.is_grant, 0), limit)

    return _relaxed(graph, [(START, 0)], after, best)


def _one_item(graph: Events, queued: dict[int, Value]) -> Events:
    """Follow any one request at a time. It finds the `queued` ones before it, and only its grant counts."""
    located = Executions(Arc(x.source, (x.source, x.label), x.fairness, x.target) for x in graph.arcs)

    def follow(needed: Value, label: tuple[int, Event]) -> Iterator[tuple[Event, tuple[()], Value]]:
        """`needed` is the number of grants that the request still needs, or 0 if none is followed."""
        source, (is_request, is_grant, weight) = label
        if needed:
            yield Event(False, needed == is_grant, weight), (), needed - is_grant
            return
        yield Event(False, False, weight), (), 0
        if is_request:
            needed = queued[source] + 1 - is_grant
            yield Event(True, needed == 0, weight), (), needed

    return located.monitored(0, follow)
