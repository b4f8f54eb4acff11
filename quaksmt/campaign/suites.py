"""Suites of random cases of one shape, as `quaksmt generate` writes them."""

from collections.abc import Iterator
from fractions import Fraction
from random import Random
from typing import NamedTuple

from quaksmt.campaign.cases import OF_TWO, THRESHOLDS
from quaksmt.campaign.generator import (
    AutomatonShape,
    prophesying,
    raised,
    random_automaton,
    random_threshold,
    random_word,
    schedule,
)
from quaksmt.campaign.question import LoadedCase
from quaksmt.model.lasso import Lasso
from quaksmt.model.value_function import ValueFunction

PAIRS = ("independent", "raised", "prophecy")
FAMILIES = ("random", "raised", "prophecy", "dense", "schedule", "average")
"""The weighted families of the benchmarks."""
_LOOKAHEAD = 2
_CLAUSES_PER_VARIABLE = (3, 5)
"""Schedules take turns: mostly satisfiable, and mostly not."""


class Suite(NamedTuple):
    value_function: ValueFunction
    problem: str = "included"
    shape: AutomatonShape = AutomatonShape()
    pairs: str = "independent"
    """How a second automaton is made: one of `PAIRS`."""
    seed: int = 0
    family: str | None = None
    """One of `FAMILIES`, to name the cases after."""


def generate(suite: Suite, count: int) -> Iterator[LoadedCase]:
    """The first `count` cases of `suite`. A greater count adds cases and changes none."""
    for number in range(1, count + 1):
        yield _question(suite, number)


def _question(suite: Suite, number: int) -> LoadedCase:
    function, problem, shape, pairs, seed, family = suite
    random = Random(f"{seed}/{number}")
    family = family or (pairs if problem in OF_TWO else problem)
    name = f"{family}/{function.kind.value}-{shape.states}-{seed}-{number}"
    if family == "schedule":
        clauses = shape.states * _CLAUSES_PER_VARIABLE[number % 2]
        return LoadedCase(name, problem, (schedule(random, shape.states, clauses, function),), Fraction(1))
    first = random_automaton(random, shape, function)
    if family == "dense":
        return LoadedCase(name, problem, (first,), function.repeating(shape.weights.low + shape.weights.step))
    if problem not in OF_TWO:
        argument: Fraction | Lasso | None = None
        if problem in THRESHOLDS:
            argument = random_threshold(random, shape.weights, function)
        elif problem == "eval":
            argument = random_word(random, first.alphabet, shape.states)
        return LoadedCase(name, problem, (first,), argument)
    if pairs == "independent":
        return LoadedCase(name, problem, (first, random_automaton(random, shape, function)))
    expected = "holds" if problem == "included" else ""
    second = raised(random, first, shape)
    return LoadedCase(
        name,
        problem,
        (first, prophesying(second, _LOOKAHEAD) if pairs == "prophecy" else second),
        expected=expected,
    )
