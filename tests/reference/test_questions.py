"""The reference has no referee, so it is held against the definitions, on short lassos and by example."""

import time
from fractions import Fraction
from itertools import product
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from quaksmt import Automaton, Lasso, loads, reference
from quaksmt.campaign.generator import AutomatonShape, random_automaton
from quaksmt.model.errors import UnsupportedError
from tests.strategies import ALL, AVERAGES, automata, lassos

WORDS = [word for length in range(3) for word in product("ab", repeat=length)]
SHORT = list(dict.fromkeys(Lasso(stem, loop).shortest() for stem in WORDS for loop in WORDS[1:]))
few = settings(max_examples=40)


def short_words(*automata):
    letters = {letter for automaton in automata for letter in automaton.alphabet}
    return [word for word in SHORT if letters.issuperset(word.stem + word.loop)]


@st.composite
def decidable_pairs(draw):
    function = draw(st.sampled_from((None, None, *AVERAGES, "DSum:1/2", "DSum:2/3")))
    if function is None:
        return draw(automata()), draw(automata(weights=(1, 2)))
    deterministic = function != "DSum:1/2"
    return draw(automata([function])), draw(automata([function], weights=(1, 2), deterministic=deterministic))


@pytest.mark.parametrize(
    ("function", "value"),
    [
        ("Inf", 0),
        ("Sup", 7),
        ("LimInf", 1),
        ("LimSup", 4),
        ("LimInfAvg", Fraction(5, 2)),
        ("LimSupAvg", Fraction(5, 2)),
        ("DSum:1/2", Fraction(9, 2)),
    ],
)
def test_the_value_of_a_single_run(function, value):
    run = Automaton([("a", 0, 0, 1), ("a", 7, 1, 2), ("a", 1, 2, 3), ("a", 4, 3, 2)], function)
    assert reference.evaluate(run, Lasso(loop=["a"])) == value


@pytest.mark.parametrize(("function", "value"), [("Sup", 4), ("LimSup", -2), ("DSum:1/2", 2)])
def test_a_run_that_falls_to_the_sink_goes_on_at_the_floor(function, value):
    automaton = Automaton([("a", 4, "q", "q")], function, domain=(-2, 4))
    assert reference.evaluate(automaton, Lasso(["a", "foreign"], ["a"])) == value


def test_inclusion_is_over_the_letters_of_both():
    smaller = Automaton([("a", 1, "p", "p")], "LimSup")
    bigger = Automaton([("a", 1, "q", "q"), ("b", 0, "q", "q")], "LimSup")
    assert reference.counterexample(smaller, bigger).loop == ("b",)
    assert reference.counterexample(bigger, smaller) is None


@few
@given(decidable_pairs())
def test_inclusion_has_a_witness_or_no_short_counterexample(pair):
    word = reference.counterexample(*pair)
    for candidate in short_words(*pair) if word is None else [word]:
        smaller, bigger = (reference.evaluate(automaton, candidate) for automaton in pair)
        assert (smaller > bigger) == (word is not None)


@few
@given(decidable_pairs())
def test_short_words_lie_between_bottom_and_top(pair):
    automaton = pair[1]
    bottom, top = reference.bottom_value(automaton).value, reference.top_value(automaton).value
    assert all(bottom <= reference.evaluate(automaton, word) <= top for word in short_words(automaton))
    assert reference.is_constant(automaton).holds == (bottom == top)
    assert reference.is_universal(automaton, bottom).holds
    assert reference.is_nonempty(automaton, top).holds
    assert not reference.is_nonempty(automaton, top + Fraction(1, 10**30)).holds


@given(automata(ALL), lassos())
def test_safe_and_live_agree_with_the_closure(automaton, word):
    top = reference.top_value(automaton).value
    safe, live = reference.is_safe(automaton), reference.is_live(automaton)
    if set(word.stem + word.loop) <= set(automaton.alphabet):
        value, closure = reference.evaluate(automaton, word), reference.closure_value(automaton, word)
        assert value <= closure <= top
        assert closure == value or not safe.holds
        assert closure == top or not live.holds
    assert safe.holds or safe.values[0] > safe.values[1]
    assert live.holds or live.values[0] < top


GUESSING = "a : 0, p -> p\na : 0, p -> q\na : 1, q -> q\nb : 0, p -> p"


@pytest.mark.parametrize("function", ["LimInfAvg", "LimSupAvg", "DSum:2/3"])
def test_what_has_no_decision_procedure_is_refused(function):
    with pytest.raises(UnsupportedError, match="nondeterministic"):
        reference.bottom_value(loads(GUESSING, function))


def test_equivalence_fails_if_its_decidable_direction_does():
    zero = loads("a : 0, p -> p", "LimInfAvg")
    assert reference.is_equivalent(zero, loads(GUESSING, "LimInfAvg")).values == (0, 1)


def test_averages_are_not_compared_with_other_values():
    with pytest.raises(UnsupportedError, match="cannot be compared"):
        reference.counterexample(loads(GUESSING, "Sup"), loads(GUESSING, "LimInfAvg"))


def test_a_deadline_stops_the_search_and_ends_with_its_block():
    hard = random_automaton(Random(0), AutomatonShape(states=60), "LimSup")
    with pytest.raises(TimeoutError), reference.until(time.monotonic() + 0.05):
        reference.counterexample(hard, hard)
    assert reference.top_value(hard).value == 3


def test_valuations_are_over_the_propositions_of_both():
    def always(name):
        return loads(
            f'HOA: v1 Start: 0 AP: 1 "{name}" Acceptance: 1 Inf(0) --BODY-- State: 0 [0] 0 {{0}} --END--'
        )

    assert reference.letters_of(always("p"), always("q")) == ["!p&!q", "!p&q", "p&!q", "p&q"]
    assert "p&!q" in str(reference.counterexample(always("p"), always("q")))
    assert reference.counterexample(always("p"), always("p")) is None
