"""The best runs of a weighted graph, from every state at once."""

from abc import ABC, abstractmethod
from array import array
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from quaksmt.kernel import Graph, prolonged
from quaksmt.model.weights import Weights


class Path(NamedTuple):
    """The edges of an infinite run: the stem once, then the loop for ever."""

    stem: list[int]
    loop: list[int]


class Best(ABC):
    """A best run can leave each state by one fixed edge, its `choice`.

    Edges are places in the columns `label`, `rank`, `source` and `target`. A dead end has a loop that weighs
    the floor and stands for the sink; its label is `sink_label`.
    """

    choice: "array[int]"

    def __init__(self, graph: Graph, weights: Weights) -> None:
        self.graph = prolonged(graph)
        self.weights = weights
        self.sink_label = graph.labels
        self.label, self.rank, self.source, self.target = self.graph.columns()

    @abstractmethod
    def value(self, state: int) -> Fraction:
        """The value of a best run from `state`."""

    def path(self, state: int) -> Path:
        """A best run from `state`."""
        choice, target = self.choice, self.target
        edges, seen = [], bytearray(len(choice))
        while not seen[state]:
            seen[state] = True
            edges.append(choice[state])
            state = target[edges[-1]]
        start = edges.index(choice[state])
        return Path(edges[:start], edges[start:])

    def ranks(self, edges: Sequence[int]) -> list[int]:
        return list(map(self.rank.__getitem__, edges))
