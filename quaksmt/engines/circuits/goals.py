"""What the searches maximise over the executions of a circuit.

They only ever look for a top value. The bottom value is minus the top value of the `negated` goal.
"""

from fractions import Fraction
from typing import NamedTuple

from quaksmt.model.circuits.circuit import Circuit
from quaksmt.model.circuits.integer import Integer
from quaksmt.model.value_function import ValueFunction


class Measure(NamedTuple):
    """The value function of the steps' weights. A step weighs `unit` · `weight`, and `unit` is positive."""

    circuit: Circuit
    weight: Integer
    value_function: ValueFunction
    unit: Fraction = Fraction(1)

    @property
    def watched(self) -> list[int]:
        return list(self.weight.terms)

    def negated(self) -> "Measure":
        return self._replace(weight=-self.weight, value_function=self.value_function.negated())


class Delay(NamedTuple):
    """The longest delay of a request: the weight of the steps from it up to, but without, the next grant.

    No weight is negative. The value is 0 without a request, and ∞ if one is never granted.
    """

    circuit: Circuit
    weight: Integer
    request: int
    grant: int
    unit: Fraction = Fraction(1)
    is_negated: bool = False
    """If so, the value is minus the longest delay."""

    @property
    def watched(self) -> list[int]:
        return [*self.weight.terms, self.request, self.grant]

    def negated(self) -> "Delay":
        return self._replace(is_negated=not self.is_negated)


Goal = Measure | Delay
