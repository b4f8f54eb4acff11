"""Guided simulation, which finds executions too deep for a solver. See encodings/simulation.md.

The search is the kernel's. It only proposes paths: their values are computed by the `StepGraph`.
"""

from collections.abc import Sequence
from math import inf

from quaksmt import kernel
from quaksmt.engines.circuits import tuning
from quaksmt.engines.circuits.goals import DelayGoal, Goal, MeasureGoal, Promptness
from quaksmt.engines.circuits.step_graph import StepGraph
from quaksmt.model.circuits.aig import FALSE
from quaksmt.model.circuits.circuit import Trace
from quaksmt.model.value_function import Kind
from quaksmt.model.work import Work, report

SIMULATION = "simulation"

_AIMS = {Kind.SUP: kernel.Aim.PEAK, Kind.LIM_SUP: kernel.Aim.LOOP_PEAK, Kind.LIM_INF: kernel.Aim.LOOP_TROUGH}
_GREATEST_WEIGHT = 10**100
"""The kernel steers by floating-point numbers, whose sums must not overflow."""


def search(found: StepGraph) -> Work[None]:
    """Raise the lower bound for ever. The longer that it finds nothing, the fewer turns it asks for."""
    goal = found.goal
    if (aim := _aim_of(goal)) is None:
        return
    simulation = _simulation_of(found, aim)
    needs_loop = not goal.circuit.always_continues or aim not in (kernel.Aim.PEAK, kernel.Aim.WAIT)

    def best_value() -> float:
        return simulation.lasso_value if needs_loop else max(simulation.lasso_value, simulation.path_score)

    clock = gained_at = offered_at = 0
    offered, followed = -inf, None
    while True:
        if found.best_path is not None and found.best_path is not followed:
            followed = found.best_path
            simulation.follow(list(followed.initial), list(map(list, followed.stem)))
        before = best_value()
        spent = simulation.advance(tuning.SIMULATION_TURN)
        clock += spent
        if best_value() > before:
            gained_at = clock
        # A long path takes long to evaluate, so while the value is rising it is offered only now and then.
        if best_value() > offered and (gained_at < clock or clock >= 2 * offered_at):
            offered, offered_at = best_value(), clock
            if offered / goal.denominator > float(found.bounds.lower) or found.bounds.witness is None:
                path = simulation.lasso() if simulation.lasso_value == offered else simulation.path()
                yield found.add(found.simplification.restored(_trace(*path)), SIMULATION)
                followed = found.best_path
        report(SIMULATION, str(found.bounds))
        yield spent + spent * (clock - gained_at) // (tuning.SIMULATION_PATIENCE + gained_at)


def _aim_of(goal: Goal) -> kernel.Aim | None:
    """Tell what the kernel should maximise, or None if it cannot steer towards this goal."""
    if abs(goal.weight.constant) + sum(goal.weight.terms.values()) + goal.denominator > _GREATEST_WEIGHT:
        return None
    if isinstance(goal, MeasureGoal):
        return kernel.Aim.LOOP_MEAN if goal.is_average else _AIMS.get(goal.function.kind)
    return None if isinstance(goal, Promptness) else kernel.Aim.WAIT


def _simulation_of(found: StepGraph, aim: kernel.Aim) -> kernel.GuidedSimulation:
    goal, weight = found.goal, found.goal.weight
    waits = goal.waits if isinstance(goal, DelayGoal) else FALSE
    circuit, watched = found.simplification.apply(goal.circuit, [waits, *weight.terms])
    netlist = circuit.sequential_netlist([*watched, *circuit.fairness])
    factors = list(map(float, weight.terms.values()))
    return kernel.GuidedSimulation(netlist, aim, float(weight.constant), factors, tuning.DEEPEST_SIMULATION)


def _trace(initial: Sequence[int], steps: Sequence[Sequence[int]]) -> Trace:
    return Trace(frozenset(initial), tuple(map(frozenset, steps)))
