"""One step of an antichain: is there a block of letters that leads somewhere new? See encodings/symbolic.md.

An element is a state that *some* run of one machine is in, with the set of *facts* that *all* runs of another
machine add up to. Fewer facts are better for a counterexample, so an element subsumes those with its state
and a superset of its facts, and one clause blocks all of them.
"""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from quaksmt.encodings.cnf import ClauseSet
from quaksmt.encodings.guards import Guards, Position
from quaksmt.encodings.machines import WON, Moves
from quaksmt.encodings.unrolling import Layer, backward, forward, reachable, reached
from quaksmt.model.work import Work
from quaksmt.solvers.sat import Model


class ElementMoves(NamedTuple):
    """How elements move. Words that lead to the fact WON are left out."""

    guards: Guards
    states: Moves
    facts: Moves
    stride: int
    """The number of letters in a block."""


class Successors(NamedTuple):
    letters: tuple[str, ...]
    states: set[int]
    facts: frozenset[int]


class StepFormula:
    """Relates the elements before a block, which assumptions fix, to those after it, which clauses block."""

    def __init__(self, formula: ClauseSet, system: ElementMoves) -> None:
        self._formula, self._system = formula, system
        self._word: list[Position] = []
        self._state_before: Layer = {}
        self._state_after: Layer = {}
        self._fact_before: Layer = {}
        self._fact_after: Layer = {}

    def encode(self, states: Iterable[int], facts: Iterable[int]) -> Work[None]:
        """Cover all that blocks can lead to from these states and facts."""
        self._word = yield from self._system.guards.word(self._formula, self._system.stride)
        yield from self._encode_states(states)
        yield from self._encode_facts(facts)

    def leaving(self, state: int, facts: Iterable[int]) -> list[int]:
        """The assumptions that the block starts from this element."""
        return [self._state_before[state], *(self._fact_before[fact] for fact in facts)]

    def within(self, facts: Collection[int]) -> list[int]:
        """The assumptions that the block leads to no other facts than these."""
        return [-literal for fact, literal in self._fact_after.items() if fact not in facts]

    def block(self, state: int, facts: frozenset[int]) -> None:
        """Rule out the successors that this element subsumes."""
        if state in self._state_after and facts <= self._fact_after.keys():
            self._formula.add([-self._state_after[state], *(-self._fact_after[fact] for fact in facts)])

    def decode(self, model: Model, state: int, facts: frozenset[int]) -> Work[Successors]:
        """The block in `model`, and exactly where it leads: the model itself may hold facts without cause."""
        guards, state_moves, fact_moves, _ = self._system
        states, known = {state}, set(facts)
        for position in self._word:
            states = _after(state_moves, states, position, model)
            known = _after(fact_moves, known, position, model)
            yield 5 + len(guards.bits) + len(states) + len(known)
        letters = tuple(guards.spell(position, model) for position in self._word)
        return Successors(letters, states, frozenset(known))

    def _encode_states(self, initial: Iterable[int]) -> Work[None]:
        formula, moves = self._formula, self._system.states
        *inner, last = yield from reachable(formula, moves, initial, len(self._word), [0])
        self._state_after = formula.variables_for(last)
        layer: Layer = self._state_after
        for position, states in zip(self._word[::-1], inner[::-1], strict=True):
            layer = yield from backward(formula, states, position, [(moves, layer)])
        self._state_before = layer

    def _encode_facts(self, initial: Iterable[int]) -> Work[None]:
        formula, moves = self._formula, self._system.facts
        first, *_ = yield from reachable(formula, moves, initial, len(self._word), [0])
        self._fact_before = formula.variables_for(first)
        layer: Layer = self._fact_before
        for position in self._word:
            layer = yield from reached(formula, (yield from forward(moves, layer, position)))
        self._fact_after = layer
        if WON in layer:
            formula.add((-layer[WON],))


def _after(moves: Moves, states: set[int], position: Position, model: Model) -> set[int]:
    enabled = (move for state in states for move in moves(state))
    return {target for guard, target in enabled if position[guard] in model}
