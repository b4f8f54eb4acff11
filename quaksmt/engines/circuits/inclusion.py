"""Inclusion of a system's quantity in a basic automaton, by the solvers. See encodings/monitors.md."""

from quaksmt.engines.bounds import Bounds
from quaksmt.engines.circuits.bounded import SAT
from quaksmt.engines.circuits.compiling import EncodedSystem
from quaksmt.engines.circuits.search import CircuitSearch
from quaksmt.engines.circuits.symbolic import SYMBOLIC
from quaksmt.engines.options import Options
from quaksmt.engines.search import Threshold
from quaksmt.model.automaton import Automaton
from quaksmt.model.circuits.aig import TRUE
from quaksmt.model.systems.task import Task
from quaksmt.model.work import Steps, Work


def search(smaller: Task, bigger: Automaton, options: Options, found: list[Bounds]) -> Work[None]:
    """Ask for each value of `bigger`: does an execution to which it gives no more exceed that in `smaller`?

    `found` gains the bounds of the first value for which one does. If none does it gains those of the last,
    and nothing if some value stays open.
    """
    encoded, is_open, bounds = EncodedSystem(smaller.observed), False, Bounds()
    solvers = CircuitSearch(encoded, options)
    for value, circuit, falls in encoded.at_most(bigger):
        bounds = Bounds(threshold := Threshold(value, is_strict=True))
        if falls != TRUE and options.engine != SAT and (yield from solvers.never_comes_true(circuit, falls)):
            bounds.exclude(threshold, SYMBOLIC)
            continue
        with Steps(solvers.search(encoded.goal(smaller, circuit, only_after=falls), bounds)) as steps:
            for spent in steps:
                yield spent
                if bounds.is_settled:
                    break
        if bounds.is_cleared and bounds.witness:
            found.append(bounds)
            return
        is_open |= bounds.is_cleared is not False
    if not is_open:
        found.append(bounds)
