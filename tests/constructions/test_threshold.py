from fractions import Fraction

from hypothesis import assume, given
from hypothesis import strategies as st

from quaksmt import reference
from quaksmt.constructions.threshold import as_buchi, at_threshold
from tests.strategies import automata, lassos

thresholds = st.sampled_from([0, 1, "3/2", 2, 3]).map(Fraction)


@given(automata(), thresholds, lassos())
def test_the_buchi_automaton_accepts_the_words_that_reach_the_threshold(automaton, threshold, word):
    assume(set(word.stem + word.loop) <= set(automaton.alphabet))
    reaches = reference.evaluate(automaton, word) >= threshold
    assert reference.evaluate(as_buchi(automaton, threshold), word) == reaches


@given(automata(), thresholds, lassos())
def test_so_does_the_automaton_of_the_same_kind(automaton, threshold, word):
    assume(threshold > automaton.domain[0])
    cut = at_threshold(automaton, threshold)
    assert cut.value_function == automaton.value_function
    assert reference.evaluate(cut, word) == (reference.evaluate(automaton, word) >= threshold)
