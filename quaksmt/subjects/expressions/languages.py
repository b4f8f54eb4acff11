"""Is there a word in each of some languages, and in none of some others? That is one Büchi inclusion.

Here a language is a LimSup automaton over 0 and 1.
"""

from array import array
from collections.abc import Sequence
from functools import reduce
from itertools import compress

from quaksmt.constructions.alignment import align, constant
from quaksmt.constructions.product import Product
from quaksmt.constructions.threshold import accepted_words, as_accepting_buchi, boolean
from quaksmt.engines.inclusion import search
from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import limited, run
from quaksmt.engines.search import Answer
from quaksmt.graph.top import top
from quaksmt.kernel import Graph
from quaksmt.model.alphabet import Alphabet
from quaksmt.model.automaton import Automaton, from_tables
from quaksmt.model.lasso import Lasso
from quaksmt.model.tables import Tables
from quaksmt.model.value_function import LIM_SUP
from quaksmt.model.weights import ZERO_AND_ONE


def word_between(
    inside: Sequence[Automaton],
    outside: Sequence[Automaton],
    alphabet: Alphabet,
    options: Options,
    budget: int | None = None,
) -> Answer:
    """The inclusion fails, with such a word as its witness, exactly if there is one."""
    smaller = reduce(_intersection, inside) if inside else constant(ZERO_AND_ONE[1], alphabet, LIM_SUP)
    if outside:
        work = search(smaller, reduce(_union, outside), options)
        answer = run(work if budget is None else limited(budget, work), options)
        return (
            answer._replace(witness=answer.witness.shortest())
            if isinstance(answer.witness, Lasso)
            else answer
        )
    best = top(smaller)
    return Answer(False, "graph", best.witness) if best.upper == 1 else Answer(True, "graph")


def _intersection(first: Automaton, second: Automaton) -> Automaton:
    both = Product(as_accepting_buchi(first), as_accepting_buchi(second))
    unweighted = both.graph.reranked([0] * len(both.ranks[0]))
    tables = Tables(unweighted, both.alphabet, ZERO_AND_ONE, range(unweighted.states))
    return accepted_words(from_tables(tables, LIM_SUP))


def _union(first: Automaton, second: Automaton) -> Automaton:
    """Both side by side, after a new initial state that has the edges of their own."""
    sides = align(first, second)
    labels, ranks, sources, targets = (array("i") for _ in range(4))
    states = 1
    for side in sides:
        label, rank, source, target = side._tables.graph.columns()
        source, target = (array("i", map(states.__add__, ends)) for ends in (source, target))
        is_first = list(map(states.__eq__, source))
        for joined, column in (labels, label), (ranks, rank), (targets, target):
            joined.extend([*column, *compress(column, is_first)])
        sources.extend([*source, *[0] * sum(is_first)])
        states += side._tables.graph.states
    return boolean(
        Graph(states, sides[0]._tables.graph.labels, labels, ranks, sources, targets), sides[0], LIM_SUP
    )
