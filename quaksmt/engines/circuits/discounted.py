"""Bounds on a discounted sum of a circuit: the best first steps, and the most that the rest could add."""

from fractions import Fraction
from itertools import islice
from math import inf

from quaksmt.encodings.systems.unrolling import Unrolling
from quaksmt.engines.circuits import tuning
from quaksmt.engines.circuits.goals import MeasureGoal
from quaksmt.engines.circuits.solver import CircuitSolver
from quaksmt.engines.circuits.step_graph import StepGraph
from quaksmt.model.circuits.integer import Integer
from quaksmt.model.work import Work, report


def search(found: StepGraph, solver: str | None, longest: int | None, engine: str) -> Work[None]:
    goal, bounds, unrolling = found.goal, found.bounds, Unrolling()
    assert isinstance(goal, MeasureGoal)
    discount, aig, terms = goal.function.discount, unrolling.aig, goal.weight.terms
    stages = zip(unrolling.frames(goal.circuit, list(terms)), unrolling.lassos(goal.circuit), strict=True)
    total = Integer(aig)
    with CircuitSolver(aig, solver) as sat:
        for length, (frame, is_lasso) in enumerate(islice(stages, longest), 1):
            report(engine, f"length {length}, {bounds}")
            weight = Integer(aig, goal.weight.constant, zip(frame.watched, terms.values(), strict=True))
            total = total * discount.denominator + weight * discount.numerator ** (length - 1)
            if (greatest := (yield from _greatest(sat, total, frame.is_path))) is None:
                bounds.cap(-inf, engine)
                return
            start = Fraction(greatest, goal.denominator * discount.denominator ** (length - 1))
            bounds.cap(start + discount**length * goal.ceiling, engine)
            if (yield from _greatest(sat, total, is_lasso)) is not None:
                yield found.add(unrolling.trace(length, sat.values), engine)
            if discount**length < tuning.DISCOUNTED_PRECISION:
                break
    bounds.reasons.append("the solvers only bound a discounted sum")


def _greatest(sat: CircuitSolver, total: Integer, condition: int) -> Work[int | None]:
    """Find the greatest value of `total` under the condition, and leave the solver with such a model."""
    if not (yield from sat.is_possible(condition)):
        return None
    low, high = total.low, total.high
    while low < high:
        middle = (low + high + 1) // 2
        is_reached = yield from sat.is_possible(condition, total.at_least(middle))
        low, high = (middle, high) if is_reached else (low, middle - 1)
    return low
