from fractions import Fraction

import pytest
from hypothesis import given

import quaksmt as qs
from quaksmt import reference
from tests.shared import CORPUS, needs_shared, vectors
from tests.strategies import ALL, AVERAGES, BASIC, DISCOUNTED, UNIFORM, automata, short_lassos


@given(automata(ALL))
def test_the_top_value_is_attained_and_is_where_nonemptiness_ends(automaton):
    top = qs.top_value(automaton)
    assert top.value == reference.top_value(automaton).value == reference.evaluate(automaton, top.witness)
    reached = qs.is_nonempty(automaton, top.value)
    assert reached.holds and reached.values == (reference.evaluate(automaton, reached.witness),)
    assert qs.is_nonempty(automaton, top.value + Fraction(1, 10**30)).holds is False


@given(automata(BASIC, weights=range(12)) | automata(ALL, deterministic=True))
def test_the_bottom_value_agrees_with_the_reference(automaton):
    bottom = qs.bottom_value(automaton)
    assert bottom.value == reference.bottom_value(automaton).value
    assert reference.evaluate(automaton, bottom.witness) == bottom.value and bottom.reason is None


@given(automata(AVERAGES + DISCOUNTED, max_states=3))
def test_bounds_on_the_bottom_value_are_sound(automaton):
    bottom = qs.bottom_value(automaton, timeout=0)
    assert all(bottom.lower <= qs.evaluate(automaton, word) for word in short_lassos(automaton.alphabet, 3))
    assert bottom.upper == reference.evaluate(automaton, bottom.witness)
    assert (bottom.reason is None) == (bottom.value is not None)


def test_a_search_without_time_leaves_bounds():
    automaton = qs.loads("a:2,p->p\nb:1,p->p\na:0,p->r\n", "LimSup")
    bottom = qs.bottom_value(automaton, timeout=0)
    assert (bottom.value, bottom.lower, bottom.upper, bottom.reason) == (None, 0, 2, "timeout")


@pytest.mark.parametrize("value_function", UNIFORM)
def test_an_empty_alphabet_has_no_words(value_function):
    automaton = qs.Automaton([], value_function, initial="q", domain=(3, 4))
    assert qs.top_value(automaton) == qs.bottom_value(automaton) == qs.Extremum(lower=3, upper=3)
    assert qs.is_nonempty(automaton, 0).holds is False
    assert qs.is_constant(automaton) and qs.is_safe(automaton) and qs.is_live(automaton)
    assert [part.alphabet for part in qs.decompose(automaton)] == [(), ()]


@needs_shared
def test_the_power_example():
    top = qs.top_value(qs.load(CORPUS / "samples/power.txt", "LimInfAvg"))
    assert (top.value, top.witness) == (6, qs.Lasso(loop=["hi"]))


@needs_shared
@pytest.mark.parametrize(("problem", "question"), [("top", "top_value"), ("bottom", "bottom_value")])
def test_the_vectors(problem, question):
    for vector in vectors(problem):
        automaton = qs.loads(vector["first"], vector["value"])
        extremum = getattr(qs, question)(automaton)
        assert extremum.value == Fraction(vector["expect"]), vector
        assert reference.evaluate(automaton, extremum.witness) == extremum.value, vector
