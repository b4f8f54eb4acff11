from hypothesis import given

from quaksmt import Automaton, Lasso, evaluate
from quaksmt.subjects.automata.shortening import shortened
from tests.strategies import automata, lassos


def test_needless_letters_are_dropped():
    two_in_a_row = Automaton([("a", 0, 0, 1), ("b", 0, 0, 0), ("a", 1, 1, 1), ("b", 0, 1, 0)], "Sup")
    word = Lasso(["b", "a", "a", "a"], ["b"])
    assert shortened(word, [two_in_a_row], lambda w: evaluate(two_in_a_row, w) == 1) == Lasso([], ["a"])


@given(automata(), lassos())
def test_the_result_will_do_and_is_no_longer(automaton, word):
    value = evaluate(automaton, word)
    short = shortened(word, [automaton], lambda w: evaluate(automaton, w) == value)
    assert evaluate(automaton, short) == value
    assert len(short.stem + short.loop) <= len(word.stem + word.loop)
