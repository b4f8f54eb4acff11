"""The graph of all steps that the solvers have found. Its best lasso may beat each of their paths."""

from collections.abc import Callable
from functools import partial

from quaksmt import kernel
from quaksmt.engines.bounds import Bounds
from quaksmt.engines.circuits.goals import Goal
from quaksmt.model.acceptance import Condition, with_condition
from quaksmt.model.circuits.circuit import Trace, Valuation
from quaksmt.model.growing import Word
from quaksmt.model.lasso import Lasso
from quaksmt.model.systems.delays import Moment
from quaksmt.model.systems.execution import Execution

_Edge = tuple[int, int, Moment, tuple[int, ...]]
"""A source, a target, what the goal sees, and the fairness literals that hold."""


class StepGraph:
    """Collects the paths that engines find, and raises the lower bound to the best execution among them.

    Each edge has a label of its own. State 0 stands for all initial states, and has the steps of each.
    """

    def __init__(self, goal: Goal, bounds: Bounds, decoded: Callable[[Trace], Execution]) -> None:
        self.goal, self.bounds, self._decoded = goal, bounds, decoded
        self._numbers: dict[Valuation, int] = {}
        self._edges: dict[_Edge, tuple[Valuation, Valuation]] = {}
        """For each edge, the state that it leaves and its inputs."""
        self._has_cycle = False

    def add(self, trace: Trace, engine: str) -> int:
        """Add the steps of a path, offer the best execution to the bounds, and return the work spent."""
        goal, circuit, fair = self.goal, self.goal.circuit, len(self.goal.circuit.fairness)
        state, source, path = circuit.started(trace.initial), 0, []
        self._numbers.setdefault(state, len(self._numbers) + 1)
        steps = circuit.run(state, trace.stem, [*circuit.fairness, *goal.watched])
        for inputs, (values, following) in zip(trace.stem, steps, strict=True):
            self._has_cycle |= following in self._numbers
            target = self._numbers.setdefault(following, len(self._numbers) + 1)
            path.append(moment := goal.moment(values[fair:]))
            marks = tuple(number for number in range(fair) if values[number])
            for start in {source, self._numbers[state]}:
                self._edges.setdefault((start, target, moment, marks), (state, inputs))
            state, source = following, target
        if self._has_cycle:
            value, word = goal.best_in(
                self._graph(), [edge[2] for edge in self._edges], self.bounds.threshold
            )
            self.bounds.offer(value, None if word is None else partial(self._execution, word), engine)
        if circuit.always_continues:
            self.bounds.offer(goal.secured_by(path), partial(self._decoded, trace), engine)
        return len(path) * (20 + len(circuit.latches) // 3) + 10 * len(self._edges) * self._has_cycle

    def _graph(self) -> kernel.Graph:
        sources, targets, _, marks = zip(*self._edges, strict=True)
        labels, fair = range(len(sources)), len(self.goal.circuit.fairness)
        graph = kernel.Graph(len(self._numbers) + 1, len(labels), labels, [0] * len(labels), sources, targets)
        if not fair:
            return graph.without_sink()
        graph = with_condition(graph, Condition.all_of(list(map(Condition.inf, range(fair)))), marks)
        return graph if graph.is_buchi else kernel.to_buchi(graph)[0]

    def _execution(self, word: Word) -> Execution:
        steps = list(self._edges.values())
        parts = (
            [word.loop, ()] if isinstance(word, Lasso) else [piece.letters for piece in word.phases[0][::-1]]
        )
        stem, loop, pump = (tuple(steps[int(label)][1] for label in part) for part in (word.stem, *parts))
        return self._decoded(Trace(steps[int(word.prefix(1)[0])][0], stem, loop, pump))
