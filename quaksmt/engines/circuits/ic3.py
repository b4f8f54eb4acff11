"""The kernel's IC3, on circuits. See encodings/ic3.md, and kernel/ic3/ for the algorithm."""

from collections.abc import Iterable, Mapping, Sequence

from quaksmt import kernel
from quaksmt.engines.circuits import tuning
from quaksmt.engines.circuits.invariants import Invariant
from quaksmt.engines.circuits.techniques import Technique, is_eager, is_on
from quaksmt.engines.scheduling import CoreRequest, Priority, beside
from quaksmt.model.circuits.aig import Aig
from quaksmt.model.circuits.circuit import Circuit, Latch, Trace
from quaksmt.model.work import Work, checkpoint


class Ic3:
    """One instance of IC3. It keeps its lemmas from one question to the next, if the next circuit extends the
    last."""

    def __init__(self, variant: tuning.Ic3Variant, priority: Priority) -> None:
        self._variant, self._priority = variant, priority
        self._kernel = self._new_kernel()
        self._known: Circuit | None = None
        """The latches and constraints that the kernel has."""
        self._is_searching = False

    @property
    def safe_steps(self) -> int:
        """No path of so many steps or fewer ends in the target of the search that is under way."""
        return self._kernel.safe_steps if self._is_searching else 0

    def reach(self, circuit: Circuit, target: int) -> Work[Trace | Invariant]:
        """Find a path whose last step is a target, or an invariant, which is yet to be checked."""
        yield self._extend(circuit, target)
        job = self._kernel.reach(circuit.aig, target)
        self._is_searching = True
        try:
            status = yield from beside(job, CoreRequest(self._priority), after=tuning.WORK_BEFORE_OWN_CORE)
        except MemoryError:
            self._known, self._kernel = None, self._new_kernel()
            raise
        finally:
            self._is_searching = False
        if status is kernel.Status.REFUTED:
            return as_trace(*self._kernel.path())
        return Invariant(circuit, target, tuple(clauses_excluding(circuit.aig, self._kernel.invariant())))

    def _new_kernel(self) -> kernel.Ic3:
        return kernel.Ic3(allowed_policy(self._variant.ctgs), self._variant.uses_signals)

    def _extend(self, circuit: Circuit, target: int) -> int:
        """Give the kernel what it lacks of the target's cone, and return the work spent."""
        known, self._known = self._known, None
        if known is None or not circuit.extends(known):
            known, self._kernel = Circuit(circuit.aig, {}), self._new_kernel()
        cone = circuit._replace(fairness=()).cone([target, *known.latches])
        latches = {name: latch for name, latch in cone.latches.items() if name not in known.latches}
        constraints = [literal for literal in cone.constraints if literal not in known.constraints]
        self._kernel.extend(circuit.aig, *latch_columns(latches), constraints)
        self._known = cone
        return 50 + len(circuit.latches) + 10 * len(latches)


def allowed_policy(policy: kernel.CtgPolicy) -> kernel.CtgPolicy:
    if not is_on(Technique.CTG):
        return kernel.CtgPolicy.NEVER
    return kernel.CtgPolicy.ALWAYS if is_eager() else policy


def latch_columns(latches: Mapping[int, Latch]) -> tuple[list[int], list[int], list[int]]:
    """Return the latches as the kernel takes them: their variables, their nexts, and the initial literals."""
    initial = [name if reset else name ^ 1 for name, (_, reset) in latches.items() if reset is not None]
    return list(latches), [latch.next for latch in latches.values()], initial


def as_trace(start: Sequence[int], steps: Iterable[Sequence[int]]) -> Trace:
    return Trace(frozenset(literal for literal in start if not literal & 1), tuple(map(frozenset, steps)))


def clauses_excluding(aig: Aig, cubes: Iterable[Sequence[int]]) -> list[int]:
    clauses = []
    for cube in cubes:
        checkpoint()
        clauses.append(aig.all(cube) ^ 1)
    return clauses
