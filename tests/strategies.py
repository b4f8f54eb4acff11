"""Small random inputs for Hypothesis."""

from itertools import product

from hypothesis import strategies as st

from quaksmt import Automaton, Lasso

BASIC = ("Inf", "Sup", "LimInf", "LimSup")
AVERAGES = ("LimInfAvg", "LimSupAvg")
DISCOUNTED = ("DSum:1/2", "DSum:1/3", "DSum:2/3")
ALL = BASIC + AVERAGES + DISCOUNTED


@st.composite
def automata(draw, value_functions=BASIC, max_states=4, letters="ab", weights=(0, 1, 2), deterministic=False):
    """Mostly complete automata: a missing transition is common enough, but does not decide every question."""
    states = range(draw(st.integers(1, max_states)))
    degrees = st.sampled_from((1, 1, 1, 0) if deterministic else (1, 2, 1, 2, 3, 0))
    transitions = [
        (letter, draw(st.sampled_from(weights)), f"q{source}", f"q{draw(st.sampled_from(states))}")
        for source in states
        for letter in letters
        for _ in range(max(draw(degrees), source == 0 and letter == letters[0]))
    ]
    domain = draw(st.sampled_from((None, None, (min(weights), max(weights)))))
    return Automaton(transitions, draw(st.sampled_from(value_functions)), domain=domain)


def lassos(letters="ab", max_size=4):
    letter = st.sampled_from(letters)
    return st.builds(
        Lasso, st.lists(letter, max_size=max_size), st.lists(letter, min_size=1, max_size=max_size)
    )


def short_lassos(letters="ab", max_length=4):
    """Every word with so short a lasso, once."""
    words = (word for length in range(1, max_length + 1) for word in product(letters, repeat=length))
    every = (Lasso(word[:cut], word[cut:]).shortest() for word in words for cut in range(len(word)))
    return list(dict.fromkeys(every))
