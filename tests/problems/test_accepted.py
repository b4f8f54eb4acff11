"""The questions about automata that reject words."""

import pickle
from fractions import Fraction
from math import inf

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import quaksmt as qs
from quaksmt import reference
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.numbers import parse_value
from tests.shared import needs_shared, vectors
from tests.strategies import ALL, AVERAGES, BASIC, DISCOUNTED, accepting, automata, lassos, short_lassos

SUMS = AVERAGES + DISCOUNTED
FAIR = "final: rest\nwork : 4, busy -> busy\nnap : 0, busy -> rest\nwork : 4, rest -> busy"


def either(value_functions=BASIC, **shape):
    return accepting(value_functions, **shape) | automata(value_functions, 3, **shape)


@needs_shared
@pytest.mark.parametrize("problem", ["eval", "top", "bottom", "nonempty", "universal", "included"])
@pytest.mark.parametrize("solver", [qs, reference], ids=["library", "reference"])
def test_every_vector_gets_its_answer(solver, problem):
    chosen = vectors(problem, file="vectors/accepted.jsonl")
    assert chosen
    for vector in chosen:
        first, expected = qs.loads(vector["first"], vector["value"]), vector["expect"]
        if problem == "eval":
            assert solver.evaluate(first, qs.Lasso(vector["stem"], vector["loop"])) == parse_value(expected)
        elif problem in ("top", "bottom"):
            answer = getattr(solver, f"{problem}_value")(first)
            assert answer.value == parse_value(expected), vector
            assert answer.witness is None or qs.evaluate(first, answer.witness) == answer.value
        else:
            second = vector.get("threshold") or qs.loads(vector["second"], vector["second_value"])
            answer = getattr(solver, f"is_{problem}")(first, second)
            assert answer.holds == expected, vector
            assert answer.witness is None or qs.evaluate(first, answer.witness) == answer.values[0]


@pytest.mark.parametrize("engine", ["antichain", "symbolic", "sat", "smt"])
@settings(max_examples=40)
@given(either(), either())
def test_every_engine_compares_basic_automata(engine, smaller, bigger):
    expected = reference.is_included(smaller, bigger)
    if engine in ("sat", "smt"):
        length = len(expected.witness.stem + expected.witness.loop) if expected.witness else 2
        verdict = qs.is_included(smaller, bigger, engine=engine, max_length=2 * length)
        assert verdict.holds is not (not expected.holds)
        assert expected.holds or verdict.holds is False
    else:
        assert qs.is_included(smaller, bigger, engine=engine).holds == expected.holds


@pytest.mark.parametrize("function", SUMS)
@settings(max_examples=30)
@given(st.data())
def test_sums_in_a_deterministic_automaton_are_decided(function, data):
    smaller, bigger = data.draw(either([function])), data.draw(either([function], deterministic=True))
    assert qs.is_included(smaller, bigger).holds == reference.is_included(smaller, bigger).holds
    assert qs.bottom_value(bigger).value == reference.bottom_value(bigger).value


@pytest.mark.parametrize("function", SUMS)
@settings(max_examples=15)
@given(st.data())
def test_no_short_word_refutes_what_is_proved_of_nondeterministic_sums(function, data):
    smaller, bigger = data.draw(either([function])), data.draw(accepting([function]))
    words = short_lassos(reference.letters_of(smaller, bigger), max_length=3)
    values = [(reference.evaluate(smaller, w), reference.evaluate(bigger, w)) for w in words]
    if qs.is_included(smaller, bigger, engine="antichain", timeout=1).holds:
        assert all(low <= high for low, high in values)
    assert qs.is_included(bigger, bigger).holds
    if qs.is_constant(bigger, timeout=1).holds:
        assert {high for _, high in values} <= {-inf, qs.top_value(bigger).value}


def test_a_discounted_sum_is_compared_wherever_there_is_a_margin():
    # Only the run that guesses whether a recurs accepts, and it earns 1 a step or nothing.
    often = [(x, 1, p, q) for p in ("start", "wait", "seen") for x, q in (("a", "seen"), ("b", "wait"))]
    seldom = [(x, 0, "start", "idle") for x in "ab"] + [(x, 0, "idle", "idle") for x in "ab"]
    seldom += [("b", 0, "idle", "over"), ("b", 0, "over", "over")]
    for function, top in ("DSum:1/2", 2), ("DSum:2/3", 3):
        guess = qs.Automaton(often + seldom, function, final=["seen", "over"])
        assert qs.is_universal(guess, "-1/100", engine="antichain")
        assert qs.is_universal(guess, "1/100", engine="antichain").values == (0,)
        assert qs.top_value(guess) == top


def test_the_best_fair_mean_needs_a_growing_word():
    fair = qs.loads(FAIR, "LimInfAvg")
    top = qs.top_value(fair)
    assert (top.value, type(top.witness), qs.evaluate(fair, top.witness)) == (4, qs.GrowingWord, 4)
    nearly = qs.is_nonempty(fair, "3.9")
    assert isinstance(nearly.witness, qs.Lasso)
    assert Fraction("3.9") <= nearly.values[0] < 4
    assert isinstance(qs.is_nonempty(fair, 4 - Fraction(1, 10**9)).witness, qs.GrowingWord)


def test_a_discounted_supremum_that_no_word_has():
    fair = qs.loads(FAIR, "DSum:1/2")
    assert (qs.top_value(fair).value, qs.top_value(fair).witness) == (8, None)
    assert (qs.is_nonempty(fair, 8).holds, qs.is_nonempty(fair, "7.999").holds) == (False, True)


