"""Questions about nested automata, against the vectors and the reference."""

import pickle
from fractions import Fraction
from math import inf
from pathlib import Path
from random import Random

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import quaksmt as qs
from quaksmt.campaign.crosscheck.nested import nested
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.numbers import parse_value
from quaksmt.model.value_function import ValueFunction
from quaksmt.subjects.nested.growing_calls import growing_value
from tests.shared import CORPUS, cases, needs_shared, vectors
from tests.strategies import AVERAGES, BASIC, lassos, refereed

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
FEWER = settings(max_examples=settings.default.max_examples // 2)
THRESHOLDS = st.sampled_from([-2, -1, 0, Fraction(1, 2), 1, 2])


def drawn(functions=BASIC + AVERAGES, problem="top"):
    parsed = list(map(ValueFunction.parse, functions))
    return st.integers(0, 10**6).map(lambda seed: nested(Random(seed), problem, parsed))


def response(function, name="response.txt"):
    return qs.load(EXAMPLES / name, function)


@needs_shared
@pytest.mark.parametrize("problem", ["eval", "top", "nonempty", "universal"])
def test_every_vector_gets_its_answer(problem):
    chosen = vectors(problem, file="vectors/nested.jsonl")
    assert chosen
    for vector in chosen:
        automaton = qs.loads(vector["first"], vector["value"])
        if problem == "eval":
            assert qs.evaluate(automaton, qs.Lasso(vector["stem"], vector["loop"])) == parse_value(
                vector["expect"]
            )
        elif problem == "top":
            assert qs.top_value(automaton).value == parse_value(vector["expect"]), vector
        else:
            assert getattr(qs, f"is_{problem}")(automaton, vector["threshold"]).holds == vector["expect"], (
                vector
            )


@pytest.mark.parametrize("case", cases("nested.csv"), ids=lambda case: case["name"])
def test_public_families_get_their_verdicts(case):
    verdict = getattr(qs, f"is_{case['problem']}")(
        qs.load(CORPUS / case["first"], case["value"]), case["second"]
    )
    assert verdict.holds == (case["expected"] == "holds")


@given(drawn(), lassos())
def test_a_lasso_has_the_value_that_the_reference_gives_it(drawn, word):
    (automaton,) = drawn
    copies = automaton, qs.loads(qs.dumps(automaton)), pickle.loads(pickle.dumps(automaton))
    assert copies == (automaton,) * 3
    assert {qs.evaluate(copy, word) for copy in copies} == {refereed("evaluate", automaton, word)}


@pytest.mark.parametrize("question", ["is_nonempty", "is_universal"])
@FEWER
@given(drawn(BASIC), THRESHOLDS)
def test_thresholds_agree_with_the_reference(question, drawn, threshold):
    assert getattr(qs, question)(*drawn, threshold).holds == refereed(question, *drawn, threshold).holds


@FEWER
@given(drawn())
def test_the_top_value_agrees_with_the_reference(drawn):
    assert qs.top_value(*drawn).value == refereed("top_value", *drawn).value


@given(drawn(BASIC, "included"), lassos())
def test_flattening_keeps_every_value(pair, word):
    assert qs.evaluate(qs.flatten(pair[0]), word) == qs.evaluate(pair[0], word)
    assert qs.is_equivalent(pair[0], qs.flatten(pair[0]))


@given(drawn(), lassos(max_size=2), st.lists(st.sampled_from("ab"), max_size=3))
def test_a_growing_word_has_the_limit_of_its_lassos(drawn, word, detour):
    (automaton,) = drawn
    assume(automaton._is_deterministic and detour)
    growing = qs.GrowingWord(word.stem, [[(word.loop * 6, 1), (detour, 0)]])
    value = growing_value(automaton, growing)
    near, nearer = (
        qs.evaluate(automaton, qs.Lasso(growing.prefix(len(word.stem)), [*word.loop * turns, *detour]))
        for turns in (60, 120)
    )
    if automaton.value_function.outer in ("Inf", "Sup"):
        assert (value == -inf) >= (near == -inf)
    elif abs(value) == inf:
        assert near == nearer == -inf or (nearer - near) * value > 0
    else:
        assert abs(nearer - value) <= abs(near - value) * Fraction(2, 3)


@pytest.mark.parametrize("outer", ["Sup", "LimSup", "LimInf", "LimSupAvg", "LimInfAvg"])
def test_an_unbounded_response_time_has_a_growing_witness(outer):
    automaton = response(f"{outer}/SumPlus")
    best = qs.top_value(automaton)
    assert best.value == qs.evaluate(automaton, best.witness) == inf
    assert qs.is_nonempty(automaton, 50).values[0] >= 50
    assert qs.bottom_value(automaton) == 1


def test_a_witness_lists_its_calls():
    best = qs.top_value(response("LimSupAvg/SumPlus", "prompt-response.txt"))
    assert (best.value, best.witness.loop) == (3, ("request", "idle", "idle", "grant"))
    assert best.calls[0] == (1, 0, 3, 3)


def test_a_mean_is_per_call_and_may_need_a_growing_word():
    text = (
        "@PARENT\nfinal: q\na : 1, p -> p\nb : 1, p -> q\nb : SILENT, q -> p\n@CHILD 1\nfinal: d\na : 5, "
        "c -> d\nb : 1, c -> d"
    )
    best = qs.top_value(automaton := qs.loads(text, "LimInfAvg/Max"))
    assert best.value == qs.evaluate(automaton, best.witness) == 5
    assert isinstance(best.witness, qs.GrowingWord)
    assert isinstance(qs.is_nonempty(automaton, "4.9").witness, qs.Lasso)
    assert qs.evaluate(automaton, qs.Lasso(loop=["a", "b", "b"])) == 3


def test_what_is_not_decided_says_why():
    with pytest.raises(UnsupportedError, match="use SumB"):
        qs.is_included(response("Sup/SumPlus"), response("Sup/SumPlus"))
    with pytest.raises(UnsupportedError, match="silent steps"):
        qs.flatten(response("LimInfAvg/Max"))
    with pytest.raises(UnsupportedError, match="engine sat"):
        qs.is_universal(response("Sup/Max"), 1, engine="sat")
    with pytest.raises(UnsupportedError, match="is_safe is not defined"):
        qs.is_safe(response("Sup/Max"))


def test_a_long_search_heeds_its_timeout():
    verdict = qs.is_nonempty(response("Inf/SumB:1000000000"), 10**9, timeout=0)
    assert (verdict.holds, verdict.reason[:7]) == (None, "timeout")


def test_a_monitor_follows_the_calls():
    monitor = qs.Monitor(response("Sup/SumPlus", "prompt-response.txt"))
    monitor.feed(["request", "idle", "grant", "request", "request"])
    assert (monitor.value, monitor.open_calls) == (2, ((1, 3, None, 2), (1, 4, None, 1)))
    with pytest.raises(qs.QuaksmtError, match=r'letter 6: .* did you mean "idle"'):
        monitor.step("idel")
    monitor.feed(["idle", "idle"])
    assert monitor.is_rejected


def queue(kinds, capacity):
    """Requests are granted in order, each within two ticks of its turn. Child i counts i for each step."""
    edges, states = [], [((), 0)]
    for state in states:
        waiting, ticks = state
        moves = [(f"r{i}", i, ((*waiting, i), ticks)) for i in kinds if len(waiting) < capacity]
        moves += [(f"g{i}", 0, (waiting[1:], 0)) for i in waiting[:1]]
        moves += [("t", 0, (waiting, ticks + bool(waiting)))] * (ticks < 2)
        edges += [(letter, child, state, target) for letter, child, target in moves]
        states += [target for *_, target in moves if target not in states]
    parent = qs.Automaton(edges, "Sup")
    children = [
        qs.Automaton(
            [(x, 0, "w", "d") if x == f"g{i}" else (x, i, "w", "w") for x in parent.alphabet],
            "Sup",
            final=["d"],
        )
        for i in kinds
    ]
    return parent, children


def test_the_mean_wait_in_a_queue_is_the_same_by_charges_and_by_bounded_sums():
    parts = queue([1, 2], 3)
    for inner in "SumPlus", "SumB:40":
        assert qs.top_value(qs.NestedAutomaton(*parts, f"LimInfAvg/{inner}")) == Fraction(41, 3)
