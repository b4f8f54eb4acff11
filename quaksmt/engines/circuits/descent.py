"""Proofs from above: guess a ceiling, prove it, and halve the gap. See encodings/goals.md."""

from collections.abc import Callable
from fractions import Fraction
from math import floor, inf

from quaksmt.engines.circuits import tuning
from quaksmt.engines.circuits.goals import Goal, MeasureGoal, Promptness
from quaksmt.engines.circuits.step_graph import StepGraph
from quaksmt.engines.scheduling import within
from quaksmt.engines.search import Threshold
from quaksmt.model.numbers import Value, finite
from quaksmt.model.work import Work


def can_descend(goal: Goal) -> bool:
    """Is each value of the goal a whole number of its units, and no less than its least weight?"""
    return not (goal.is_average if isinstance(goal, MeasureGoal) else isinstance(goal, Promptness))


def descend(found: StepGraph, decide: Callable[[Threshold], Work[bool]]) -> Work[None]:
    """Lower the upper bound, so that it is worth reading at a timeout. The last step is left to the climb.

    A ceiling that is not decided within a budget is too hard, and so are taken to be all lower ones. Once no
    other is left, the budget doubles.
    """
    bounds, unit = found.bounds, Fraction(1, found.goal.denominator)
    budget, least = tuning.WORK_PER_CEILING, found.goal.weight.low * unit
    while (
        not bounds.is_settled
        and (ceiling := _guess(max(bounds.lower, least), bounds.upper, unit)) is not None
    ):
        while (yield from within(budget, decide(Threshold(ceiling, is_strict=True)))) is None:
            higher = None if bounds.upper == inf else _guess(ceiling, bounds.upper, unit)
            if higher is None:
                budget *= 2
                break
            ceiling = higher


def _guess(low: Value, high: Value, unit: Fraction) -> Fraction | None:
    """Return a multiple of `unit` that is strictly between the two, if there is one."""
    if low >= high:
        return None
    middle = 2 * abs(finite(low)) + unit if high == inf else (finite(low) + finite(high)) / 2
    guess = floor(middle / unit) * unit
    return guess if guess > low else None
