"""The questions about one automaton, where labels are formulas that may overlap."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import quaksmt as qs
from quaksmt import reference
from tests.strategies import UNIFORM, short_lassos

VALUATIONS = ("a&b", "a&!b", "!a&b", "!a&!b")
EDGES = st.tuples(st.sampled_from(["t", "0", "!0", "0&1", "0|1", "!1"]), st.integers(0, 2), st.booleans())


def hoa(states, value_function):
    text = 'HOA: v1\nStates: 3\nStart: 0\nAP: 2 "a" "b"\nAcceptance: 1 Inf(0)\n--BODY--\n'
    for state, edges in enumerate(states):
        text += f"State: {state}\n"
        text += "".join(f"[{label}] {target} {'{0}' * accepts}\n" for label, target, accepts in edges)
    return qs.loads(text + "--END--\n").with_value_function(value_function)


AUTOMATA = st.builds(hoa, st.tuples(*[st.lists(EDGES, max_size=3)] * 3), st.sampled_from(UNIFORM))


@given(AUTOMATA)
def test_answers_agree_with_the_reference(automaton):
    for question in "is_constant", "is_safe", "is_live":
        assert getattr(qs, question)(automaton).holds == getattr(reference, question)(automaton).holds
    top = qs.top_value(automaton)
    assert top.value == reference.top_value(automaton).value == reference.evaluate(automaton, top.witness)
    assert qs.Monitor(automaton).highest == top.value
    if automaton.value_function.is_basic:
        bottom = reference.bottom_value(automaton).value
        assert qs.bottom_value(automaton).value == qs.Monitor(automaton).lowest == bottom


@given(AUTOMATA)
def test_the_decomposition(automaton):
    closure, live = qs.decompose(automaton)
    for word in short_lassos(VALUATIONS, 2):
        assert qs.evaluate(automaton, word) == min(qs.evaluate(closure, word), qs.evaluate(live, word))
    assert qs.is_safe(closure) and qs.is_live(live)


def test_a_monitor_reads_valuations():
    monitor = qs.Monitor(hoa([[("0", 0, True), ("0&1", 1, False)], [("t", 1, True)], []], "LimSup"))
    monitor.step("a&!b")
    assert (monitor.highest, monitor.lowest) == (1, 0)
    with pytest.raises(qs.QuaksmtError, match=r"^letter 2: .* whether b holds"):
        monitor.step("a")
    monitor.step("a&b")
    assert (monitor.highest, monitor.lowest, monitor.average) == (1, 1, 1)


@given(AUTOMATA, st.sampled_from(["Inf", "Sup", "LimInf", "LimSup"]))
def test_both_parts_can_be_written_as_hoa(automaton, value_function):
    for part in qs.decompose(automaton.with_value_function(value_function)):
        assert qs.is_equivalent(qs.loads(qs.dumps(part)), part)