@pytest.mark.parametrize(("function", "holds"), [("LimSupAvg", True), ("LimInfAvg", None)])
def test_rare_detours_keep_a_mean_constant(function, holds):
    """Each block of a's either earns 1 a step or is fair. Blocks that grow fast enough ruin LimInfAvg."""
    edges = [("b", 1, p, q) for p in ("earn", "fair") for q in ("earn", "fair")]
    edges += [("a", 1, "earn", "earn"), ("a", 0, "fair", "fair")]
    blocks = qs.Automaton(edges, function, final=["fair"])
    often_b = qs.loads("a : 0, q -> q\nb : 1, q -> q", "LimSup")
    assert qs.is_constant(qs.restrict(blocks, often_b), timeout=1).holds is holds


def test_with_no_accepted_word():
    nothing = qs.Automaton([("a", 1, "p", "p")], "Sup", final=[])
    assert (qs.top_value(nothing).value, qs.bottom_value(nothing).value) == (-inf, inf)
    assert (qs.is_nonempty(nothing, -5).holds, qs.is_universal(nothing, 5).holds) == (False, True)
    assert qs.is_constant(nothing)


@pytest.mark.parametrize("question", [qs.is_safe, qs.is_live, qs.safety_closure, qs.decompose])
def test_safety_needs_an_automaton_that_rejects_nothing(question):
    plain = qs.loads("a : 1, p -> p\nb : 0, p -> p", "LimSup")
    assert question(qs.Automaton(plain.transitions, "LimSup", final="all")) == question(plain)
    with pytest.raises(UnsupportedError, match="not final"):
        question(qs.loads(FAIR, "LimSup"))
    with pytest.raises(UnsupportedError, match="are missing"):
        question(qs.loads(FAIR.replace("rest\n", "all\n", 1), "LimSup"))


@given(accepting(ALL), st.lists(st.sampled_from("ab"), max_size=4))
def test_a_monitor_ranges_over_the_accepted_continuations(automaton, letters):
    letters = [letter for letter in letters if letter in automaton.alphabet]
    monitor = qs.Monitor(automaton, timeout=0.2)
    monitor.feed(letters)
    edges = [(letter, 0, at, at + 1) for at, letter in enumerate(letters)]
    edges += [(letter, 0, len(letters), len(letters)) for letter in "ab"]
    continued = qs.restrict(automaton, qs.Automaton(edges, "Inf", final="all"))
    assert monitor.highest == reference.top_value(continued).value
    if automaton.value_function.is_basic or automaton._tables.graph.is_deterministic():
        assert monitor.lowest == qs.bottom_value(continued).value


@given(accepting(ALL), lassos())
def test_acceptance_survives_every_way_out_and_back(automaton, word):
    value = reference.evaluate(automaton, word)
    copies = qs.loads(qs.dumps(automaton)), qs.from_networkx(qs.to_networkx(automaton))
    for copy in *copies, pickle.loads(pickle.dumps(automaton)):
        assert qs.evaluate(copy, word) == value
    if automaton.value_function.own_factors:
        with pytest.raises(UnsupportedError, match="named letters"):
            qs.dumps(automaton, "hoa")
        return
    as_hoa = qs.loads(qs.dumps(automaton, "hoa"))
    assert qs.is_equivalent(as_hoa, automaton, timeout=5).holds
    assert qs.top_value(as_hoa).value == qs.top_value(automaton).value


def test_letters_may_be_formulas():
    edges = [("req & !ack", 5, "q", "q"), ("!req | ack", 1, "q", "q"), ("req & !req", 9, "q", "q")]
    automaton = qs.Automaton(edges, "LimSup", propositions=["req", "ack"], final="all")
    assert qs.top_value(automaton).value == qs.evaluate(automaton, qs.Lasso(loop=["req&!ack"])) == 5
    assert qs.is_equivalent(qs.loads(qs.dumps(automaton)), automaton)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: qs.loads("a : 1, idle -> idle\nfinal: idel", "Sup"), '^<text>:2: .*"idel".* mean "idle"'),
        (lambda: qs.Automaton([("a", 1, "idle", "idle")], "Sup", final=["idel"]), 'did you mean "idle"'),
        (lambda: qs.Automaton([("a", 1, "idle", "idle")], "Sup", final="idle"), "not a list of final"),
        (lambda: qs.Automaton([("a &", 1, 0, 0)], "Sup", propositions=["a"]), '^transition 1: .*"a &"'),
        (lambda: qs.Automaton([("b", 1, 0, 0)], "Sup", propositions=["a"]), '^transition 1: .*"b"'),
        (lambda: qs.Automaton([("a", 1, 0, 0)], "Sup", propositions="a"), "not a list of different"),
        (lambda: qs.loads("HOA: v1 Start: 0 Acceptance: 0 t --BODY--\nState: 0 [t] 0 <x> --END--"), ":2: "),
    ],
)
def test_bad_input_is_located(make, message):
    with pytest.raises(qs.QuaksmtError, match=message):
        make()


def test_a_letter_may_be_called_final():
    automaton = qs.loads("final : 3, p -> q\nFinal: q, p\nfinal : 1, q -> q", "Sup")
    assert (automaton.alphabet, automaton.final) == (("final",), {"p", "q"})
