"""The climb to a top value: each engine aims just past the best execution that any engine has found."""

from quaksmt.engines.circuits.step_graph import StepGraph
from quaksmt.engines.search import Threshold
from quaksmt.model.work import Steps, Work


def next_aim(found: StepGraph) -> Threshold:
    """Choose the threshold to decide next. A mean is only ever shown not to exceed a value, so for a mean
    the threshold is strict."""
    threshold = found.bounds.threshold
    if threshold is None or (found.goal.is_average and not threshold.is_strict):
        return Threshold(found.bounds.lower, is_strict=True)
    return threshold


def while_aimed_at(threshold: Threshold, found: StepGraph, work: Work[bool]) -> Work[bool]:
    """Run `work` and return its result, or False as soon as the bounds make its threshold obsolete."""
    with Steps(work) as steps:
        for spent in steps:
            yield spent
            if next_aim(found) != threshold or found.bounds.is_settled:
                return False
    return steps.result
