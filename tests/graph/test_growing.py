from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import quaksmt as qs
from quaksmt import reference
from quaksmt.formats import witnesses
from tests.strategies import AVERAGES, BASIC, accepting, automata, lassos

LETTERS = st.lists(st.sampled_from("ab"), min_size=1, max_size=2)
PHASES = st.builds(
    lambda first, others: [first, *others],
    st.tuples(LETTERS, st.integers(1, 2)),
    st.lists(st.tuples(LETTERS, st.integers(0, 2)), max_size=2),
)
SHARE_OF_A = "a : 1, q -> q\nb : 0, q -> q"


@given(automata(BASIC + AVERAGES) | accepting(BASIC + AVERAGES), lassos(), st.integers(1, 2))
def test_a_lasso_in_disguise_has_its_value(automaton, lasso, phases):
    word = qs.GrowingWord(lasso.stem, [[(lasso.loop, 2), (lasso.loop, 0)]] * phases)
    assert word.prefix(30) == lasso.prefix(30)
    assert qs.evaluate(automaton, word) == reference.evaluate(automaton, lasso)


@given(automata(AVERAGES, 2) | accepting(AVERAGES, 2), PHASES)
def test_a_mean_is_the_limit_of_its_rounds(automaton, phase):
    """With two states, rounds repeat with the period 2, and a piece loses only a few steps at its ends."""
    word = qs.GrowingWord(phases=[phase])

    def rounds(*numbers):
        return [x for n in numbers for piece in word.phases[0] for x in piece.letters * piece.turns(n)]

    late = qs.evaluate(automaton, qs.Lasso(rounds(1, 2, 3, 4), rounds(2001, 2002)))
    assert qs.evaluate(automaton, word) == pytest.approx(late, abs=0.01)


@pytest.mark.parametrize(("function", "value"), [("LimInfAvg", 0), ("LimSupAvg", Fraction(2, 3))])
def test_means_swing_between_phases(function, value):
    word = qs.GrowingWord(phases=[[(["a"], 2), (["b"], 1)], [(["b"], 1), (["a"], 0)]])
    assert qs.evaluate(qs.loads(SHARE_OF_A, function), word) == value


@given(st.lists(st.sampled_from("ab"), max_size=2), st.lists(PHASES, min_size=1, max_size=2))
def test_a_word_is_read_back_from_its_text_and_its_json(stem, phases):
    word = qs.GrowingWord(stem, phases)
    assert witnesses.read(str(word)).prefix(200) == word.prefix(200)
    assert witnesses.from_record(witnesses.as_record(word)) == word


def test_a_discounted_sum_is_refused():
    with pytest.raises(qs.QuaksmtError, match="no rational value"):
        qs.evaluate(qs.loads(SHARE_OF_A, "DSum:1/2"), qs.GrowingWord(phases=[[(["a"], 1), (["b"], 0)]]))
