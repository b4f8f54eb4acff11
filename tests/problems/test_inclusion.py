from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import quaksmt as qs
from quaksmt import reference
from quaksmt.engines.search import Answer
from quaksmt.model.errors import InternalError
from quaksmt.subjects.automata import inclusion
from tests.shared import needs_shared, vectors
from tests.strategies import BASIC, automata

ENGINES = pytest.mark.parametrize("engine", ["auto", "antichain"])


def loops(value_function, **weights):
    return qs.Automaton([(letter, weight, 0, 0) for letter, weight in weights.items()], value_function)


@ENGINES
@given(automata(), automata() | automata(letters="bc"))
def test_inclusion_agrees_with_the_reference(engine, smaller, bigger):
    verdict = qs.is_included(smaller, bigger, engine=engine)
    assert verdict.holds == (reference.counterexample(smaller, bigger) is None)
    if not verdict:
        assert verdict.values == tuple(
            reference.evaluate(side, verdict.witness) for side in (smaller, bigger)
        )
        assert verdict.values[0] > verdict.values[1]
        assert verdict.witness == verdict.witness.shortest()


@given(automata(max_states=2), automata(max_states=2))
def test_equivalence_is_inclusion_both_ways(first, second):
    both_ways = qs.is_included(first, second).holds and qs.is_included(second, first).holds
    assert qs.is_equivalent(first, second).holds == both_ways


@given(automata(), st.sampled_from(["-1/2", 1, 1.5, 2, 3]))
def test_universality_agrees_with_the_reference(automaton, threshold):
    assert qs.is_universal(automaton, threshold).holds == (
        reference.bottom_value(automaton).value >= Fraction(threshold)
    )


@needs_shared
@ENGINES
def test_the_basic_vectors(engine):
    for vector in vectors("included", "universal"):
        if vector["value"] not in BASIC:
            continue
        first = qs.loads(vector["first"], vector["value"])
        if vector["problem"] == "included":
            verdict = qs.is_included(first, qs.loads(vector["second"], vector["second_value"]), engine=engine)
        else:
            verdict = qs.is_universal(first, vector["threshold"], engine=engine)
        assert verdict.holds == vector["expect"], vector


@pytest.mark.parametrize(("low", "high"), [(1, "1.00001"), (10**30, 10**30 + 1)])
def test_close_weights_differ(low, high):
    verdict = qs.is_included(loops("Sup", a=high), loops("Sup", a=low))
    assert verdict.values == (Fraction(high), low)


@pytest.mark.parametrize(
    ("first", "second"), [("LimSup", "LimSupAvg"), ("LimInfAvg", "LimSupAvg"), ("DSum:1/2", "DSum:1/3")]
)
def test_other_mixes_are_refused(first, second):
    with pytest.raises(qs.QuaksmtError, match="cannot be compared"):
        qs.is_included(loops(first, a=1), loops(second, a=1))


def test_disjoint_alphabets_get_a_warning():
    with pytest.warns(UserWarning, match="no letter in common"):
        qs.is_included(loops("Sup", a=1), loops("Sup", b=1))


def test_no_time_gives_unknown():
    verdict = qs.is_included(loops("Sup", a=1, b=0), loops("Sup", a=0, b=1), timeout=0)
    assert (verdict.holds, verdict.reason) == (None, "timeout")


def test_a_false_witness_is_a_fault_and_not_a_verdict(monkeypatch):
    monkeypatch.setattr(inclusion, "decide", lambda *_: Answer(False, "liar", qs.Lasso(loop=["a"])))
    with pytest.raises(InternalError, match="liar"):
        qs.is_included(loops("Sup", a=1), loops("Sup", a=1))


@pytest.mark.parametrize(
    "timeout", [Fraction(121, 2), 10**400, float("inf")], ids=["fraction", "huge", "inf"]
)
def test_any_number_is_a_timeout(timeout):
    assert qs.is_universal(loops("Sup", a=1, b=0), 1, timeout=timeout).holds is False
