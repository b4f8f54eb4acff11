"""The monitor of the shortest wait: it times the latest request."""

from quaksmt.model.systems.monitors.draft import Draft, in_whole_units
from quaksmt.model.systems.operators import Operator
from quaksmt.model.systems.terms import Register, Type, apply, choice, conjunction, negation, number
from quaksmt.model.value_function import INF


def measure_ended_waits(draft: Draft) -> Draft:
    """A delay under Inf as a measure under Inf.

    A step that grants a request weighs what the latest one has waited, but at most the cap. Any other step
    weighs one unit more than the cap.
    """
    if draft.request is None or draft.value_function != INF:
        return draft
    assert draft.grant is not None and draft.cap is not None
    most, zero = draft.cap.steps, number(0)
    is_open, waited = Register(Type.BOOL, 0, 1), Register(Type.INT, 0, most)
    is_asked, so_far = apply(Operator.OR, draft.request, is_open), choice(draft.request, zero, waited)
    longer = apply(Operator.SUM, so_far, apply(Operator.MAX, in_whole_units(draft.weight).numerator, zero))
    is_open.next = conjunction(is_asked, negation(draft.grant))
    waited.next = choice(is_open.next, apply(Operator.MIN, longer, number(most)), zero)
    ended = choice(conjunction(is_asked, draft.grant), so_far, number(most + 1))
    return Draft(INF, apply(Operator.PRODUCT, ended, number(draft.cap.unit)))
