from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import quaksmt as qs
from quaksmt import reference
from quaksmt.encodings import cnf
from tests.engines.problems import ask, basic_vectors, clause_checker, pigeonhole, schedules
from tests.shared import needs_shared
from tests.strategies import automata


def refutable_within(length, smaller, bigger):
    letters = sorted({*smaller.alphabet, *bigger.alphabet})
    lassos = (
        qs.Lasso(word[:start], word[start:])
        for word in product(letters, repeat=length)
        for start in range(length)
    )
    return any(qs.evaluate(smaller, lasso) > qs.evaluate(bigger, lasso) for lasso in lassos)


@given(automata(), automata() | automata(letters="abc"), st.integers(1, 3))
def test_it_finds_a_counterexample_exactly_if_a_short_one_exists(smaller, bigger, length):
    verdict = qs.is_included(smaller, bigger, engine="sat", max_length=length)
    assert verdict.holds is (False if refutable_within(length, smaller, bigger) else None)
    assert verdict.witness is None or len(verdict.witness.stem + verdict.witness.loop) <= length


@settings(max_examples=settings.default.max_examples // 2)
@given(automata(max_states=3), automata(max_states=3))
def test_it_refutes_what_the_reference_refutes(smaller, bigger):
    witness = reference.counterexample(smaller, bigger)
    length = len(witness.stem + witness.loop) if witness else 4
    assert qs.is_included(smaller, bigger, engine="sat", max_length=length).holds is (witness and False)


@needs_shared
def test_the_vectors():
    for vector in basic_vectors():
        verdict = ask(vector, engine="sat", max_length=2 if vector["expect"] else None)
        assert verdict.holds is (None if vector["expect"] else False), vector


@needs_shared
@pytest.mark.parametrize(("automaton", "holds"), schedules("open-32"))
def test_the_default_length_stretches_to_the_period(automaton, holds):
    assert qs.is_universal(automaton(), 1, engine="sat").holds is holds


@pytest.mark.parametrize("value_function", ["LimInf", "LimSup"])
def test_runs_may_need_many_turns_of_the_loop(value_function):
    ring = qs.Automaton([("a", 1 + (state == 6), state, (state + 1) % 7) for state in range(7)], "LimSup")
    slope = qs.Automaton(
        [("a", 1 + (state < 9), state, min(state + 1, 9)) for state in range(10)], value_function
    )
    assert qs.is_included(ring, slope, engine="sat", max_length=1).values == (2, 1)


def test_one_threshold_among_hundreds():
    smaller, bigger = (
        qs.Automaton([(f"l{n}", n - (lowered and n == 177), 0, 0) for n in range(300)], "LimSup")
        for lowered in (False, True)
    )
    verdict = qs.is_included(smaller, bigger, engine="sat")
    assert (verdict.values, verdict.stats["formulas"]) == ((177, 176), 1)


def test_unknown_says_how_far_the_search_went():
    automaton = clause_checker(pigeonhole(2), "LimSup")
    verdict = qs.is_universal(automaton, 1, engine="sat", max_length=7)
    assert (verdict.holds, verdict.reason) == (None, "no counterexample up to length 7")


def test_it_gives_up_on_a_formula_that_is_too_large(monkeypatch):
    monkeypatch.setattr(cnf, "MAX_SIZE", 5_000)
    verdict = qs.is_universal(clause_checker(pigeonhole(2), "LimSup"), 1, engine="sat", timeout=1_000)
    assert verdict.holds is None
    assert "more than 5000 literals" in verdict.reason


@pytest.mark.parametrize("engine", ["sat", "symbolic"])
def test_thousands_of_letters(engine):
    edges = [(f"l{n}", 1, n % 3, n % 2) for n in range(3_000)]
    smaller, bigger = (
        qs.Automaton(part, "LimSup", domain=(0, 1)) for part in (edges, edges[:-3] + edges[-2:])
    )
    witness = qs.is_included(smaller, bigger, engine=engine).witness
    assert "l2997" in witness.stem + witness.loop
