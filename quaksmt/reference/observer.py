"""Evaluating the terms of a question on the moves of an interpreter."""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache

from quaksmt.model.circuits.reset import Reset
from quaksmt.model.systems.observations import Observation, ObservedTerms
from quaksmt.model.systems.powers import Real
from quaksmt.model.systems.terms import (
    ActionTerm,
    Application,
    EnabledTerm,
    MovesTerm,
    Numeral,
    PastTerm,
    Term,
    VariableTerm,
)
from quaksmt.model.systems.transition_system import NO_ACTION
from quaksmt.reference.interpreter import interpreter_of
from quaksmt.reference.interpreter.arithmetic import Function, applied
from quaksmt.reference.interpreter.base import Memory, Move, State


class Observer:
    """What a question sees of each move. A move must carry the `memory` that the move before it left."""

    def __init__(self, observed: ObservedTerms, reset: Reset | None = None) -> None:
        self._observed = observed
        self.interpreter = interpreter_of(
            observed.source, [*observed.terms, *observed.fairness, *observed.constraints], reset
        )
        self._remembered: list[Function[Move]] = []
        """For each place in the memory, the value that a move leaves there."""
        self._function = cache(self._new_function)
        self._enabled = lru_cache(1)(self._enabled_modules)
        self._terms = list(
            map(self._function, [*observed.terms, *observed.fairness, *self.interpreter.fairness])
        )
        self._constraints = list(map(self._function, observed.constraints))
        self._observations: dict[tuple[str | Real, ...], Observation] = {}
        self.initial_memory: Memory = (0,) * len(self._remembered)

    def moves(self, state: State, memory: Memory) -> Iterator[Move]:
        """The moves from a state that meet the assumptions."""
        moves = (move._replace(memory=memory) for move in self.interpreter.moves(state))
        return filter(self.is_assumed, moves)

    def is_assumed(self, move: Move) -> bool:
        return all(constraint(move) for constraint in self._constraints)

    def memory_after(self, move: Move) -> Memory:
        return tuple([function(move) for function in self._remembered])

    def observation(self, move: Move) -> Observation:
        """Moves that look the same get the same object."""
        observed, values = self._observed, [function(move) for function in self._terms]
        if error := observed.objection(values):
            raise error
        letter = observed.source.letters[move.action if observed.reads_actions else NO_ACTION]
        if (key := (letter, *values)) not in self._observations:
            self._observations[key] = observed.observation(letter, values)
        return self._observations[key]

    def _new_function(self, term: Term) -> Function[Move]:
        match term:
            case Numeral(value=value):
                return lambda move: value
            case VariableTerm(index=index) if index in self.interpreter.rounds:
                return self._round(self.interpreter.rounds[index])
            case VariableTerm(index=index):
                return self._variable(index)
            case ActionTerm(table=table):
                return lambda move: table[move.action]
            case MovesTerm(module=module):
                return lambda move: int(module in move.modules)
            case EnabledTerm(module=module):
                return lambda move: int(module in self._enabled(move.values))
            case PastTerm(operands=(operand,)):
                return self._past(self._function(operand))
            case Application(operator, operands):
                functions = list(map(self._function, operands))
                return applied(operator.value, functions, term.place, can_fail=term.span is None)
        raise AssertionError(f"{type(term).__name__} has no meaning in the reference")

    def _variable(self, index: int) -> Function[Move]:
        place = self.interpreter.place_of(index)
        return lambda move: move.values[place]

    def _enabled_modules(self, state: State) -> set[str]:
        return {module for move in self.interpreter.moves(state) for module in move.modules}

    def _past(self, function: Function[Move]) -> Function[Move]:
        place = len(self._remembered)
        self._remembered.append(function)
        return lambda move: move.memory[place]

    def _round(self, signals: Sequence[int]) -> Function[Move]:
        """True each time that all the signals have been true anew. The memory has those seen so far."""
        functions, place = list(map(self._variable, signals)), len(self._remembered)
        everything = (1 << len(signals)) - 1

        def seen(move: Move) -> int:
            earlier = move.memory[place]
            assert isinstance(earlier, int)
            return earlier | sum(1 << bit for bit, function in enumerate(functions) if function(move))

        self._remembered.append(lambda move: 0 if seen(move) == everything else seen(move))
        return lambda move: int(seen(move) == everything)
