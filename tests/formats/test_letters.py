"""HOA to .ba and back."""

import pytest
from hypothesis import given, settings

import quaksmt as qs
from quaksmt import reference
from quaksmt.formats.writing import for_format
from tests.hoa import fan, hoa, sources
from tests.strategies import automata, lassos


def converted(format, *originals):
    return [qs.loads(qs.dumps(each, format), format=format) for each in for_format(originals, format)]


def boolean(letters):
    return automata(max_states=3, letters=letters, weights=(0, 1)).filter(lambda a: a.domain[0] == 0)


@settings(max_examples=60)
@given(sources(), sources())
def test_a_pair_of_ba_keeps_inclusion_and_its_witness_is_a_word_of_hoa(first, second):
    smaller, bigger = qs.loads(first.text), qs.loads(second.text)
    verdict = qs.is_included(*converted("ba", smaller, bigger))
    assert verdict.holds == qs.is_included(smaller, bigger).holds
    if not verdict.holds and set("abc").isdisjoint(verdict.witness.stem + verdict.witness.loop):
        assert [qs.evaluate(each, verdict.witness) for each in (smaller, bigger)] == [1, 0]


@settings(max_examples=60)
@given(sources())
def test_a_ba_has_a_letter_for_the_valuations_on_no_edge(source):
    automaton = qs.loads(source.text)
    assert qs.is_universal(*converted("ba", automaton), 1).holds == qs.is_universal(automaton, 1).holds


@settings(max_examples=60)
@given(boolean("ab"), boolean("cab"))
def test_a_pair_of_hoa_keeps_inclusion(smaller, bigger):
    holds = reference.counterexample(smaller, bigger) is None
    assert qs.is_included(*converted("hoa", smaller, bigger)).holds == holds


@settings(max_examples=60)
@given(boolean("ab"), lassos())
def test_letters_come_back_from_hoa(automaton, word):
    (there,) = converted("hoa", automaton)
    alone = {"a": "a&!b", "b": "!a&b"}
    if len(automaton.alphabet) == 2:
        valuations = qs.Lasso(map(alone.get, word.stem), map(alone.get, word.loop))
        assert qs.evaluate(there, valuations) == qs.evaluate(automaton, word)
        assert qs.evaluate(*converted("ba", there), word) == qs.evaluate(automaton, word)


def test_names_that_a_ba_cannot_spell_give_rows_of_bits():
    automaton = qs.loads(hoa("State: 0 [0&!1] 0 {0} [1] 0", names=["x, y", "a -> b"]))
    assert sorted(converted("ba", automaton)[0].alphabet) == ["00", "01", "10"]


def test_what_is_refused():
    forty = [f"p{number}" for number in range(40)]
    with pytest.raises(qs.QuaksmtError, match="too many classes"):
        qs.dumps(fan(range(40), forty), "ba")
    with pytest.raises(qs.QuaksmtError, match="over the limit of 2,000 letters"):
        qs.dumps(qs.loads("".join(f"a{number},q->q\n" for number in range(2001))), "hoa")
    with pytest.raises(qs.QuaksmtError, match="only the weights 0 and 1"):
        qs.dumps(qs.loads(hoa("State: 0 [0] 0")).with_value_function("LimInfAvg"), "ba")
