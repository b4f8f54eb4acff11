"""Calls that go the same way share their work, and still get the values of the definition."""

import pickle
from fractions import Fraction
from functools import reduce
from itertools import accumulate

import pytest
from hypothesis import given
from hypothesis import strategies as st

import quaksmt as qs
from quaksmt.model.effects import Effects, is_no_worse
from quaksmt.model.nested_function import Inner
from quaksmt.model.work import limits
from quaksmt.subjects.nested.calls import best_calls
from quaksmt.subjects.nested.growing_calls import growing_value
from tests.shared import EXAMPLES
from tests.strategies import Allowance

WEIGHTS = st.lists(st.sampled_from([-2, -1, Fraction(1, 2), 1, 3]).map(Fraction), min_size=1, max_size=6)
CHILD = qs.Automaton([("a", "1/2", 0, 1)], "Sup", final=[1])


def by_definition(function, weights):
    if function.inner is not Inner.SUM_B:
        return {Inner.MIN: min, Inner.MAX: max}[function.inner](weights)
    for total in accumulate(weights):
        if abs(total) > function.bound:
            return function.bound if total > 0 else -function.bound
    return total


@given(st.sampled_from(["Min", "Max", "SumB:2", "SumB:0"]), WEIGHTS, WEIGHTS, WEIGHTS)
def test_effects_join_in_any_order(inner, before, one, other):
    automaton = qs.NestedAutomaton(qs.Automaton([("a", 1, 0, 0)], "Sup"), [CHILD], f"Sup/{inner}")
    effects, function = Effects(automaton), automaton.value_function
    first, mine, theirs = (reduce(effects.then, map(effects.of, part)) for part in (before, one, other))
    assert effects.value(effects.then(first, mine)) == by_definition(function, before + one)
    if is_no_worse(mine, theirs):
        assert by_definition(function, before + one) >= by_definition(function, before + other)


def test_the_work_is_linear_in_the_open_calls():
    response, calls = qs.load(EXAMPLES / "response.txt", "Sup/SumPlus"), 3000
    token = limits.set(Allowance(40 * calls))
    try:
        assert best_calls(response, qs.Lasso(loop=["request"] * calls + ["grant"]))[0] == calls
        assert (
            growing_value(response, qs.GrowingWord(phases=[[(["request"], calls), (["grant"], 0)]])) > calls
        )
    finally:
        limits.reset(token)


@pytest.mark.parametrize("inner", ["SumPlus", "SumB:4000"])
def test_a_monitor_knows_the_age_and_the_reach_of_open_calls(inner):
    monitor = qs.Monitor(qs.load(EXAMPLES / "response.txt", f"Sup/{inner}"))
    monitor.feed(["request"] * 3000)
    monitor = pickle.loads(pickle.dumps(monitor))
    assert (monitor.age, monitor.waiting, monitor.value) == (3000, 3000, None)
    assert [call.value for call in monitor.open_calls] == list(range(3000, 0, -1))
    assert (monitor.has_passed(2999), monitor.has_passed(3000)) == (True, False)
    monitor.step("grant")
    assert (monitor.age, monitor.returned, monitor.value) == (None, 3000, 3000)


def test_a_nested_automaton_takes_assumptions_and_propositions():
    parent = qs.Automaton([("req", 1, 0, 0), ("!req", 0, 0, 0)], "Sup", propositions=["req"])
    child = qs.Automaton([("!ack", 1, 0, 0), ("ack", 0, 0, 1)], "Sup", final=[1], propositions=["ack"])
    prompt = [("ack", 0, 0, 0), ("!ack", 0, 0, 1), ("ack", 0, 1, 0), ("!ack", 0, 1, 2), ("ack", 0, 2, 0)]
    response = qs.NestedAutomaton(parent, [child], "Sup/SumPlus")
    assert qs.top_value(response) == float("inf")
    assert (
        qs.top_value(qs.restrict(response, qs.Automaton(prompt, "Sup", final="all", propositions=["ack"])))
        == 2
    )
