"""Best runs under the basic value functions and the averages, where states share a few values."""

from fractions import Fraction

from quaksmt import kernel
from quaksmt.graph.best import Best
from quaksmt.graph.sums import summable
from quaksmt.model.long_numbers import printable
from quaksmt.model.value_function import Kind, ValueFunction
from quaksmt.model.weights import Weights

_BASIC = {
    Kind.INF: kernel.best_inf,
    Kind.SUP: kernel.best_sup,
    Kind.LIM_INF: kernel.best_lim_inf,
    Kind.LIM_SUP: kernel.best_lim_sup,
}


class BestLevels(Best):
    """The best value from a state is `levels[level[state]]`, and `levels[0]` is the floor.

    `graded` has the same edges, ranked among the levels. For a basic value function it is the graph itself.
    For an average, a component's *tight* edges weigh its greatest cycle mean, and all others the floor. A
    cycle attains that mean exactly when all its edges are tight, so the best runs are those under LimInf.
    """

    def __init__(self, graph: kernel.Graph, weights: Weights, value_function: ValueFunction) -> None:
        super().__init__(graph, weights)
        if value_function.is_average:
            self.levels, self.graded = tight_edges(self.graph, weights)
            self.level, self.choice = kernel.best_lim_inf(self.graded)
        else:
            self.levels, self.graded = weights, self.graph
            self.level, self.choice = _BASIC[value_function.kind](self.graph)

    def value(self, state: int) -> Fraction:
        return printable(self.levels[self.level[state]])


def tight_edges(graph: kernel.Graph, weights: Weights) -> tuple[Weights, kernel.Graph]:
    terms, unit = summable(weights)
    means, graded = kernel.tight_edges(graph, terms)
    return Weights((total.numerator, total.denominator * length * unit) for total, length in means), graded
