"""Inclusion in a deterministic automaton: the top value of the difference is at most 0.

That holds for averages too: if no cycle of the product gains, the smaller sum never leads by more than a
constant, so its running means have no greater limit, inferior or superior.
"""

from quaksmt.engines.search import Answer, Search
from quaksmt.engines.sums.arena import WeightedArena
from quaksmt.graph.top import top
from quaksmt.model.automaton import Automaton, from_tables
from quaksmt.model.tables import Tables
from quaksmt.model.weights import rank_weights

_NAME = "product"


def search(arena: WeightedArena) -> Search:
    yield from arena.build(_NAME)
    excess, stats = top(_difference(arena)), {"positions": arena.positions.size}
    if excess.upper > 0:
        return Answer(False, _NAME, excess.witness, stats=stats)
    return Answer(True, _NAME, stats=stats)


def _difference(arena: WeightedArena) -> Automaton:
    smaller, bigger, _ = arena.inclusion
    graph, pairs = arena.positions.product()
    terms = ((smaller._tables.weights.ratios[i], bigger._tables.weights.ratios[j]) for i, j in pairs)
    weights, ranks = rank_weights([(a * d - c * b, b * d) for (a, b), (c, d) in terms])
    tables = Tables(graph.reranked(ranks), smaller._tables.alphabet, weights, range(graph.states))
    return from_tables(tables, smaller.value_function)
