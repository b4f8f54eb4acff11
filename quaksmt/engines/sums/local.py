"""The simulation game with credit, played only on the pairs of states that Duplicator's replies lead to.

The other games list every reachable pair first, and two automata of a thousand states have a million. This
one is weaker, since it allows little credit, but between an automaton and a variant of it it stays linear.
Why it is sound stands in `kernel/inclusion/weighted_simulation.hpp`.
"""

from quaksmt import kernel
from quaksmt.engines.scheduling import follow
from quaksmt.engines.search import Answer, Search
from quaksmt.engines.sums.arena import WeightedArena
from quaksmt.model.weights import rank_weights

_NAME = "simulation"
_RESOLUTION = 64
"""Into how many parts the unit of weight is cut, since a discounted need is rounded at every step."""
_MACHINE_LIMIT = 1 << 60


def search(arena: WeightedArena) -> Search:
    smaller, bigger, _ = arena.inclusion
    job = kernel.simulation_with_credit(smaller.tables.graph, bigger.tables.graph, _rules(arena))
    answer = yield from follow(job, smaller.tables.alphabet, _NAME, "positions")
    return answer if answer.holds else Answer(None, _NAME)


def _rules(arena: WeightedArena) -> kernel.CreditRules:
    """The credit is the most that one step can lose. Where that overflows, there is none."""
    smaller, bigger, _ = arena.inclusion
    function = smaller.value_function
    p, q = function.discount.as_integer_ratio() if function.is_discounted else (1, 1)
    his, hers = ([weight * _RESOLUTION for weight in side] for side in arena.weights)
    credit = max(his[-1] - hers[0], 0)
    if max(his[-1], hers[-1], 1) * q >= _MACHINE_LIMIT:
        _, ranks = rank_weights(smaller.tables.weights.ratios + bigger.tables.weights.ratios)
        return kernel.CreditRules(list(ranks[: len(his)]), list(ranks[len(his) :]))
    if function.is_average:
        return kernel.CreditRules(his, hers, least=0, start=credit, most=credit, p=1, q=1)
    return kernel.CreditRules(his, hers, least=-credit, start=0, most=credit, p=p, q=q)
