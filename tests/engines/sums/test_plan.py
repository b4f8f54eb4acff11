from fractions import Fraction
from itertools import product
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import quaksmt as qs
from quaksmt import reference
from quaksmt.campaign.generator import AutomatonShape, random_automaton
from quaksmt.engines.sums import tuning
from tests.shared import needs_shared, vectors, verdict_on
from tests.strategies import AVERAGES, BASIC, BY_LETTER, DISCOUNTED, automata, short_lassos

ENGINES = pytest.mark.parametrize("engine", ["auto", "antichain"])
SUMS = AVERAGES + DISCOUNTED
SHORT_LASSOS = short_lassos(max_length=4)
SHARES = "a:0,s->x\nb:0,s->x\na:0,s->y\nb:0,s->y\na:1,x->x\nb:0,x->x\na:0,y->y\nb:1,y->y\n"


@pytest.fixture(autouse=True)
def _impatient(monkeypatch):
    monkeypatch.setattr(tuning, "PATIENCE", 30_000)


def pairs(value_functions, deterministic=False):
    def pair(name):
        return st.tuples(
            automata([name], 3), automata([name], 3, weights=(0, 1, 2, 2), deterministic=deterministic)
        )

    return st.sampled_from(value_functions).flatmap(pair)


def reweighted(automaton, change):
    transitions = [edge._replace(weight=change(edge.weight)) for edge in automaton.transitions]
    return qs.Automaton(transitions, automaton.value_function, domain=tuple(map(change, automaton.domain)))


def prophet(automaton, depth):
    """The same values, from an automaton that must guess its next letters. It has to be complete."""
    guesses = list(product(automaton.alphabet, repeat=depth))
    transitions = [
        (letter, weight, (source, guess), (target, (*guess[1:], last)))
        for letter, weight, source, target in automaton.transitions
        for guess in guesses
        for last in automaton.alphabet
        if guess[0] == letter
    ]
    first = [edge for edge in automaton.transitions if edge.source == automaton.initial]
    starts = [
        (letter, weight, "start", (target, guess)) for letter, weight, _, target in first for guess in guesses
    ]
    return qs.Automaton(starts + transitions, automaton.value_function)


def assert_stands(verdict, smaller, bigger):
    if verdict.holds:
        assert all(qs.evaluate(smaller, word) <= qs.evaluate(bigger, word) for word in SHORT_LASSOS)
    elif verdict.holds is False:
        assert verdict.values == tuple(
            reference.evaluate(side, verdict.witness) for side in (smaller, bigger)
        )
        assert verdict.values[0] > verdict.values[1]


@ENGINES
@settings(max_examples=50)
@given(pair=pairs(SUMS))
def test_no_lasso_contradicts_a_proof_and_the_reference_confirms_each_witness(engine, pair):
    assert_stands(qs.is_included(*pair, engine=engine, max_length=4), *pair)


@ENGINES
@settings(max_examples=50)
@given(pair=pairs(SUMS, deterministic=True) | pairs(["DSum:1/2", "DSum:1/3"]))
def test_the_decidable_cases_agree_with_the_reference(engine, pair):
    verdict = qs.is_included(*pair, engine=engine, max_length=1)
    assert verdict.holds == (reference.counterexample(*pair) is None)


@settings(max_examples=40)
@given(pairs(["DSum:1/2", "DSum:1/3"]), st.sampled_from([2**54, 2**57, 2**63, 10**30]))
def test_weights_of_any_size_stay_exact(pair, big):
    # Squaring keeps a common factor from making the weights small again.
    smaller, bigger = (reweighted(side, lambda weight: big * weight + weight**2) for side in pair)
    verdict = qs.is_included(smaller, bigger, engine="antichain")
    assert verdict.holds is not None
    assert_stands(verdict, smaller, bigger)


@needs_shared
@pytest.mark.filterwarnings("ignore:.*no letter in common")
@ENGINES
def test_the_vectors(engine):
    for vector in vectors("included", "universal"):
        if vector["value"] in BASIC:
            continue
        verdict = verdict_on(vector, engine=engine)
        assert verdict.holds == vector["expect"], vector


