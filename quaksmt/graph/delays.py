"""The longest delay of a request, over the accepting runs of a graph whose labels say what happens."""

import sys
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from math import inf, lcm

from quaksmt import kernel
from quaksmt.graph.levels import BestLevels
from quaksmt.graph.top import best_word
from quaksmt.model.alphabet import numbered
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.growing import GrowingWord, Word
from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import Ratio, Value, finite
from quaksmt.model.reachability import reachable_graph
from quaksmt.model.systems.delays import Moment, longest_on_lasso
from quaksmt.model.value_function import INF
from quaksmt.model.weights import Weights, rank_weights

_LONGEST_STEM = 100_000
_Edge = tuple[Value | None, Value]
"""What a stopwatch shows after a step, and the weight of that step."""


def longest_delay(
    graph: kernel.Graph, moments: Sequence[Moment], enough: Value = inf
) -> tuple[Value, Word | None]:
    """The supremum, and a word that has it, whose letters are the numbers of labels. If delays grow without
    bound, it is one whose delay is above `enough`, if that is finite."""
    weights = [finite(moment.weight) for moment in moments]
    unit = lcm(*{weight.denominator for weight in weights})
    requests, grants = ([int(moment[column]) for moment in moments] for column in (0, 1))
    try:
        found = kernel.longest_delay(graph, requests, grants, [int(weight * unit) for weight in weights])
    except (OverflowError, TypeError):
        raise UnsupportedError(
            "over one denominator, a delay passes the limit of 2^62; round the weights"
        ) from None
    if found is None:
        return -inf, None
    value, cycle_labels = found[0], found[2]
    stem, cycle, rest, loop, back = ([str(label) for label in part] for part in found[1:])
    if not cycle:
        return inf if value is None else Fraction(value, unit), Lasso(stem + rest, loop).shortest()
    if enough < inf:
        turns = 1 + int(max(enough, 0) // sum(weights[label] for label in cycle_labels))
        if turns * len(cycle) <= _LONGEST_STEM:
            return inf, Lasso(stem + cycle * turns + rest, loop).shortest()
    return inf, GrowingWord(stem, [[(cycle, 1), (back, 0)]]) if back else None


def shortest_delay(graph: kernel.Graph, moments: Sequence[Moment]) -> tuple[Value, Word | None]:
    """The least that the longest delay is on any accepting run; ∞, and no word, if a request starves on
    all."""
    unweighted = [moment._replace(weight=Fraction(0)) for moment in moments]
    value, word = _within(Fraction(0), graph, unweighted)
    if value == inf:
        return inf, None
    assert isinstance(word, Lasso)
    known = longest_on_lasso(*([moments[int(label)] for label in part] for part in (word.stem, word.loop)))
    limit = min((moment.weight for moment in moments if moment.weight), default=known)
    while (found := _within(finite(min(limit, known)), graph, moments))[0] == inf:
        limit *= 2
    return found


def _within(limit: Fraction, graph: kernel.Graph, moments: Sequence[Moment]) -> tuple[Value, Word | None]:
    """Among the runs on which no request starves or waits longer than `limit`."""
    counter, waited = waiting_times(moments, limit, saturates=False)
    is_idle = [int(target == 0) for target in counter.columns()[3]]
    both = kernel.product_over_letters(
        graph, counter.reranked(range(len(waited))[::-1]).with_marks(is_idle), sys.maxsize
    )
    buchi = both.graph.reranked(both.ranks[1])
    best = BestLevels(buchi if buchi.is_buchi else kernel.to_buchi(buchi)[0], waited.negated(), INF)
    value, word = best_word(best, numbered(len(moments)))
    return -value, word


def waiting_times(
    moments: Sequence[Moment], limit: Fraction, *, saturates: bool
) -> tuple[kernel.Graph, Weights]:
    """The graph whose edges weigh how long the oldest open request has waited. In state 0 none is open.
    Beyond `limit` it `saturates`, or else has no edge."""

    def edge(time: Value | None, moment: Moment) -> _Edge | None:
        if moment.is_grant or (time is None and not moment.is_request):
            return None, Fraction(0)
        later = (time or 0) + moment.weight
        return (min(later, limit),) * 2 if saturates or later <= limit else None

    return _stopwatch(moments, edge)


def ended_waits(moments: Sequence[Moment], limit: Fraction) -> tuple[kernel.Graph, Weights]:
    """The graph whose edges weigh how long the latest request has waited, if they grant it. No edge weighs
    more than `limit`, and all others weigh that."""

    def edge(time: Value | None, moment: Moment) -> _Edge:
        if moment.is_request:
            time = Fraction(0)
        if time is None:
            return None, limit
        return (None, time) if moment.is_grant else (min(time + moment.weight, limit), limit)

    return _stopwatch(moments, edge)


def _stopwatch(
    moments: Sequence[Moment], edge: Callable[[Value | None, Moment], _Edge | None]
) -> tuple[kernel.Graph, Weights]:
    """The graph whose states are the times that `edge` leads to. In state 0 the watch does not run."""
    rank = dict[Ratio, int]()

    def edges_from(time: Value | None) -> Iterator[tuple[int, int, Value | None, int]]:
        for label, moment in enumerate(moments):
            if found := edge(time, moment):
                yield label, rank.setdefault(finite(found[1]).as_integer_ratio(), len(rank)), found[0], 0

    graph, _ = reachable_graph(None, edges_from, len(moments))
    weights, ranks = rank_weights(list(rank) or [(0, 1)])
    return graph.reranked(ranks), weights
