"""The engines `sat` and `symbolic` for systems: which searches run on a goal."""

from itertools import islice

from quaksmt.encodings.systems.unrolling import Unrolling
from quaksmt.engines.bounds import Bounds
from quaksmt.engines.circuits import discounted, goals, simulation, tuning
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
from quaksmt.engines.scheduling import race, reporting, within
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
        climb = Symbolic(found, self._options.solver).search()
        if found.goal.is_average and is_on(Technique.POTENTIALS):
            head_start = 0 if is_eager() else tuning.WORK_BEFORE_POTENTIALS
            yield from race((1, climb), later=[(1, self._by_potential(found))], head_start=head_start)
        elif found.bounds.threshold is None and can_descend(found.goal) and is_on(Technique.DESCENT):
            descent = Symbolic(found, self._options.solver).search_from_above()
            head_start = 0 if is_eager() else tuning.WORK_BEFORE_DESCENT
            yield from race((1, climb), later=[(tuning.DESCENT_HANDICAP, descent)], head_start=head_start)
        else:
            yield from climb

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
