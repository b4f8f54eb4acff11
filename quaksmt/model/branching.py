"""Universal branching, as HOA has it."""

from typing import NamedTuple


class Branching(NamedTuple):
    """A word is accepted if, from one of the starts, edges can be chosen so that every branch accepts.

    A *destination* is a state or a conjunction of states. Edges lead from states to destinations.
    """

    states: int
    starts: tuple[int, ...] = (0,)
    conjunctions: tuple[tuple[int, ...], ...] = ()
    """The destinations that are numbered after the states."""

    def states_at(self, destination: int) -> tuple[int, ...]:
        """The states in which the branches go on."""
        return (destination,) if destination < self.states else self.conjunctions[destination - self.states]
