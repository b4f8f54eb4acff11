"""The delays of the requests along given steps."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import inf
from typing import NamedTuple

from quaksmt.model.numbers import Value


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
    """For a loop in which no request starves. It is -inf if there is no request."""
    delays: list[Value] = []
    ahead: Value = Fraction(0)
    for at, (is_request, is_grant, weight) in enumerate(reversed([*loop, *loop])):
        ahead = Fraction(0) if is_grant else ahead + weight
        delays += [ahead] * (is_request and at >= len(loop))
    return sum(delays, Fraction(0)) / len(delays) if delays else -inf
