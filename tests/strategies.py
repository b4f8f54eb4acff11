"""Small random inputs for Hypothesis."""

from itertools import product

from hypothesis import reject
from hypothesis import strategies as st

from quaksmt import Automaton, Lasso
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.subject import Subject
from quaksmt.model.work import limits
from quaksmt.subjects.registry import kind_of

BASIC = ("Inf", "Sup", "LimInf", "LimSup")
AVERAGES = ("LimInfAvg", "LimSupAvg")
BY_LETTER = ("DSum:1/2,a=1/3", "DSum:1/3,a=3/4")
DISCOUNTED = ("DSum:1/2", "DSum:1/3", "DSum:2/3", *BY_LETTER)
ALL = BASIC + AVERAGES + DISCOUNTED
UNIFORM = tuple(function for function in ALL if function not in BY_LETTER)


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


@st.composite
def accepting(draw, value_functions=BASIC, max_states=3, **shape):
    """Automata with final states."""
    plain = draw(automata(value_functions, max_states, **shape))
    final = [state for state in plain.states if draw(st.sampled_from((True, True, False)))]
    return Automaton(plain.transitions, plain.value_function, final=final)


class Allowance:
    """Ends the work after so many checkpoints, so that the same examples are dropped on any machine."""

    def __init__(self, checkpoints):
        self.left = checkpoints

    def check(self, seconds, room):
        self.left -= 1
        if self.left < 0:
            raise TimeoutError

    def report(self, engine, note):
        pass


def refereed(question, *operands):
    """The reference's answer. An example that it cannot decide, or not with little work, is dropped."""
    referee = kind_of(*(each for each in operands if isinstance(each, Subject))).referee()
    token = limits.set(Allowance(3_000))
    try:
        return getattr(referee, question)(*operands)
    except (TimeoutError, UnsupportedError):
        reject()
    finally:
        limits.reset(token)