@pytest.mark.parametrize("value_function", [*SUMS, "DSum:9/10"])
def test_an_automaton_that_guesses_ahead_is_equivalent(value_function):
    plain = random_automaton(Random(3), AutomatonShape(states=3), value_function)
    assert qs.is_equivalent(plain, prophet(plain, 2)).holds


def test_no_lasso_refuting_it_is_no_proof():
    shares = qs.loads(SHARES, "LimInfAvg")
    assert all(qs.evaluate(shares, word) >= Fraction(1, 2) for word in SHORT_LASSOS)
    for threshold in ("1/2", "1/100"):
        verdict = qs.is_universal(shares, threshold, max_length=5)
        assert verdict.holds is None
        assert "undecidable" in verdict.reason and "no counterexample up to length 5" in verdict.reason
    assert qs.is_universal(shares, 0).holds
    assert qs.is_universal(shares, "0.501").holds is False


def test_a_timeout_keeps_the_reason():
    verdict = qs.is_universal(qs.loads(SHARES, "LimInfAvg"), "1/2", timeout=0.3)
    assert verdict.holds is None and verdict.reason.startswith("timeout") and "undecidable" in verdict.reason


@pytest.mark.parametrize("value_function", AVERAGES)
def test_a_run_may_lose_without_bound_before_it_is_needed(value_function):
    waiting = "a:1,s->x\na:1,x->x\na:0,s->s\nb:0,s->t\na:1,t->t\nb:1,t->t\n"
    assert qs.is_universal(qs.loads(waiting, value_function), 1).holds


@pytest.mark.parametrize("value_function", AVERAGES)
@pytest.mark.parametrize("big", [10**5, 10**30])
def test_a_cycle_that_loses_very_little_is_neither_trusted_nor_waited_for(value_function, big):
    def verdict(more):
        automaton = qs.loads(f"a:{big - 1},s->s\nb:{big},s->s\nb:0,s->t\n{more}", value_function)
        return qs.is_universal(automaton, big, engine="antichain")

    assert verdict(f"a:0,s->t\na:{big},t->t\nb:{2 * big},t->s\n").holds
    assert verdict("").values == (big - 1,)


@pytest.mark.parametrize("value_function", SUMS)
def test_the_floors_count(value_function):
    smaller = qs.Automaton([("a", 1, "p", "p")], value_function)
    edges = [("a", 1, "q", "q"), ("a", 1, "q", "r"), ("b", 1, "r", "r")]
    assert qs.is_included(smaller, qs.Automaton(edges, value_function)).holds
    assert qs.is_included(smaller, qs.Automaton(edges, value_function, domain=(0, 1))).holds is False


@pytest.mark.parametrize("engine", ["auto", "antichain", "smt"])
@pytest.mark.parametrize("value_function", [function for function in SUMS if function not in BY_LETTER])
def test_labels_that_overlap(engine, value_function):
    def hoa(edges):
        header = 'HOA: v1\nStart: 0\nAP: 2 "a" "b"\nAcceptance: 1 Inf(0)\n'
        return qs.loads(f"{header}--BODY--\nState: 0\n{edges}\n--END--\n").with_value_function(value_function)

    both, either = hoa("[0&1] 0 {0}\n[t] 0"), hoa("[0] 0 {0}\n[1] 0 {0}\n[t] 0")
    assert qs.is_included(both, either, engine=engine, max_length=2).holds is (
        None if engine == "smt" else True
    )
    assert qs.is_included(either, both, engine=engine).holds is False


@pytest.mark.parametrize("engine", ["sat", "symbolic"])
def test_engines_without_arithmetic_refuse(engine):
    with pytest.raises(qs.QuaksmtError, match="use auto, antichain or smt"):
        qs.is_universal(qs.loads(SHARES, "DSum:1/2"), 0, engine=engine)
