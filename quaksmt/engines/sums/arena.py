"""The two automata as the kernel's games see them."""

from functools import cached_property
from math import gcd

from quaksmt.engines.inclusion import Inclusion
from quaksmt.engines.scheduling import completed, reporting
from quaksmt.kernel import Arena
from quaksmt.model.weights import Weights
from quaksmt.model.work import Work


class WeightedArena:
    """An inclusion whose labels are disjoint and cover all letters. Its searches share one arena."""

    def __init__(self, inclusion: Inclusion) -> None:
        self.inclusion = inclusion
        self.positions = Arena(inclusion.smaller._tables.graph, inclusion.bigger._tables.graph)

    def build(self, engine: str) -> Work[None]:
        return reporting(completed(self.positions), engine, lambda: f"{self.positions.size} pairs of states")

    @cached_property
    def weights(self) -> tuple[list[int], list[int]]:
        return integer_weights(self.inclusion)


def integer_weights(inclusion: Inclusion) -> tuple[list[int], list[int]]:
    """The weights of each side, shifted and scaled alike to the least integers that will do."""
    smaller, bigger = (side._tables.weights for side in inclusion[:2])
    integers, _ = Weights(smaller.ratios + bigger.ratios).scaled()
    least = min(integers)
    step = gcd(*(integer - least for integer in integers)) or 1
    reduced = [(integer - least) // step for integer in integers]
    return reduced[: len(smaller)], reduced[len(smaller) :]
