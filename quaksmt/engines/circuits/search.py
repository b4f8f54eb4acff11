"""The engines `sat` and `symbolic` for systems: which searches run on a goal."""

from collections.abc import Iterator
from itertools import islice

from quaksmt.encodings.systems.unrolling import Unrolling
from quaksmt.engines.bounds import Bounds
from quaksmt.engines.circuits import discounted, goals, simulation, tuning
from quaksmt.engines.circuits.affine import affine_relations
from quaksmt.engines.circuits.bounded import SAT, Bounded
from quaksmt.engines.circuits.compiling import EncodedSystem
from quaksmt.engines.circuits.descent import can_descend
from quaksmt.engines.circuits.safety import SafetyProver
from quaksmt.engines.circuits.simplification import simplify
from quaksmt.engines.circuits.solver import CircuitSolver
from quaksmt.engines.circuits.step_graph import StepGraph
from quaksmt.engines.circuits.symbolic import SYMBOLIC, Symbolic
from quaksmt.engines.circuits.techniques import NoTechniqueError, Technique, is_eager, is_on
from quaksmt.engines.options import DEFAULT_MAX_LENGTH, Options
from quaksmt.engines.scheduling import hurried, race, reporting, within
from quaksmt.model.circuits.aig import FALSE
from quaksmt.model.circuits.circuit import Circuit, Trace
from quaksmt.model.work import Work


class CircuitSearch:
    def __init__(self, encoded: EncodedSystem, options: Options) -> None:
        self._encoded, self._options = encoded, options

    def search(self, goal: goals.Goal, bounds: Bounds) -> Work[None]:
        """Narrow the bounds by `sat` or by `symbolic` if the options choose one, and else by both."""
        options, found = self._options, StepGraph(goal, bounds, self._encoded.execution)
        is_alone = options.engine == SAT
        longest = options.max_length if is_alone or not options.has_default_limits else None
        found.simplification = yield from simplify(goal.circuit, goal.watched)
        if is_alone:
            yield from self._look_for_faults()
        if isinstance(goal, goals.MeasureGoal) and goal.function.is_discounted:
            yield from self.rule_out_faults()
            yield from discounted.search(found, options.solver, longest, SAT if is_alone else SYMBOLIC)
        elif is_alone:
            bounds.cap(goal.ceiling, SAT)
            yield from Bounded(found, options.solver, longest).search()
        elif options.engine == SYMBOLIC:
            yield from self._proving(found)
        else:
            searches = [(1, self._proving(found))]
            if is_on(Technique.SIMULATION):
                searches.insert(0, (1, simulation.search(found)))
            if is_on(Technique.BMC):
                searches.append((tuning.BMC_HANDICAP, Bounded(found, options.solver, longest).search()))
            yield from race(*searches)

    def _proving(self, found: StepGraph) -> Work[None]:
        try:
            yield from self.rule_out_faults()
        except NoTechniqueError as error:
            found.bounds.reasons.append(str(error))
            return
        found.bounds.cap(found.goal.ceiling, SYMBOLIC)
        climb, later = Symbolic(found, self._options.solver).search(), self._later_provers(found)
        head_start = 0 if is_eager() else tuning.WORK_BEFORE_LATER_PROVERS
        yield from race((1, climb), later=later, head_start=head_start)

    def _later_provers(self, found: StepGraph) -> Iterator[tuple[int, Work[None]]]:
        """The provers that only hard questions need, with their handicaps."""
        goal = found.goal
        if goal.is_average and is_on(Technique.POTENTIALS):
            yield 1, _hurried(self._by_potential(found))
        elif found.bounds.threshold is None and can_descend(goal) and is_on(Technique.DESCENT):
            yield tuning.DESCENT_HANDICAP, Symbolic(found, self._options.solver).search_from_above()
        if len(goal.circuit.latches) <= tuning.MOST_RELATED_LATCHES and is_on(Technique.AFFINE_RELATIONS):
            yield tuning.RELATIONS_HANDICAP, _hurried(self._with_relations(found))

    def _with_relations(self, found: StepGraph) -> Work[None]:
        search = affine_relations(found.goal.circuit, self._options.solver)
        if relations := (yield from reporting(search, SYMBOLIC, lambda: f"relations, {found.bounds}")):
            yield from Symbolic(found, self._options.solver, relations).search()

    def _by_potential(self, found: StepGraph) -> Work[None]:
        from quaksmt.engines.circuits.potentials import Features, least_price

        features = Features(self._encoded.encoding.value_tests(), self._encoded.encoding.ranges())
        search = least_price(found.goal, features, self._options.solver)
        if (price := (yield from reporting(search, SYMBOLIC, lambda: "a potential"))) is not None:
            found.bounds.cap(price, SYMBOLIC)

    def never_comes_true(self, circuit: Circuit, literal: int) -> Work[bool]:
        """Has no path at all a step with this literal?"""
        yield from self.rule_out_faults()
        return (yield from self._path_to(circuit, literal)) is None

    def rule_out_faults(self) -> Work[None]:
        """A proof says nothing unless the circuit is the system, and so it is if no fault can be reached."""
        if self._encoded.fault != FALSE and (
            path := (yield from self._path_to(self._encoded.circuit, self._encoded.fault))
        ):
            self._encoded.raise_fault(path)
        self._encoded.fault = FALSE

    def _path_to(self, circuit: Circuit, target: int) -> Work[Trace | None]:
        with SafetyProver(self._options.solver) as prover:
            answer = yield from reporting(prover.reach(circuit, target), SYMBOLIC, lambda: prover.progress)
        return answer if isinstance(answer, Trace) else None

    def _look_for_faults(self) -> Work[None]:
        def search() -> Work[None]:
            with CircuitSolver((unrolling := Unrolling()).aig, self._options.solver) as sat:
                paths = unrolling.paths(self._encoded.circuit, self._encoded.fault)
                for length, literal in enumerate(islice(paths, DEFAULT_MAX_LENGTH), 1):
                    if (yield from sat.is_possible(literal)):
                        self._encoded.raise_fault(unrolling.trace(length, sat.values))

        if self._encoded.fault != FALSE:
            yield from within(tuning.WORK_ON_FAULTS, search())


def _hurried(search: Work[None]) -> Work[None]:
    """For a search that mostly succeeds soon or never."""
    return hurried(tuning.HURRY, tuning.WORK_IN_A_HURRY, search)
