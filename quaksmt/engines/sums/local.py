"""Simulation games that are played only on the pairs of states that Duplicator's replies lead to.

The other games list every reachable pair first, and two automata of a thousand states have a million. These
are weaker, since they allow little credit, but between an automaton and a variant of it they stay linear.
Why they are sound stands in `kernel/inclusion/weighted_simulation.hpp`.
"""

from quaksmt import kernel
from quaksmt.engines.scheduling import follow, limited, slowed, staggered
from quaksmt.engines.search import Answer, Search
from quaksmt.engines.sums.arena import WeightedArena
from quaksmt.model.weights import rank_weights

_NAME = "simulation"
_RESOLUTION = 64
"""Into how many parts the unit of weight is cut, since a discounted need is rounded at every step."""
_MACHINE_LIMIT = 1 << 60
_THREAD_WORK = 5_000
"""Small automata are done with before a local game gets a thread."""
_PATIENCE, _PATIENCE_PER_TRANSITION = 50_000, 500
_PAIRS_PER_MICROSECOND = 4
_LONGEST_HEAD_START = 2_000_000


def before(search: Search, arena: WeightedArena) -> Search:
    """`search`, in turns with the local games. The more pairs it might have to list, the later it starts."""
    smaller, bigger, _ = arena.inclusion
    pairs = smaller._tables.graph.states * bigger._tables.graph.states
    start = min(pairs // _PAIRS_PER_MICROSECOND, _LONGEST_HEAD_START)
    games = {
        _play(arena, with_credit=False): _THREAD_WORK,
        slowed(4, _play(arena, with_credit=True)): _THREAD_WORK + start,
    }
    return staggered({search: start, **games})


def _play(arena: WeightedArena, *, with_credit: bool) -> Search:
    smaller, bigger, _ = arena.inclusion
    if (rules := _with_credit(arena) if with_credit else _without_credit(arena)) is None:
        return Answer(None, _NAME)
    job = kernel.simulation_with_credit(smaller._tables.graph, bigger._tables.graph, rules)
    budget = _PATIENCE + _PATIENCE_PER_TRANSITION * arena.inclusion.transitions
    return (yield from limited(budget, follow(job, _NAME, "positions")))


def _without_credit(arena: WeightedArena) -> kernel.CreditRules:
    """A wrong reply then loses at once, which makes this the quickest game."""
    his, hers = (side._tables.weights.ratios for side in arena.inclusion[:2])
    _, ranks = rank_weights(his + hers)
    return kernel.CreditRules(list(ranks[: len(his)]), list(ranks[len(his) :]))


def _with_credit(arena: WeightedArena) -> kernel.CreditRules | None:
    """The credit is the most that one step can lose; None if that overflows, or if the discounts differ."""
    function = arena.inclusion.smaller.value_function
    p, q = function.usual_factor.as_integer_ratio()
    his, hers = ([weight * _RESOLUTION for weight in side] for side in arena.weights)
    credit = max(his[-1] - hers[0], 0)
    if max(his[-1], hers[-1], 1) * q >= _MACHINE_LIMIT or function.own_factors:
        return None
    if function.is_average:
        return kernel.CreditRules(his, hers, least=0, start=credit, most=credit, p=1, q=1)
    return kernel.CreditRules(his, hers, least=-credit, start=0, most=credit, p=p, q=q)
