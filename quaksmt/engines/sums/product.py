"""Inclusion in a deterministic automaton: the top value of the difference is at most 0.

That holds for averages too: if no cycle of the product gains, the smaller sum never leads by more than a
constant, so its running means have no greater limit, inferior or superior.
"""

from fractions import Fraction
from operator import sub

from quaksmt.constructions.guards import has_one_run
from quaksmt.constructions.product import combined
from quaksmt.constructions.reduction import reduced
from quaksmt.engines.search import Answer, Search
from quaksmt.graph.top import best_runs_of, word_of
from quaksmt.model.automaton import Automaton, with_graph
from quaksmt.model.work import report

_NAME = "product"


def search(smaller: Automaton, bigger: Automaton) -> Search:
    """Decide the inclusion on the product of both automata. If `bigger` has acceptance, it must be known to
    accept all the words that `smaller` does."""
    report(_NAME, "building the product")
    yield smaller._tables.graph.edges + bigger._tables.graph.edges
    if not has_one_run(bigger):
        bigger = reduced(bigger)  # drops the lighter of parallel edges, which the product would choose
    assert has_one_run(bigger)
    if bigger.rejects:
        bigger = with_graph(bigger, bigger._tables.graph.without_sink())
    difference = combined(smaller, bigger, sub, smaller.value_function)
    best, stats = best_runs_of(difference), {"positions": difference._tables.graph.states}
    if best.value(0) <= 0:
        return Answer(True, _NAME, stats=stats)
    return Answer(
        False, _NAME, word_of(best.run_above(Fraction(0)), difference._tables.alphabet), stats=stats
    )
