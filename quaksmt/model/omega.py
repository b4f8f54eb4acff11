"""A Boolean automaton as HOA has it: with any acceptance condition, and perhaps universal branching."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from quaksmt.kernel import Graph
from quaksmt.model.acceptance import Acceptance
from quaksmt.model.labels import Labels


class OmegaAutomaton(NamedTuple):
    """It accepts a word if, from one of its starts, edges can be chosen so that every branch accepts.

    A *destination* is a state or a conjunction of states. The edges of `graph` lead from states to
    destinations, and all have rank 0. Without conjunctions there is one branch, and it starts in state 0.
    """

    graph: Graph
    alphabet: Labels
    acceptance: Acceptance
    names: Sequence[Hashable]
    """The name of each state."""
    starts: tuple[int, ...] = (0,)
    conjunctions: tuple[tuple[int, ...], ...] = ()
    """The destinations that are numbered after the states."""

    @property
    def is_alternating(self) -> bool:
        return bool(self.conjunctions)

    def states_at(self, destination: int) -> tuple[int, ...]:
        """The states in which the branches go on."""
        beyond = destination - len(self.names)
        return (destination,) if beyond < 0 else self.conjunctions[beyond]

    def identity(self) -> Hashable:
        """What two equal automata share, however their states and labels are numbered."""

        def named(destination: int) -> frozenset[Hashable]:
            return frozenset(self.names[state] for state in self.states_at(destination))

        labels, _, sources, targets = self.graph.columns()
        spelled = {label: self.alphabet.spell(label) for label in set(labels)}
        edges = frozenset(
            (spelled[label], marks, self.names[source], named(target))
            for label, marks, source, target in zip(
                labels, self.acceptance.marks(), sources, targets, strict=True
            )
        )
        starts = frozenset(map(named, self.starts))
        return self.alphabet.propositions, self.acceptance.condition, starts, edges
