"""What a stretch of a child's weights does to the value of a call, whatever came before it.

Effects can be joined from the end of a call backwards. So calls that go the same way share that work.
"""

from collections.abc import Callable
from fractions import Fraction
from math import lcm

from quaksmt.model.nested import NestedAutomaton
from quaksmt.model.nested_function import Inner

Effect = tuple[int, int, int]
"""The least weight, the greatest or the sum, in units. Under SumB, a sum so far that is below the second
number passes the lower bound on this stretch, and one above the third passes the upper bound first."""


class Effects:
    def __init__(self, automaton: NestedAutomaton) -> None:
        _, self._inner, bound = automaton.value_function
        ratios = (ratio for child in automaton.children.values() for ratio in child._tables.weights.ratios)
        self.unit = lcm(bound.denominator, *(denominator for _, denominator in ratios))
        self._bound = int(bound * self.unit)
        joins: dict[Inner, Callable[[Effect, Effect], Effect]]
        joins = {Inner.MIN: min, Inner.MAX: max, Inner.SUM_B: self._bounded_sum}
        self.then = joins.get(self._inner, _sum)
        """The effect of one stretch and then another."""

    def of(self, weight: Fraction) -> Effect:
        units, bound = weight.numerator * self.unit // weight.denominator, self._bound
        if self._inner is not Inner.SUM_B:
            return units, 0, 0
        return self._bounded_sum((0, -bound, bound), (units, -bound - units, bound - units))

    def units(self, effect: Effect) -> int:
        """The value of a call whose whole run has this effect."""
        total, low, high = effect
        return -self._bound if low > 0 else self._bound if high < 0 else total

    def value(self, effect: Effect) -> Fraction:
        return Fraction(self.units(effect), self.unit)

    def _bounded_sum(self, first: Effect, second: Effect) -> Effect:
        total, low, high = first
        new_low = min(max(low, second[1] - total), high + 1)
        new_high = max(min(high, second[2] - total), low - 1)
        return total + second[0] if new_low <= new_high else 0, new_low, new_high


def is_no_worse(one: Effect, other: Effect) -> bool:
    """Whatever comes before."""
    # Where the sums that stay within the bounds differ, the totals are never compared.
    is_apart = max(one[1], other[1]) > min(one[2], other[2])
    return one[1] <= other[1] and one[2] <= other[2] and (is_apart or one[0] >= other[0])


def _sum(first: Effect, second: Effect) -> Effect:
    return first[0] + second[0], 0, 0
