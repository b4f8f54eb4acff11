"""Building the graph of what can be reached from a start, for constructions that are written in Python."""

from array import array
from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

from quaksmt.kernel import Graph
from quaksmt.model.work import checkpoint

_State = TypeVar("_State", bound=Hashable)


class Numbering(dict[_State, int]):
    """Gives each key the next number when it is first looked up. A loop over `found` also meets the keys
    that are looked up while it runs, and so is a breadth-first search."""

    def __init__(self, first: _State) -> None:
        self[first], self.found = 0, [first]

    def __missing__(self, key: _State) -> int:
        number = self[key] = len(self)
        self.found.append(key)
        return number


def reachable_graph(
    initial: _State,
    edges_from: Callable[[_State], Iterable[tuple[int, int, _State, int]]],
    labels: int,
    *,
    is_buchi: bool = False,
) -> tuple[Graph, list[_State]]:
    """The graph that `initial` leads to, and its states. An edge is a label, a rank, a target and a mark,
    as in `Graph.out`. Marks count only if the graph `is_buchi`."""
    number, edges = Numbering(initial), array("i")
    for source, state in enumerate(number.found):
        checkpoint()
        for label, rank, target, mark in edges_from(state):
            edges.extend((label, rank, source, number[target], mark))
    columns = (edges[column::5] for column in range(5 if is_buchi else 4))
    return Graph(len(number), labels, *columns), number.found
