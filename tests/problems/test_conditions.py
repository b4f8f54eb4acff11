"""HOA with any acceptance condition, and with universal branching."""

import pickle
import warnings
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import quaksmt as qs
from quaksmt import reference
from quaksmt.campaign.crosscheck.conditions import boolean
from quaksmt.model.errors import UnsupportedError
from tests.hoa import hoa
from tests.shared import CORPUS, cases
from tests.strategies import lassos, refereed

VALUATIONS = ("p&q", "p&!q", "!p&q", "!p&!q")


def drawn(count):
    return st.integers(0, 10**6).map(lambda seed: boolean(Random(seed), count))


def streett(pairs, loops):
    """One state, in which each pair has a loop for its request and one for its response."""
    condition = " & ".join(f"(Fin({2 * pair}) | Inf({2 * pair + 1}))" for pair in range(pairs))
    body = "State: 0\n" + "\n".join(f"[{loops(number)}] 0 {{{number}}}" for number in range(2 * pairs))
    return qs.loads(hoa(body, "abcdefg", f"{2 * pairs} {condition}"))


def minterm(number):
    return "&".join(f"{'' if number >> bit & 1 else '!'}{bit}" for bit in range(7))


@pytest.mark.parametrize("engine", ["auto", "antichain", "symbolic"])
@given(drawn(2))
def test_inclusion_agrees_with_the_reference(engine, pair):
    assert qs.is_included(*pair, engine=engine).holds == refereed("is_included", *pair).holds


@given(drawn(1), lassos(VALUATIONS))
def test_a_word_has_its_value_as_written_as_translated_and_as_read_back(drawn, word):
    (automaton,) = drawn
    value = reference.evaluate(automaton, word)
    translated = qs.from_networkx(qs.to_networkx(automaton))
    copies = automaton, translated, qs.loads(qs.dumps(automaton)), pickle.loads(pickle.dumps(automaton))
    assert [qs.evaluate(copy, word) for copy in copies] == [value] * 4


@given(drawn(1))
def test_the_questions_about_one_automaton(drawn):
    for question in "is_constant", "is_safe", "is_live":
        assert getattr(qs, question)(*drawn).holds == refereed(question, *drawn).holds
    for question in "top_value", "bottom_value":
        assert getattr(qs, question)(*drawn) == refereed(question, *drawn)
    assert qs.Monitor(*drawn).highest == qs.top_value(*drawn).value


def test_a_deterministic_bigger_side_needs_no_translation():
    smaller, bigger = streett(40, minterm), streett(39, minterm)
    assert qs.is_included(streett(39, minterm), smaller).engine == "product"
    verdict = qs.is_included(smaller, bigger)
    assert (verdict.holds, verdict.values) == (False, (1, 0))
    assert qs.top_value(smaller) == 1
    assert "_tables" not in vars(smaller) | vars(bigger)


def test_a_translation_that_explodes_is_refused():
    with pytest.raises(UnsupportedError, match=r"translating .* passes the limit .* simplify"):
        qs.is_safe(streett(40, minterm))


def test_universal_branching_that_explodes_is_refused():
    # Each a starts a branch that counts to 40, so a state must remember the last 40 letters.
    body = "State: 0 [0] 0&1 {0} [!0] 0 {0}\n" + "".join(f"State: {q} [t] {q + 1}\n" for q in range(1, 40))
    body += "State: 40 [0] 41\nState: 41 [t] 41 {0}"
    with pytest.raises(UnsupportedError, match="universal branching passes the limit"):
        qs.top_value(qs.loads(hoa(body)))


@pytest.mark.parametrize("condition", ["2 Fin(0) & Inf(1)", "2 Fin(0) | Fin(1)"])
def test_only_lim_sup_may_be_given_for_a_general_condition(condition):
    text = hoa("State: 0 [0] 0 {0} [!0] 0 {1}", acceptance=condition)
    with warnings.catch_warnings(action="error"):
        assert qs.loads(text, "LimSup") == qs.loads(text)
    with pytest.raises(UnsupportedError, match=r"^<text>: .* no weights to value by LimInf"):
        qs.loads(text, "LimInf")


def test_what_spot_allows_is_read():
    plain = qs.loads(hoa("State: 0 [0] 0 {0}"))
    assert qs.loads('#line 3 "model.ltl"\n' + hoa('State: 0\n#line 9 "x"\n[0] 0 {0}')) == plain
    assert qs.loads(hoa("State: 0 [0] 0 {0}", header="Start: 0\nname: Start\ntool: States AP")) == plain


@pytest.mark.parametrize(
    "case", cases("forms.csv") + cases("conditions.csv")[::7], ids=lambda case: case["name"]
)
def test_public_files_get_their_verdicts(case):
    def answer():
        first = qs.load(CORPUS / case["first"], case["value"] or None)
        is_threshold = case["problem"] == "nonempty"
        second = case["second"] if is_threshold else qs.load(CORPUS / case["second"], case["value"] or None)
        return getattr(qs, f"is_{case['problem']}")(first, second, timeout=60)

    if case["expected"] == "refused":
        with pytest.raises(UnsupportedError):
            answer()
    else:
        assert answer().holds == (case["expected"] == "holds")
