"""The engine `symbolic` for circuits: each query is reduced to safety or liveness. See encodings/goals.md."""

from collections.abc import Sequence
from functools import partial

from quaksmt.encodings.systems.counters import Counter
from quaksmt.engines.circuits.climbing import next_aim, while_aimed_at
from quaksmt.engines.circuits.descent import descend
from quaksmt.engines.circuits.goals import DelayGoal, Query
from quaksmt.engines.circuits.invariants import Invariant
from quaksmt.engines.circuits.liveness import find_execution
from quaksmt.engines.circuits.safety import SafetyProver, first_answer
from quaksmt.engines.circuits.step_graph import StepGraph
from quaksmt.engines.circuits.techniques import NoTechniqueError, Technique, is_on
from quaksmt.engines.circuits.waits import WaitProver
from quaksmt.engines.scheduling import race, reporting
from quaksmt.engines.search import Threshold
from quaksmt.model.circuits.aig import FALSE
from quaksmt.model.circuits.circuit import Circuit, Trace
from quaksmt.model.work import Work

SYMBOLIC = "symbolic"


class Symbolic:
    """Finds executions and proves bounds, by the provers of safety and of liveness."""

    def __init__(self, found: StepGraph, solver: str | None, relations: Sequence[int] = ()) -> None:
        """The `relations` are literals that are inductive together."""
        self._found, self._solver = found, solver
        self._simplification = found.simplification._replace(relations=tuple(relations))
        self._provers: dict[object, SafetyProver] = {}
        self._latest = SafetyProver(solver)
        self._ranking: WaitProver | None = None
        if isinstance(found.goal, DelayGoal) and is_on(Technique.WAIT_RANKING):
            self._ranking = WaitProver(found.goal, self._simplification)

    def search(self) -> Work[None]:
        return self._reported(self._climb())

    def search_from_above(self) -> Work[None]:
        return self._reported(descend(self._found, self.decide))

    def _reported(self, search: Work[None]) -> Work[None]:
        bounds = self._found.bounds
        try:
            yield from reporting(search, SYMBOLIC, lambda: f"{self._latest.progress}, {bounds}")
        except NoTechniqueError as error:
            bounds.reasons.append(str(error))
        finally:
            self._provers.clear()

    def _climb(self) -> Work[None]:
        while not self._found.bounds.is_settled:
            threshold = next_aim(self._found)
            yield from while_aimed_at(threshold, self._found, self.decide(threshold))

    def decide(self, threshold: Threshold) -> Work[bool]:
        """Exclude the threshold and return True, or else raise the lower bound to it."""
        proofs = []
        for place, query in enumerate(self._found.goal.queries(threshold)):
            if query.is_implied:
                continue
            if (proof := (yield from self._refute(place, query))) is None:
                return False
            proofs.append(proof)
        self._found.bounds.exclude(threshold, SYMBOLIC, proofs[0] if len(proofs) == 1 else None)
        return True

    def _refute(self, place: int, query: Query) -> Work[Invariant | None]:
        """Prove that the query has no answer. If it has one, add that to the steps that were found."""
        if query.gain is not None:
            return (yield from self._bound_credit(query))
        if query.target is not None:
            search = self._prover(place).reach(query.circuit, query.target)
            if self._ranking and self._ranking.takes(query):
                search = first_answer([(1, self._ranking.reach(query)), (1, search)])
            proof = yield from self._proof_from(search)
            if proof is not None or query.is_finite:
                return proof
        return (yield from self._exclude_executions(place, query.as_fairness()))

    def _bound_credit(self, query: Query) -> Work[Invariant | None]:
        """No mean is above the price if a sum of the gains that never falls below 0 stays bounded. A long
        path on which it grows has a better cycle, and that ends this search. But if that cycle need not be
        part of an execution, the sum may also overflow, as long as no execution has it do so for ever."""
        ways = [(1, self._with_growing_credit(query, may_overflow=False))]
        if not query.circuit.always_continues:
            ways.append((2, self._with_growing_credit(query, may_overflow=True)))
        return (yield from race(*ways))

    def _with_growing_credit(self, query: Query, *, may_overflow: bool) -> Work[Invariant | None]:
        assert query.gain is not None
        weight, factor, price = query.gain
        counter = Counter(query.circuit, weight, factor=factor, price=price, counts=query.circuit.lasting)
        height = factor * weight.high - price + 1
        if height <= 1:
            return Invariant(query.circuit, FALSE, ())
        while True:
            circuit, overflows = counter.reaching(height, restarts=may_overflow)
            if may_overflow:
                proof = yield from self._exclude_executions("credit", circuit.extended(fairness=[overflows]))
            else:
                proof = yield from self._exclude_target("credit", circuit, overflows)
            if proof is not None:
                return proof
            height *= 2

    def _exclude_target(self, key: object, circuit: Circuit, target: int) -> Work[Invariant | None]:
        return self._proof_from(self._prover(key).reach(circuit, target))

    def _exclude_executions(self, key: object, circuit: Circuit) -> Work[Invariant | None]:
        note_path = partial(self._found.add, engine=SYMBOLIC)
        return self._proof_from(find_execution(circuit, self._prover((key, "rounds")), note_path))

    def _proof_from(self, search: Work[Trace | Invariant]) -> Work[Invariant | None]:
        if isinstance(answer := (yield from search), Invariant):
            return answer
        yield self._found.add(answer, SYMBOLIC)
        return None

    def _prover(self, key: object) -> SafetyProver:
        """Questions with the same `key` may share lemmas."""
        self._latest = self._provers.setdefault(key, SafetyProver(self._solver, self._simplification))
        return self._latest
