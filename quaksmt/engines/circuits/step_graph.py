"""The graph of all steps that the solvers have found. Its best lasso may beat each of their paths."""

from collections.abc import Callable
from functools import partial
from itertools import compress
from math import inf

from quaksmt import kernel
from quaksmt.engines.bounds import Bounds
from quaksmt.engines.circuits.goals import Goal
from quaksmt.engines.circuits.simplification import UNSIMPLIFIED
from quaksmt.model.acceptance import Condition, with_condition
from quaksmt.model.circuits.circuit import Trace, Valuation
from quaksmt.model.errors import InternalError
from quaksmt.model.growing import Word
from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import Value
from quaksmt.model.systems.delays import Moment
from quaksmt.model.systems.execution import Execution

_Edge = tuple[int, int, int]
"""The numbers of its source, its target and its observation."""


class StepGraph:
    """Collects the paths that engines find, and raises the lower bound to the best execution among them.

    Each edge has a label of its own. State 0 stands for all initial states, and has the steps of each.
    """

    def __init__(self, goal: Goal, bounds: Bounds, decoded: Callable[[Trace], Execution]) -> None:
        self.goal, self.bounds, self._decoded = goal, bounds, decoded
        self.simplification = UNSIMPLIFIED
        """The searches may work on the goal's circuit as this simplifies it."""
        self.best_path: Trace | None = None
        """The path that secures the greatest value, whether or not it begins an execution."""
        self._best_secured: Value = -inf
        self._states: dict[bytes, int] = {}
        self._observations: dict[bytes, int] = {}
        """By the values of the fairness literals and of the goal's watched ones."""
        self._moments: list[Moment] = []
        self._marks: list[tuple[int, ...]] = []
        """For each observation, what the goal sees, and the fairness literals that hold."""
        self._edges: dict[_Edge, tuple[bytes, Valuation]] = {}
        """For each edge, the state that it leaves and its inputs."""
        self._has_cycle = False

    def add(self, trace: Trace, engine: str) -> int:
        """Add the steps of a path, offer the best execution to the bounds, and return the work spent."""
        goal, edges_before = self.goal, len(self._edges)
        path = self._add_steps(trace)
        work = len(path) * (8 + len(goal.circuit.latches) // 30) + len(goal.circuit.latches)
        secured = goal.secured_by(path)
        if secured > self._best_secured:
            self.best_path, self._best_secured = trace, secured
        if self._has_cycle and len(self._edges) > edges_before:
            moments = [self._moments[observation] for _, _, observation in self._edges]
            value, word = goal.best_in(self._graph(), moments, self.bounds.threshold)
            self.bounds.offer(value, None if word is None else partial(self._execution, word), engine)
            work += 6 * len(self._edges)
        if goal.circuit.always_continues:
            self.bounds.offer(secured, partial(self._decoded, trace), engine)
        return work

    def _add_steps(self, trace: Trace) -> list[Moment]:
        """Run the path on the goal's own circuit, add its edges, and return what the goal sees of it."""
        circuit, states = self.goal.circuit, self._states
        state, source, path = circuit.packed(circuit.started(trace.initial)), 0, []
        states.setdefault(state, len(states) + 1)
        watched = [circuit.aig.all(circuit.constraints), *circuit.fairness, *self.goal.watched]
        steps = circuit.run_packed(state, trace.stem, watched)
        for inputs, (values, following) in zip(trace.stem, steps, strict=True):
            if not values[0]:
                raise InternalError("a path that an engine has found breaks a constraint")
            self._has_cycle |= following in states
            target, observation = states.setdefault(following, len(states) + 1), self._number_of(values[1:])
            path.append(self._moments[observation])
            for start in {source, states[state]}:
                self._edges.setdefault((start, target, observation), (state, inputs))
            state, source = following, target
        return path

    def _number_of(self, observation: bytes) -> int:
        if observation not in self._observations:
            self._observations[observation] = len(self._moments)
            fair = len(self.goal.circuit.fairness)
            self._moments.append(self.goal.moment(list(map(bool, observation[fair:]))))
            self._marks.append(tuple(compress(range(fair), observation)))
        return self._observations[observation]

    def _graph(self) -> kernel.Graph:
        sources, targets, observations = zip(*self._edges, strict=True)
        labels, fair = range(len(sources)), len(self.goal.circuit.fairness)
        graph = kernel.Graph(len(self._states) + 1, len(labels), labels, [0] * len(labels), sources, targets)
        if not fair:
            return graph.without_sink()
        marks = [self._marks[observation] for observation in observations]
        graph = with_condition(graph, Condition.all_of(list(map(Condition.inf, range(fair)))), marks)
        return graph if graph.is_buchi else kernel.to_buchi(graph)[0]

    def _execution(self, word: Word) -> Execution:
        steps = list(self._edges.values())
        parts = (
            [word.loop, ()] if isinstance(word, Lasso) else [piece.letters for piece in word.phases[0][::-1]]
        )
        stem, loop, pump = (tuple(steps[int(label)][1] for label in part) for part in (word.stem, *parts))
        initial = self.goal.circuit.unpacked(steps[int(word.prefix(1)[0])][0])
        return self._decoded(Trace(initial, stem, loop, pump))
