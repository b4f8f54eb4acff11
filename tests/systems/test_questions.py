"""Questions that the reference does not take, or that have no answer."""

import pytest

import quaksmt as qs
from quaksmt.model.errors import InputError, UnsupportedError

STALLING = "mdp\nmodule m s : [0..1]; [a] s=0 -> (s'=1); [b] s=1 -> (s'=1); [c] s=1 -> (s'=0); endmodule"


@pytest.fixture
def system():
    return qs.loads(STALLING)


@pytest.mark.parametrize("slack", [0, 1])
def test_an_execution_that_a_constraint_rejects_is_no_witness(system, slack):
    """With a slack the bound is not in plain sight, so the delay is capped."""
    wait = system.delay("s=1", "s=0")
    prompt = qs.restrict(system.measure("s=0", "LimSup"), (wait + slack if slack else wait) <= 20)
    assert qs.is_universal(prompt, 1)
    assert qs.is_constant(prompt)
    assert qs.bottom_value(prompt).value == 1


def test_a_constraint_bounds_an_endless_delay(system):
    wait, idling = system.delay("s=1", "s=0"), system.measure("b", "LimSupAvg")
    assert qs.top_value(wait).value == float("inf")
    assert qs.top_value(qs.restrict(wait, wait <= 10)).value == 10
    assert qs.top_value(qs.restrict(idling, wait <= 3)).value == 0.5
    assert qs.ratio(qs.restrict(wait, wait <= 5), system.measure("2", "Sup")).value == 2.5


def test_a_declared_range_does_not_hide_an_update_that_leaves_it():
    counter = qs.loads("mdp\nmodule m x : [0..10000]; [] true -> (x'=x+1); endmodule")
    with pytest.raises(InputError, match="10001"):
        qs.is_nonempty(counter.measure("x", "Sup"), 10001, engine="explicit")


@pytest.mark.parametrize("question", [qs.is_safe, qs.is_live])
def test_safety_and_liveness_need_an_execution_for_each_word_of_actions(system, question):
    with pytest.raises(UnsupportedError, match="has no execution"):
        question(system.measure("s", "LimSup"))
    with pytest.raises(UnsupportedError, match="no action"):
        question(qs.loads("aag 1 1 0 1 0\n2\n2\ni0 x\n").measure("x", "LimSup"))
    free = qs.loads("mdp\nmodule m s : [0..1]; [a] true -> (s'=1); [b] true -> (s'=0); endmodule")
    assert question(free.measure("s", "LimSup")).holds is (question is qs.is_live)
