"""The monitor of waits in order: it tags one item, and counts those ahead of it."""

from quaksmt.model.systems.monitors.draft import Draft
from quaksmt.model.systems.operators import Operator
from quaksmt.model.systems.terms import Register, Type, apply, choice, conjunction, negation, number


def tag_one_item(draft: Draft) -> Draft:
    """The plain delay from one request that is chosen freely to the grant that answers it.

    Open requests are counted only up to the cap. So the wait is never overrated, and if it can be wrong at
    all, some tagged request waits as long as the cap or longer.
    """
    if not draft.in_order:
        return draft
    assert draft.request is not None and draft.grant is not None and draft.cap is not None
    tags, has_tagged = Register(Type.BOOL, 0, 1, initial=None), Register(Type.BOOL, 0, 1)
    ahead = Register(Type.INT, 0, draft.cap.steps)  # the open requests, up to and with the tagged one
    joins = conjunction(draft.request, negation(has_tagged))
    is_tagged = conjunction(joins, tags)
    waiting = apply(Operator.SUM, ahead, choice(joins, number(1), number(0)))
    one_fewer = apply(Operator.MAX, apply(Operator.SUM, waiting, number(-1)), number(0))
    has_tagged.next = apply(Operator.OR, has_tagged, is_tagged)
    ahead.next = choice(draft.grant, one_fewer, apply(Operator.MIN, waiting, number(draft.cap.steps)))
    is_served = conjunction(has_tagged.next, draft.grant, apply(Operator.EQUAL, waiting, number(1)))
    return draft._replace(request=is_tagged, grant=is_served, in_order=False)
