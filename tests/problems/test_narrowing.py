from fractions import Fraction

import pytest
from hypothesis import given, settings

import quaksmt as qs
from quaksmt import reference
from quaksmt.engines.sums import tuning
from tests.engines.sums.test_plan import SHARES, SHORT_LASSOS
from tests.strategies import AVERAGES, automata


@pytest.fixture(autouse=True)
def _impatient(monkeypatch):
    monkeypatch.setattr(tuning, "PATIENCE", 150_000)


@given(automata(["DSum:1/2", "DSum:1/3"], weights=(0, 1, 2, 3)))
def test_the_bottom_is_exact_for_the_inverse_of_an_integer(automaton):
    bottom = qs.bottom_value(automaton)
    assert (
        bottom.value
        == reference.bottom_value(automaton).value
        == reference.evaluate(automaton, bottom.witness)
    )
    assert bottom.reason is None


@settings(max_examples=60)
@given(automata([*AVERAGES, "DSum:2/3"]))
def test_no_lasso_is_below_the_lower_bound(automaton):
    bottom = qs.bottom_value(automaton)
    words = (word for word in SHORT_LASSOS if {*word.stem, *word.loop} <= {*automaton.alphabet})
    assert all(bottom.lower <= qs.evaluate(automaton, word) for word in words)
    assert bottom.upper == reference.evaluate(automaton, bottom.witness)


def test_the_bounds_stay_apart_where_no_lasso_comes_near_the_bottom():
    bottom = qs.bottom_value(qs.loads(SHARES, "LimInfAvg"))
    assert (bottom.lower, bottom.upper, bottom.value) == (0, Fraction(1, 2), None)
    assert "undecidable" in bottom.reason


def test_the_bounds_tighten_with_effort(monkeypatch):
    # The bottom is on a word that splits its worth evenly between a and b, and that word is not periodic.
    shares = qs.loads(SHARES, "DSum:2/3")
    early = qs.bottom_value(shares)
    monkeypatch.setattr(tuning, "PATIENCE", 500_000)
    late = qs.bottom_value(shares)
    assert early.lower <= late.lower <= 1 <= late.upper <= early.upper
    assert 0 < late.upper - late.lower < early.upper - early.lower
    assert "open problem" in late.reason
