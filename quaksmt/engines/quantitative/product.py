"""Inclusion in a deterministic automaton: the top value of the difference is at most 0.

That holds for averages too: if no cycle of the product gains, the smaller sum never leads by more than a
constant, so its running means have no greater limit, inferior or superior.
"""

from quaksmt.engines.quantitative.duel import Duel
from quaksmt.engines.search import Answer, Search
from quaksmt.graph.top import top
from quaksmt.model.automaton import Automaton, Tables, from_tables
from quaksmt.model.weights import rank_weights

_NAME = "product"


def search(duel: Duel) -> Search:
    yield from duel.build(_NAME)
    excess, stats = top(_difference(duel)), {"positions": duel.arena.size}
    if excess.upper > 0:
        return Answer(False, _NAME, excess.witness, stats=stats)
    return Answer(True, _NAME, stats=stats)


def _difference(duel: Duel) -> Automaton:
    smaller, bigger, _ = duel.inclusion
    graph, pairs = duel.arena.product()
    terms = ((smaller.tables.weights.ratios[i], bigger.tables.weights.ratios[j]) for i, j in pairs)
    weights, ranks = rank_weights([(a * d - c * b, b * d) for (a, b), (c, d) in terms])
    tables = Tables(graph.reranked(ranks), smaller.tables.alphabet, weights, range(graph.states))
    return from_tables(tables, smaller.value_function)
