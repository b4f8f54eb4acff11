"""Suites of random cases of one shape, as `quaksmt generate` writes them."""

from collections.abc import Iterator
from fractions import Fraction
from random import Random
from typing import NamedTuple

from quaksmt.campaign.cases import COMPARISONS, THRESHOLDS
from quaksmt.campaign.generator import Shape, raised, random_automaton, random_threshold, random_word
from quaksmt.campaign.question import Question
from quaksmt.model.lasso import Lasso
from quaksmt.model.value_function import ValueFunction

PAIRS = ("independent", "raised")


class Suite(NamedTuple):
    value_function: ValueFunction
    problem: str = "included"
    shape: Shape = Shape()
    pairs: str = "independent"
    """How a second automaton is made: one of `PAIRS`."""
    seed: int = 0


def generate(suite: Suite, count: int) -> Iterator[Question]:
    """The first `count` cases of `suite`. A greater count adds cases and changes none."""
    for number in range(1, count + 1):
        yield _question(suite, number)


def _question(suite: Suite, number: int) -> Question:
    function, problem, shape, pairs, seed = suite
    random = Random(f"{seed}/{number}")
    family = pairs if problem in COMPARISONS else problem
    name = f"{family}/{function.kind.value}-{shape.states}-{seed}-{number}"
    first = random_automaton(random, shape, function)
    if problem not in COMPARISONS:
        argument: Fraction | Lasso | None = None
        if problem in THRESHOLDS:
            argument = random_threshold(random, shape.weights, function)
        elif problem == "eval":
            argument = random_word(random, first.alphabet, shape.states)
        return Question(name, problem, (first,), argument)
    if pairs == "independent":
        return Question(name, problem, (first, random_automaton(random, shape, function)))
    expected = "holds" if problem == "included" else ""
    return Question(name, problem, (first, raised(random, first, shape)), expected=expected)
