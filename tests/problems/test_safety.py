import pytest
from hypothesis import example, given

import quaksmt as qs
from quaksmt import reference
from tests.shared import CORPUS, needs_shared, vectors
from tests.strategies import ALL, AVERAGES, automata, short_lassos

QUESTIONS = pytest.mark.parametrize("question", ["constant", "safe", "live"])
# Lifting the best cycle of every component gets these two wrong.
LIFTS_TOO_EARLY = "a:0,p->p\nb:1,p->r\na:1,r->r\nb:1,r->r\n"
LIFTS_THE_WRONG_RUN = "a:2,p->p\nb:0,p->p\na:0,p->r\na:0,r->r\nb:1,r->r\n"


def assert_witnessed(question, automaton, verdict):
    if verdict.holds:
        assert verdict.witness is None
        return
    own, closed = (
        value(automaton, verdict.witness) for value in (reference.evaluate, reference.closure_value)
    )
    top = reference.top_value(automaton).value
    values, higher = {"constant": ((own,), top), "safe": ((closed, own), closed), "live": ((closed,), top)}[
        question
    ]
    assert verdict.values == values and values[-1] < higher
    assert verdict.witness == verdict.witness.shortest()


@given(automata(ALL) | automata(AVERAGES, max_states=3, weights=(0, 1, 1, 1, 2)))
def test_verdicts_agree_with_the_reference(automaton):
    for question in "constant", "safe", "live":
        verdict = getattr(qs, f"is_{question}")(automaton)
        assert verdict.holds == getattr(reference, f"is_{question}")(automaton).holds
        assert_witnessed(question, automaton, verdict)


@given(automata(ALL))
def test_the_closure_agrees_with_the_reference(automaton):
    closure = qs.safety_closure(automaton)
    name = str(automaton.value_function)
    assert str(closure.value_function) == ("LimSup" if name == "Sup" else name)
    assert (closure.alphabet, closure.domain[0]) == (automaton.alphabet, automaton.domain[0])
    for word in short_lassos(max_length=2):
        assert qs.evaluate(closure, word) == reference.closure_value(automaton, word)


@given(automata(ALL) | automata(("Sup", "LimInf", "LimSup", *AVERAGES), max_states=6, weights=range(5)))
@example(qs.loads(LIFTS_TOO_EARLY, "LimSup"))
@example(qs.loads(LIFTS_THE_WRONG_RUN, "LimSup"))
@example(qs.loads(LIFTS_THE_WRONG_RUN, "LimInfAvg"))
def test_an_automaton_is_the_minimum_of_a_safe_and_a_live_one(automaton):
    closure, live = qs.decompose(automaton)
    for word in short_lassos(max_length=3):
        assert qs.evaluate(automaton, word) == min(qs.evaluate(closure, word), qs.evaluate(live, word))
    assert qs.is_safe(closure) and qs.is_live(live)
    assert qs.top_value(live).value == qs.top_value(automaton).value


@given(automata(("LimInf", "LimSup"), deterministic=True))
def test_the_parts_of_a_deterministic_automaton_are_deterministic(automaton):
    assert all(part._tables.graph.is_deterministic() for part in qs.decompose(automaton))


def test_an_average_may_be_constant_though_its_weights_differ():
    # What a run borrows on its way to q, it pays back on leaving.
    text = "a:1,p->p\nb:0,p->q\nb:1,q->q\na:2,q->p\nb:0,p->r\na:0,r->r\n"
    assert qs.is_constant(qs.loads(text, "LimInfAvg"))
    assert qs.is_constant(qs.loads(text.replace("a:2", "a:1.99999"), "LimInfAvg")).holds is False


def test_new_states_do_not_take_old_names():
    closure = qs.safety_closure(qs.loads("a:1,kept0->kept_0\na:0,kept_0->kept0\n", "Sup"))
    assert len(set(closure.states)) == len(closure.states) == 3


def test_a_decomposition_heeds_its_timeout():
    with pytest.raises(qs.QuaksmtError, match="timeout"):
        qs.decompose(qs.loads(LIFTS_THE_WRONG_RUN + "c:0,r->r\n", "LimSup"), timeout=0)


@QUESTIONS
def test_a_search_without_time_is_unknown(question):
    verdict = getattr(qs, f"is_{question}")(qs.loads(LIFTS_THE_WRONG_RUN, "LimInfAvg"), timeout=0)
    assert (verdict.holds, verdict.reason) == (None, "timeout")


@needs_shared
def test_the_power_example():
    power, idle = qs.load(CORPUS / "samples/power.txt", "LimInfAvg"), qs.Lasso(loop=["lo"])
    assert qs.is_safe(power).holds is False
    assert (qs.evaluate(qs.safety_closure(power), idle), qs.evaluate(power, idle)) == (4, 2)


@needs_shared
@QUESTIONS
def test_the_vectors(question):
    for vector in vectors(question):
        automaton = qs.loads(vector["first"], vector["value"])
        verdict = getattr(qs, f"is_{question}")(automaton)
        assert verdict.holds == vector["expect"], vector
        assert_witnessed(question, automaton, verdict)
