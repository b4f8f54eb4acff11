"""Inclusion at one threshold, with one stride."""

from fractions import Fraction
from typing import NamedTuple

from quaksmt.encodings.cnf import ClauseSet, batches
from quaksmt.encodings.machines import GuardedAutomaton, GuardedPair, pair, recurring
from quaksmt.encodings.unrolling import reachable
from quaksmt.engines.basic.symbolic.antichain import Attempt, Element
from quaksmt.engines.basic.symbolic.contexts import lasso_of_contexts
from quaksmt.engines.basic.symbolic.segments import lasso_of_segments
from quaksmt.engines.basic.symbolic.stems import minimal_stems
from quaksmt.engines.search import Answer
from quaksmt.kernel import BestRuns
from quaksmt.model.automaton import Automaton
from quaksmt.model.lasso import Lasso
from quaksmt.model.value_function import Kind
from quaksmt.model.work import Work

HOLDS = Answer(True, "symbolic")


class BuchiInclusion(NamedTuple):
    """Are the words of a Büchi automaton among those of a bigger one, of any basic kind? Both are trimmed."""

    smaller: Automaton
    machines: GuardedPair
    looping: set[int]
    """The components of the smaller automaton in which a run can accept."""

    @staticmethod
    def of(smaller: Automaton, bigger: Automaton) -> Work["BuchiInclusion"]:
        machines = yield from pair(smaller, bigger, [Fraction(1)])
        if machines.bigger.kind is Kind.LIM_SUP and (yield from _is_weak(machines.bigger)):
            machines = machines._replace(bigger=machines.bigger._replace(kind=Kind.LIM_INF))
        return BuchiInclusion(smaller, machines, (yield from _good_components(machines.smaller)))

    def decide(self, attempt: Attempt) -> Work[Answer]:
        if not self.looping:
            return HOLDS
        delay = yield from self._best_delay(attempt.stride)
        stems = yield from minimal_stems(self.machines, attempt, delay)
        lasso = yield from self._continued(stems, attempt)
        return HOLDS if lasso is None else Answer(False, "symbolic", Lasso(lasso.stem[delay:], lasso.loop))

    def _continued(self, stems: list[Element], attempt: Attempt) -> Work[Lasso | None]:
        if stems and not stems[0].facts:
            return self._accepted_after(stems[0])
        stems = [stem for stem in stems if self.machines.smaller.component[stem.state] in self.looping]
        match self.machines.bigger.kind:
            case Kind.INF:
                return None
            case Kind.LIM_SUP:
                return (yield from lasso_of_contexts(self.machines, attempt, stems))
        return (yield from lasso_of_segments(self.machines, attempt, stems))

    def _accepted_after(self, stem: Element) -> Lasso:
        """The bigger automaton has no run left, so any accepting run of the smaller one will do."""
        graph, alphabet, _, _ = self.smaller._tables
        run = BestRuns(graph.with_marks(graph.columns()[1])).some_run(stem.state)
        assert run is not None
        rest, loop, _ = (list(map(alphabet.example, labels)) for labels, *_ in run)
        return Lasso(stem.history()[1] + rest, loop)

    def _best_delay(self, stride: int) -> Work[int]:
        """How many letters to ignore at first, so that blocks end where the bigger automaton is narrowest."""
        if stride == 1:
            return 0
        layers = yield from reachable(ClauseSet(len), self.machines.bigger.every, [0], stride, [0])
        return -min(range(1, stride + 1), key=lambda end: (len(layers[end]), -end)) % stride


def _good_components(machine: GuardedAutomaton) -> Work[set[int]]:
    """The components with a good move inside."""
    good, found = recurring(machine).good, set[int]()
    for batch in batches(range(len(machine.component))):
        found.update(machine.component[state] for state in batch if good(state))
        yield len(batch)
    return found


def _is_weak(machine: GuardedAutomaton) -> Work[bool]:
    """Has no component both good and bad moves? Then LimSup agrees with LimInf, which is easier."""
    _, every, good, component = recurring(machine)
    good_components = yield from _good_components(machine)
    for batch in batches(range(len(component))):
        if any(component[q] in good_components and set(every(q)) != set(good(q)) for q in batch):
            return False
        yield 2 * len(batch)
    return True
