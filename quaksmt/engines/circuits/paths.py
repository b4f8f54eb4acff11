"""Bounded model checking of one target: paths of growing length. See encodings/bounded.md."""

from collections.abc import Callable
from itertools import islice

from quaksmt.encodings.systems.unrolling import Unrolling
from quaksmt.engines.circuits.solver import CircuitSolver
from quaksmt.model.circuits.circuit import Circuit, Trace
from quaksmt.model.work import Work


class PathSearch:
    def __init__(
        self, circuit: Circuit, target: int, solver: str | None, ruled_out: Callable[[], int]
    ) -> None:
        """Other searches have shown that no path of `ruled_out()` steps or fewer ends in the target."""
        self._circuit, self._target = circuit.cone([target]), target
        self._solver, self._ruled_out = solver, ruled_out
        self.safe_steps = 0
        """No path of so many steps or fewer ends in the target."""

    def search(self, longest: int | None = None) -> Work[Trace | None]:
        """Find a shortest path whose last step is a target, or None if none is as short as `longest`."""
        unrolling = Unrolling()
        frames = unrolling.frames(self._circuit, [self._target])
        with CircuitSolver(unrolling.aig, self._solver) as sat:
            for length, frame in enumerate(islice(frames, longest), 1):
                yield 20 + frame.work
                sat.require(frame.is_path)
                if length > self._ruled_out():
                    if (yield from sat.is_possible(frame.watched[0])):
                        return unrolling.trace(length, sat.values)
                    sat.require(frame.watched[0] ^ 1)
                self.safe_steps = length
        return None
