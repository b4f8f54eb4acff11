"""What monitors take and give: a measure or a delay on its way to a task."""

from fractions import Fraction
from math import inf
from typing import NamedTuple

from quaksmt.model.errors import UnsupportedError
from quaksmt.model.systems.scaling import Scaled, Scaling
from quaksmt.model.systems.terms import Term
from quaksmt.model.value_function import ValueFunction


class Cap(NamedTuple):
    """Where a monitor stops counting. It never overrates a value, and is exact below `height`."""

    steps: int
    unit: Fraction = Fraction(1)

    @property
    def height(self) -> Fraction:
        return self.steps * self.unit


class Draft(NamedTuple):
    """A value function of a weight; or with a request and a grant, of the waits between those."""

    value_function: ValueFunction
    weight: Term
    request: Term | None = None
    grant: Term | None = None
    in_order: bool = False
    cap: Cap | None = None


def in_whole_units(weight: Term) -> Scaled:
    """A weight as an integer term over a constant, so that a register can add it up."""
    if (scaled := Scaling(inf)(weight)) is None:
        raise UnsupportedError(
            "the shortest delay needs a weight that always has a value, in whole multiples of one unit; "
            "divide only by constants, and leave out powers and logarithms"
        )
    return scaled
