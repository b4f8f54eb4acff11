"""Simulation games that are played only on the pairs of states that Duplicator's replies lead to.

The other games list every reachable pair first, and two automata of a thousand states have a million. These
are weaker, since they allow little credit, but between an automaton and a variant of it they stay linear.
Why they are sound stands in `kernel/inclusion/weighted_simulation.hpp`.
"""

from quaksmt import kernel
from quaksmt.engines.scheduling import follow, limited, slowed, staggered
from quaksmt.engines.search import Answer, Search
from quaksmt.engines.sums import tuning
from quaksmt.engines.sums.arena import WeightedArena
from quaksmt.model.weights import rank_weights

_NAME = "simulation"
_MACHINE_LIMIT = 1 << 60


def before(search: Search, arena: WeightedArena) -> Search:
    """`search`, in turns with the local games. The more pairs it might have to list, the later it starts."""
    smaller, bigger, _ = arena.inclusion
    pairs = smaller._tables.graph.states * bigger._tables.graph.states
    start = min(pairs // tuning.PAIRS_PER_HEAD_START, tuning.LONGEST_HEAD_START)
    budget = (
        tuning.SIMULATION_PATIENCE + tuning.SIMULATION_PATIENCE_PER_TRANSITION * arena.inclusion.transitions
    )
    games = {
        limited(budget, simulation(arena, reserve=0)): tuning.SIMULATION_DELAY,
        slowed(4, limited(budget, simulation(arena, reserve=1))): tuning.SIMULATION_DELAY + start,
    }
    return staggered({search: start, **games})


def simulation(arena: WeightedArena, reserve: int) -> Search:
    """The game with growing lookahead, in which Duplicator may lag by `reserve` times her worst step."""
    if (rules := _with_credit(arena, reserve) if reserve else _without_credit(arena)) is None:
        return Answer(None, _NAME)
    smaller, bigger = (kernel.completed_over_letters(side._tables.graph) for side in arena.inclusion[:2])
    return (yield from follow(kernel.weighted_simulation(smaller, bigger, rules, True), _NAME, "positions"))


def _without_credit(arena: WeightedArena) -> kernel.CreditRules:
    """A wrong reply then loses at once, which makes this the quickest game."""
    his, hers = (side._tables.weights.ratios for side in arena.inclusion[:2])
    _, ranks = rank_weights(his + hers)
    return kernel.CreditRules(list(ranks[: len(his)]), list(ranks[len(his) :]))


def _with_credit(arena: WeightedArena, reserve: int) -> kernel.CreditRules | None:
    """The rules for a game with credit, or None if their numbers would overflow."""
    function = arena.inclusion.smaller.value_function
    p, q = function.usual_factor.as_integer_ratio()
    his, hers = ([weight * tuning.CREDIT_RESOLUTION for weight in side] for side in arena.weights)
    credit = max(his[-1] - hers[0], 0) * reserve
    if max(his[-1], hers[-1], credit, 1) * q >= _MACHINE_LIMIT:
        return None
    if function.is_average:
        return kernel.CreditRules(his, hers, start=credit, most=credit)
    if function.own_factors or (reserve > 1 and function.usual_factor > tuning.SLOW_DISCOUNT):
        # If her plain sum is never behind, neither is any discounted one, by Abel's summation.
        return kernel.CreditRules(his, hers, most=credit)
    return kernel.CreditRules(his, hers, least=-credit, most=credit, p=p, q=q)
