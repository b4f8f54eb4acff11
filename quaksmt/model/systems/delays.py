"""The delays of the requests along given steps."""

from collections import deque
from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import inf
from typing import NamedTuple

from quaksmt.model.numbers import Value
from quaksmt.model.work import checkpoint


class Moment(NamedTuple):
    """What a delay sees of one step."""

    is_request: bool
    is_grant: bool
    weight: Value


def longest(moments: Iterable[Moment]) -> tuple[Value, bool]:
    """The longest that a request has waited, and whether one is open at the end."""
    worst: Value = Fraction(0)
    waited: Value | None = None
    for is_request, is_grant, weight in moments:
        if is_grant:
            waited = None
        elif is_request or waited is not None:
            worst = max(worst, waited := (waited or 0) + weight)
    return worst, waited is not None


def shortest(moments: Iterable[Moment]) -> Value:
    """The least that a request has waited for its grant; inf if none is granted."""
    least: Value = inf
    waited: Value | None = None
    for is_request, is_grant, weight in moments:
        if is_request:
            waited = Fraction(0)
        if waited is not None and is_grant:
            least, waited = min(least, waited), None
        elif waited is not None:
            waited += weight
    return least


def waits_in_order(stem: Sequence[Moment], loop: Sequence[Moment]) -> tuple[list[int], list[int]]:
    """The steps that each request waits if the k-th grant answers the k-th request, and the steps so far of
    those that are never granted. Of a lasso, it takes so many turns that no later wait is shorter, nor longer
    unless the `backlog` grows."""
    queue, waits = deque[int](), list[int]()

    def take(moments: Sequence[Moment], start: int, *, admits: bool = True) -> int:
        checkpoint()
        for time, (is_request, is_grant, _) in enumerate(moments, start):
            if is_request and admits:
                queue.append(time)
            if is_grant and queue:
                waits.append(time - queue.popleft())
        return start + len(moments)

    now = take(stem, 0)
    for _ in range(3 + (len(queue) if backlog(loop) < 0 else 0)):
        now = take(loop, now)
    while queue and any(moment.is_grant for moment in loop):
        now = take(loop, now, admits=False)
    return waits, [now - time for time in queue]


def backlog(moments: Iterable[Moment]) -> int:
    """How many more requests than grants there are."""
    return sum(moment.is_request - moment.is_grant for moment in moments)


def longest_on_lasso(stem: Sequence[Moment], loop: Sequence[Moment]) -> Value:
    return inf if starves(stem, loop) else longest([*stem, *loop, *loop])[0]


def starves(stem: Sequence[Moment], loop: Sequence[Moment]) -> bool:
    """Is some request never granted?"""
    return not any(moment.is_grant for moment in loop) and longest([*stem, *loop])[1]


def repeated(moments: Sequence[Moment]) -> list[Moment]:
    """Steps that stand for more and more turns of these. Without a grant, any weight then has no bound."""
    if any(moment.is_grant for moment in moments):
        return [*moments, *moments]
    return [moment._replace(weight=inf) if moment.weight else moment for moment in (*moments, *moments)]


def mean_on_loop(loop: Sequence[Moment]) -> Value:
    """The mean delay, for a loop in which no request starves. It is -inf if there is no request."""
    delays: list[Value] = []
    ahead: Value = Fraction(0)
    for at, (is_request, is_grant, weight) in enumerate(reversed([*loop, *loop])):
        ahead = Fraction(0) if is_grant else ahead + weight
        if is_request and at >= len(loop):
            delays.append(ahead)
    return sum(delays, Fraction(0)) / len(delays) if delays else -inf
