"""The best accepting runs of a weighted graph, from every state at once.

Under a basic value function some accepting lasso is among the best runs. An average can come as close as it
likes to any cycle of a fair component, and reach it by leaving that cycle more and more rarely. A discounted
sum hardly depends on the far future, so its supremum is that of all runs that could still accept; no
accepting run need reach it. In a graph without acceptance every run accepts, and some lasso is always among
the best.
"""

from abc import ABC, abstractmethod
from array import array
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from quaksmt import kernel
from quaksmt.graph.sums import run_value
from quaksmt.model.numbers import Value
from quaksmt.model.value_function import ValueFunction
from quaksmt.model.weights import Weights

if TYPE_CHECKING:
    _Column = array[int]
else:
    _Column = array  # Python 3.11 takes no subscript here, and a quoted one would slow every start.


class Path(NamedTuple):
    """Finitely many edges, as columns."""

    label: _Column
    rank: _Column
    source: _Column
    target: _Column
    marks: _Column

    def then(self, other: "Path") -> "Path":
        return Path(*(mine + theirs for mine, theirs in zip(self, other, strict=True)))

    def times(self, count: int) -> "Path":
        return Path(*(column * count for column in self))

    def at(self, places: Sequence[int]) -> "Path":
        return Path(*(array("i", map(column.__getitem__, places)) for column in self))


class Run(NamedTuple):
    """The stem, then the loop for ever. If the loop has no mark, a detour now and then has."""

    stem: Path
    loop: Path
    detour: Path

    @staticmethod
    def of(parts: Sequence[Sequence[_Column]] | None) -> "Run | None":
        """Wrap the run that the kernel gives, if there is one."""
        return None if parts is None else Run(*(Path(*part) for part in parts))

    def accepts_in(self, graph: kernel.Graph) -> bool:
        """Do the edges fit together from state 0, and is one that recurs marked, if one must be?"""
        stem, loop, detour = self
        _, _, sources, targets, _ = stem.then(loop).then(detour)
        is_closed = loop.source[0] == loop.target[-1] == targets[-1]
        fits = sources[0] == 0 and sources[1:] == targets[:-1] and is_closed
        return fits and (not graph.rejects or 1 in loop.marks or 1 in detour.marks)


class Best(ABC):
    """For a graph without acceptance or with Büchi acceptance. In `graph` a dead end has a loop that weighs
    the floor and has no mark. It stands for the sink, and its label is `sink_label`."""

    def __init__(self, graph: kernel.Graph, weights: Weights, value_function: ValueFunction) -> None:
        self.graph, self.sink_label = kernel.prolonged(graph), graph.labels
        self.weights, self.value_function = weights, value_function

    @cached_property
    def runs(self) -> kernel.BestRuns:
        return kernel.BestRuns(self.graph)

    @abstractmethod
    def value(self, state: int) -> Value:
        """The supremum of the accepting runs from `state`; -inf if there is none."""

    @abstractmethod
    def run(self) -> Run | None:
        """An accepting run from state 0 that has its value, if there is one. It is a lasso if any is."""

    def run_above(self, bound: Fraction) -> Run:
        """An accepting run from state 0 whose value is above `bound`, which must be below the supremum."""
        run = self.run()
        assert run is not None
        return run

    def some_run(self, start: int = 0) -> Run | None:
        """An accepting lasso, of whatever value."""
        return Run.of(self.runs.some_run(start))

    def value_of(self, run: Run) -> Fraction:
        return run_value(run.stem.rank, run.loop.rank, self.weights, self.value_function)
