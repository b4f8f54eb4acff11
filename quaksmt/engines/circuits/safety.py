"""The question to which all others about a circuit are reduced: can a path reach a target?"""

from typing import Self

from quaksmt.engines.circuits.ic3 import Ic3
from quaksmt.engines.circuits.invariants import Invariant, check_invariant
from quaksmt.model.circuits.circuit import Circuit, Trace
from quaksmt.model.work import Work


class SafetyProver:
    """Decides reachability. What it learns about one circuit serves the next, if that one extends it."""

    def __init__(self, solver: str | None) -> None:
        self._ic3 = Ic3(solver)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._ic3.frames.release()

    @property
    def progress(self) -> str:
        return f"frame {self._ic3.frames.depth}"

    def reach(self, circuit: Circuit, target: int) -> Work[Trace | Invariant]:
        """Find a path whose last step is a target, or a checked invariant that excludes one."""
        if (trace := (yield from self._ic3.reach(circuit, target))) is not None:
            return trace
        cubes = self._ic3.frames.invariant()[1]
        invariant = Invariant(circuit, target, tuple(circuit.aig.all(cube) ^ 1 for cube in cubes))
        yield from check_invariant(invariant)
        return invariant
