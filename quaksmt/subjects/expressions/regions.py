"""Where a run of the product can end up, and what the basic atoms are worth there.

A *region* is a strongly connected set of edges with a mark of every Büchi condition. A run can take all its
edges for ever, and yet so rarely that no average notices. So a LimSup has the region's greatest weight for
free, while a LimInf is held to the least. For a higher LimInf the lightest edges must go, which leaves
smaller regions. Inf and Sup are constant in a region, since the product remembers them.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from quaksmt.model.objective import SignedAtom
from quaksmt.model.value_function import Kind
from quaksmt.model.work import checkpoint
from quaksmt.subjects.expressions.setting import Vector
from quaksmt.subjects.expressions.subgraph import Subgraph


class Region(NamedTuple):
    edges: Subgraph
    levels: dict[int, Fraction]
    """The value of each quantity that is no average."""
    duties: list[set[int]]
    """Sets of types, each of which a run must keep meeting, to be accepted and to have those values."""
    ceiling: Vector
    """No run is higher, here or in a smaller region that is yet to come."""

    def part(self, edges: Subgraph) -> "Region | None":
        """Some strongly connected edges as a region of the same levels, if they serve every duty."""
        return self._replace(edges=edges) if all(d.intersection(edges.types) for d in self.duties) else None


def regions(
    product: Subgraph,
    quantities: Sequence[SignedAtom],
    promise: Callable[[Vector], Fraction],
    wants: Callable[[Vector], bool],
) -> Iterator[Region]:
    """The regions whose ceilings are still wanted when their turn comes, by falling `promise`.

    The lightest edges of one LimInf are removed before those of the next, so no region comes twice.
    """
    inferior = [q for q, quantity in enumerate(quantities) if quantity.kind is Kind.LIM_INF]
    waiting: list[tuple[Fraction, int, Region, list[int]]] = []
    tickets = count()

    def split(edges: Subgraph, may_rise: list[int]) -> None:
        for component in edges.components():
            checkpoint()
            if region := _region(component, quantities, may_rise):
                heappush(waiting, (-promise(region.ceiling), next(tickets), region, may_rise))

    split(product, inferior)
    while waiting:
        *_, region, may_rise = heappop(waiting)
        if wants(region.ceiling):
            yield region
        for place, q in enumerate(may_rise):
            if wants(region.ceiling):
                split(_without_lightest(region.edges, q), may_rise[place:])


def _region(edges: Subgraph, quantities: Sequence[SignedAtom], may_rise: list[int]) -> Region | None:
    runs = edges.runs
    duties = [{type for type in edges.types if marks[type]} for marks in runs.marks]
    if not all(duties):
        return None
    levels, ceiling = {}, []
    for q, quantity in enumerate(quantities):
        ranks = edges.ranks(q)
        greatest = max(ranks)
        level = min(ranks) if quantity.kind is Kind.LIM_INF else greatest
        ceiling.append(runs.weights[q][greatest if q in may_rise else level])
        if not quantity.is_average:
            levels[q] = runs.weights[q][level]
        if quantity.kind is Kind.LIM_SUP:
            duties.append({type for type, rank in zip(edges.types, ranks, strict=True) if rank == greatest})
    return Region(edges, levels, duties, ceiling)


def _without_lightest(edges: Subgraph, quantity: int) -> Subgraph:
    rank, least = edges.runs.ranks[quantity], min(edges.ranks(quantity))
    return edges.where(lambda type: rank[type] > least)
