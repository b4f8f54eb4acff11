"""The SAT engines over HOA labels, which they take as formulas."""

import pytest
from hypothesis import given, settings

import quaksmt as qs
from quaksmt import reference
from tests.hoa import hoa, sources

MANY = range(40)


def over_many(body):
    return qs.loads(hoa(body, [f"p{number}" for number in MANY]))


@settings(max_examples=settings.default.max_examples // 3)
@given(sources(), sources())
def test_both_engines_agree_with_the_reference(first, second):
    smaller, bigger = qs.loads(first.text), qs.loads(second.text)
    witness = reference.counterexample(smaller, bigger)
    assert qs.is_included(smaller, bigger, engine="symbolic").holds is (witness is None)
    length = len(witness.stem + witness.loop) if witness else 2
    assert qs.is_included(smaller, bigger, engine="sat", max_length=length).holds is (witness and False)


@pytest.mark.parametrize(("engine", "proves"), [("sat", None), ("symbolic", True)])
def test_valuations_are_not_listed_even_if_each_leads_to_other_states(engine, proves):
    always_some = over_many(f"State: 0 {{0}} [{'|'.join(map(str, MANY))}] 0")
    branches = "".join(f"[{number}] {number + 1}\n" for number in MANY)
    returns = "".join(f"State: {number + 1} {{0}} [t] 0\n" for number in MANY)
    some_at_even_steps = over_many(f"State: 0\n{branches}{returns}")
    assert qs.is_included(always_some, some_at_even_steps, engine=engine, max_length=2).holds is proves
    assert qs.is_included(some_at_even_steps, always_some, engine=engine).values == (1, 0)
