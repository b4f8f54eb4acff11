"""Suites of random cases of one shape, as `quaksmt generate` writes them."""

from collections.abc import Iterator
from enum import StrEnum
from fractions import Fraction
from random import Random
from typing import NamedTuple

from quaksmt.campaign.cases import EVAL, OF_TWO, THRESHOLDS
from quaksmt.campaign.generator import (
    AutomatonShape,
    raised,
    random_automaton,
    random_threshold,
    random_word,
    schedule,
    with_prophecy,
)
from quaksmt.campaign.question import LoadedCase
from quaksmt.model.lasso import Lasso
from quaksmt.model.question import Question
from quaksmt.model.value_function import ValueFunction


class Pairing(StrEnum):
    """How the second automaton of a case is made."""

    INDEPENDENT = "independent"
    RAISED = "raised"
    """From the first, with higher weights and more transitions."""
    PROPHECY = "prophecy"
    """Like RAISED, but it also guesses the next letters."""


class Family(StrEnum):
    """The weighted families of the benchmarks."""

    RANDOM = "random"
    RAISED = "raised"
    PROPHECY = "prophecy"
    DENSE = "dense"
    SCHEDULE = "schedule"
    AVERAGE = "average"


PROBLEM_OF_FAMILY: dict[str, Question] = {
    Family.DENSE: Question.UNIVERSAL,
    Family.SCHEDULE: Question.UNIVERSAL,
    Family.AVERAGE: Question.CONSTANT,
}
"""The other families ask for inclusion."""
_LOOKAHEAD = 2
_CLAUSES_PER_VARIABLE = (3, 5)
"""Schedules alternate between these, so that they are mostly satisfiable and mostly not."""


class Suite(NamedTuple):
    value_function: ValueFunction
    problem: str = Question.INCLUDED
    shape: AutomatonShape = AutomatonShape()
    pairs: str = Pairing.INDEPENDENT
    seed: int = 0
    family: str | None = None
    """A `Family`, to name the cases after."""


def generate(suite: Suite, count: int) -> Iterator[LoadedCase]:
    """The first `count` cases of `suite`. A greater count adds cases and changes none."""
    for number in range(1, count + 1):
        yield _question(suite, number)


def _question(suite: Suite, number: int) -> LoadedCase:
    function, problem, shape, pairs, seed, family = suite
    random = Random(f"{seed}/{number}")
    family = family or (pairs if problem in OF_TWO else problem)
    name = f"{family}/{function.kind.value}-{shape.states}-{seed}-{number}"
    if family == Family.SCHEDULE:
        clauses = shape.states * _CLAUSES_PER_VARIABLE[number % 2]
        return LoadedCase(name, problem, (schedule(random, shape.states, clauses, function),), Fraction(1))
    first = random_automaton(random, shape, function)
    if family == Family.DENSE:
        return LoadedCase(name, problem, (first,), function.repeating(shape.weights.low + shape.weights.step))
    if problem not in OF_TWO:
        argument: Fraction | Lasso | None = None
        if problem in THRESHOLDS:
            argument = random_threshold(random, shape.weights, function)
        elif problem == EVAL:
            argument = random_word(random, first.alphabet, shape.states)
        return LoadedCase(name, problem, (first,), argument)
    if pairs == Pairing.INDEPENDENT:
        return LoadedCase(name, problem, (first, random_automaton(random, shape, function)))
    expected = "holds" if problem == Question.INCLUDED else ""
    second = raised(random, first, shape)
    if pairs == Pairing.PROPHECY:
        second = with_prophecy(second, _LOOKAHEAD)
    return LoadedCase(name, problem, (first, second), expected=expected)
