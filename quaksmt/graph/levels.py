"""Best runs under the basic value functions and the averages, where states share a few values."""

from collections.abc import Sequence
from fractions import Fraction
from math import inf

from quaksmt import kernel
from quaksmt.graph.best import Best, Run
from quaksmt.graph.sums import summable
from quaksmt.model.long_numbers import printable
from quaksmt.model.numbers import Value
from quaksmt.model.value_function import ValueFunction
from quaksmt.model.weights import Weights

_LONGEST_LOOP = 1_000


class BestLevels(Best):
    """The best value from a state is `levels[level[state]]`, and `levels[0]` is the floor. The level is -1
    if no run accepts.

    `graded` has the same edges, ranked among the levels. For a basic value function it is the graph itself.
    For an average, the *tight* edges of a fair component weigh its greatest cycle mean, and all others the
    floor. A cycle attains that mean exactly when all its edges are tight.
    """

    def __init__(self, graph: kernel.Graph, weights: Weights, value_function: ValueFunction) -> None:
        super().__init__(graph, weights, value_function)
        if value_function.is_average:
            recurring = self.graph if graph.accepts_every_run() else self.runs.recurring()
            self.levels, self.graded = tight_edges(recurring, weights)
            self._graded_runs, self._kind = kernel.BestRuns(self.graded), kernel.Basic.LIM_SUP
        else:
            self.levels, self.graded = weights, self.graph
            self._graded_runs, self._kind = self.runs, kernel.Basic[value_function.kind.name]
        self.level: Sequence[int] = self._graded_runs.best(self._kind)

    def value(self, state: int) -> Value:
        return printable(self.levels[self.level[state]]) if self.level[state] >= 0 else -inf

    def run(self) -> Run | None:
        if not self.value_function.is_average:
            return Run.of(self.runs.run(self._kind, self.level[0]))
        return Run.of(self._graded_runs.run_with_detour(self.level[0], self.graph))

    def run_above(self, bound: Fraction) -> Run:
        """A lasso that takes the loop just often enough to pay for the detour, unless that is very often."""
        stem, loop, detour = run = super().run_above(bound)
        if not detour.rank:
            return run
        gain, loss = (sum(self.weights[rank] - bound for rank in part.rank) for part in (loop, detour))
        turns = max(-loss // gain + 1, 1)
        if turns * len(loop.rank) > max(_LONGEST_LOOP, len(loop.rank)):
            return run
        return Run(stem, loop.times(turns).then(detour), detour.times(0))


def tight_edges(graph: kernel.Graph, weights: Weights) -> tuple[Weights, kernel.Graph]:
    terms, unit = summable(weights)
    means, graded = kernel.tight_edges(graph, terms)
    return Weights((total.numerator, total.denominator * length * unit) for total, length in means), graded
