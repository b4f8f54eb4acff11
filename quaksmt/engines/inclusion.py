"""The problem that every engine solves."""

from bisect import bisect_left
from fractions import Fraction
from typing import NamedTuple

from quaksmt.constructions.alignment import align
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.weights import Weights, rank_weights


class Inclusion(NamedTuple):
    """Is smaller(w) ≤ bigger(w) on every word? Both are over one and the same alphabet."""

    smaller: Automaton
    bigger: Automaton
    thresholds: tuple[Fraction, ...] = ()
    """For the basic value functions: inclusion fails exactly when some word reaches one of these in the
    smaller automaton and not in the bigger. They increase, and all are above the bigger one's floor."""

    @property
    def transitions(self) -> int:
        """How many both automata have together. Budgets grow with it."""
        return self.smaller.tables.graph.edges + self.bigger.tables.graph.edges

    @staticmethod
    def of(smaller: Automaton, bigger: Automaton) -> "Inclusion":
        """The problem for two automata as users give them."""
        if smaller.value_function.is_basic and bigger.value_function.is_basic:
            thresholds = _thresholds(smaller.tables.weights, bigger.tables.weights)
            return Inclusion(*align(smaller, bigger), thresholds)
        if smaller.value_function != bigger.value_function:
            raise _incomparable(smaller, bigger)
        return Inclusion(*align(smaller, bigger))


def _thresholds(smaller: Weights, bigger: Weights) -> tuple[Fraction, ...]:
    """Of the smaller one's weights that cut the bigger automaton alike, the least says most."""
    _, ranks = rank_weights(smaller.ratios + bigger.ratios)
    bigger_ranks = ranks[len(smaller) :]
    least_for_cut: dict[int, int] = {}
    for rank in range(len(smaller)):
        least_for_cut.setdefault(bisect_left(bigger_ranks, ranks[rank]), rank)
    return tuple(smaller[rank] for cut, rank in least_for_cut.items() if cut > 0)


def _incomparable(first: Automaton, second: Automaton) -> UnsupportedError:
    if first.value_function.is_discounted and second.value_function.is_discounted:
        reason = "no procedure is known that compares sums with different discounts"
    else:
        reason = "only Inf, Sup, LimInf and LimSup may be mixed"
    return UnsupportedError(
        f"{first.value_function} cannot be compared with {second.value_function}: {reason}; "
        "give both automata the same value function"
    )
