"""Monitors: registers that turn a question into a plain measure or longest delay.

Each function takes terms and gives terms. All engines handle the registers that those mention, so they gain a
question as soon as it has its monitor here. encodings/monitors.md says why each is right.
"""

from collections.abc import Sequence

from quaksmt.model.systems.operators import Operator
from quaksmt.model.systems.terms import Register, Term, Type, apply, number

_ZERO, _ONE = number(0), number(1)


def at_any_index(instances: Sequence[Sequence[Term]]) -> list[Term]:
    """The terms of one of the instances. Which one is chosen freely at the start, and then stays."""
    index = Register(Type.INT, 0, (1 << (len(instances) - 1).bit_length()) - 1, initial=None)
    index.next = index
    tests = [apply(Operator.EQUAL, index, number(place)) for place in range(len(instances) - 1)]
    chosen = []
    for *terms, last in zip(*instances, strict=True):
        cases = (part for case in zip(tests, terms, strict=True) for part in case)
        is_shared = all(term is last for term in terms)
        chosen.append(last if is_shared else apply(Operator.CHOICE, *cases, last))
    return chosen


def tagged_item(request: Term, grant: Term, cap: int) -> tuple[Term, Term]:
    """One request that is chosen freely, and the grant that answers it if all are served in order.

    Only `cap` open requests are counted. So the wait is never overrated, and if it can be wrong at all, some
    tagged request waits for `cap` steps or more.
    """
    tags, has_tagged = Register(Type.BOOL, 0, 1, initial=None), Register(Type.BOOL, 0, 1)
    ahead = Register(Type.INT, 0, cap)  # the open requests, up to and with the tagged one
    joins = _all(request, _not(has_tagged))
    is_tagged = _all(joins, tags)
    waiting = apply(Operator.SUM, ahead, _choice(joins, _ONE, _ZERO))
    one_fewer = apply(Operator.MAX, apply(Operator.SUM, waiting, number(-1)), _ZERO)
    has_tagged.next = apply(Operator.OR, has_tagged, is_tagged)
    ahead.next = _choice(grant, one_fewer, apply(Operator.MIN, waiting, number(cap)))
    return is_tagged, _all(has_tagged.next, grant, apply(Operator.EQUAL, waiting, _ONE))


def ended_wait(request: Term, grant: Term, weight: Term, cap: int) -> Term:
    """In a step that grants a request, how long the latest one has waited, but at most `cap`. In any other
    step it is `cap` + 1. The weight is an integer."""
    is_open, waited = Register(Type.BOOL, 0, 1), Register(Type.INT, 0, cap)
    is_asked, so_far = apply(Operator.OR, request, is_open), _choice(request, _ZERO, waited)
    longer = apply(Operator.SUM, so_far, apply(Operator.MAX, weight, _ZERO))
    is_open.next = _all(is_asked, _not(grant))
    waited.next = _choice(is_open.next, apply(Operator.MIN, longer, number(cap)), _ZERO)
    return _choice(_all(is_asked, grant), so_far, number(cap + 1))


def _all(*conditions: Term) -> Term:
    return apply(Operator.AND, *conditions)


def _not(condition: Term) -> Term:
    return apply(Operator.NOT, condition)


def _choice(condition: Term, then: Term, otherwise: Term) -> Term:
    return apply(Operator.CHOICE, condition, then, otherwise)
