"""The question to which all others about a circuit are reduced: can a path reach a target?"""

from typing import Self

from quaksmt.engines.circuits import tuning
from quaksmt.engines.circuits.ic3 import Ic3
from quaksmt.engines.circuits.induction import by_induction
from quaksmt.engines.circuits.invariants import Invariant, check_invariant
from quaksmt.engines.circuits.simplification import UNSIMPLIFIED, Simplification
from quaksmt.engines.circuits.techniques import NoTechniqueError, Technique, is_on
from quaksmt.engines.scheduling import Priority, current_cores, race
from quaksmt.model.circuits.circuit import Circuit, Trace
from quaksmt.model.work import Work


class SafetyProver:
    """Decides reachability by racing IC3 and k-induction.

    What IC3 learns about one circuit serves the next, if that one extends it.
    """

    def __init__(self, solver: str | None, simplification: Simplification = UNSIMPLIFIED) -> None:
        self._solver = solver
        self.simplification = simplification
        """The searches work on each circuit as this simplifies it."""
        self._ic3s: list[Ic3] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._ic3s = []

    @property
    def progress(self) -> str:
        return f"frame {self._safe_steps()}"

    def reach(self, circuit: Circuit, target: int) -> Work[Trace | Invariant]:
        """Find a path whose last step is a target, or a checked invariant that excludes one."""
        circuit = circuit._replace(fairness=())
        smaller, (own_target,) = self.simplification.apply(circuit, [target])
        answer = yield from self._race(smaller, own_target)
        if isinstance(answer, Trace):
            return self.simplification.restored(answer)
        invariant = self.simplification.restored_invariant(answer, circuit, target)
        yield from check_invariant(invariant)
        return invariant

    def _race(self, circuit: Circuit, target: int) -> Work[Trace | Invariant]:
        self._ic3s = self._ic3s or _ic3_instances()
        searches: list[tuple[int, Work[Trace | Invariant | None]]]
        searches = [(tuning.IC3_HANDICAP, ic3.reach(circuit, target)) for ic3 in self._ic3s]
        if is_on(Technique.K_INDUCTION):
            induction = by_induction(circuit, target, self._solver, self._safe_steps)
            searches.append((tuning.INDUCTION_HANDICAP, induction))
        return first_answer(searches)

    def _safe_steps(self) -> int:
        """No path of so many steps or fewer ends in the target, as one of the searches has shown."""
        return max((ic3.safe_steps for ic3 in self._ic3s), default=0)


def first_answer(searches: list[tuple[int, Work[Trace | Invariant | None]]]) -> Work[Trace | Invariant]:
    """Race searches with these handicaps. Most questions are easy, so the first search starts alone."""
    answer = (
        (yield from race(searches[0], later=searches[1:], head_start=tuning.HEAD_START)) if searches else None
    )
    if answer is None:
        raise NoTechniqueError("the techniques that are switched on have given up")
    return answer


def _ic3_instances() -> list[Ic3]:
    """Make an instance for each spare core, and one more that takes turns with the other searches."""
    variants = [
        variant
        for variant in tuning.IC3_VARIANTS
        if is_on(Technique.INTERNAL_SIGNALS if variant.uses_signals else Technique.IC3)
    ]
    return [
        Ic3(variant, Priority.LATER if place else Priority.SECOND)
        for place, variant in enumerate(variants[: max(2, current_cores().count)])
    ]
