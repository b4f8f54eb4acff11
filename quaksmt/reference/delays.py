"""The waits of requests, over all the executions of a trimmed graph."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from math import inf
from typing import NamedTuple

from quaksmt.model.numbers import Value
from quaksmt.reference.deadline import check_time
from quaksmt.reference.executions import Executions, best_least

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
