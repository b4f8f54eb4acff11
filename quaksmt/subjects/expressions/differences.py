"""The difference of two basic atoms. It is at most c exactly if the first is included in the second plus c.

That one inclusion stands for one at each weight, and a simulation of the weights may prove them all at once.
"""

from fractions import Fraction
from math import ceil, floor, lcm

from quaksmt.engines import inclusion
from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import limited, run
from quaksmt.model.automaton import Automaton, from_tables
from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import finite
from quaksmt.model.weights import Weights
from quaksmt.subjects.expressions import tuning
from quaksmt.subjects.expressions.goals import Ascent


def sides_of(goal: Ascent) -> tuple[Automaton, Automaton] | None:
    """Two automata whose difference is the goal's term, if it is one and rejects no word."""
    setting, (constant, parts, constraints) = goal.setting, goal.term
    sides = {}
    for factor, part in parts:
        if isinstance(part, int):
            atom, sign, _ = setting.quantities[part]
            sides[sign] = _rescaled(setting.aligned[atom], factor, constant if sign > 0 else Fraction(0))
    is_difference = len(parts) == len(sides) == 2 and not constraints and not setting.filters
    return (sides[1], sides[-1]) if is_difference else None


def search(goal: Ascent, first: Automaton, second: Automaton, options: Options) -> None:
    unit = lcm(*(denominator for side in (first, second) for _, denominator in side._tables.weights.ratios))
    lowest, is_leap = first.domain[0] - second.domain[1] - 1, False
    while goal.target.is_met_by(goal.unsearched):
        lower = max(goal.target.value, lowest)
        height = finite(lower) if goal.target.is_strict else Fraction(ceil(lower * unit) - 1, unit)
        height = (height + finite(goal.unsearched)) / 2 if is_leap else height
        work = inclusion.search(first, _rescaled(second, Fraction(1), height), options)
        answer = run(limited(tuning.PRUNING_BUDGET, work) if is_leap else work, options)
        if answer.witness is not None:
            goal.offer(answer.witness.shortest() if isinstance(answer.witness, Lasso) else answer.witness)
        elif answer.holds:
            goal.unsearched = Fraction(floor(height * unit), unit)
        elif not is_leap:
            goal.leave_open_up_to(goal.unsearched, answer.reason or "an inclusion is unknown")
            return
        is_leap = not is_leap and goal.threshold is None


def _rescaled(automaton: Automaton, factor: Fraction, offset: Fraction) -> Automaton:
    weights = Weights((factor * weight + offset).as_integer_ratio() for weight in automaton._tables.weights)
    return from_tables(automaton._tables._replace(weights=weights), automaton.value_function)
