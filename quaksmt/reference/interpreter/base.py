"""What the interpreters of all forms offer."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from quaksmt.model.errors import InputError, quoted
from quaksmt.model.systems.execution import Step
from quaksmt.model.systems.powers import Real
from quaksmt.model.systems.terms import MovesTerm, Term, parts_of
from quaksmt.model.systems.transition_system import (
    DEADLOCK,
    FIRST_ACTION,
    NO_ACTION,
    TransitionSystem,
)

State = tuple[int, ...] | bytes
Memory = tuple[Real, ...]
"""What the terms of a question remember of earlier steps."""
Returns = Mapping[int, Sequence[int]]
"""For the last step of each repeated part of an execution, the steps that it leads back to."""


class Move(NamedTuple):
    """A step of a system, with all that a term can ask about it."""

    values: State
    """The variables or signals, each at its `Interpreter.place_of`."""
    action: int
    target: State
    modules: Sequence[str] = ()
    """The modules that take part."""
    outputs: Mapping[str, bool] = MappingProxyType({})
    memory: Memory = ()


class Interpreter(ABC):
    fairness: Sequence[Term] = ()
    """The system's own conditions that must hold infinitely often."""
    rounds: Mapping[int, Sequence[int]] = MappingProxyType({})
    """The signals that are true each time that all of some others have been true anew."""

    @abstractmethod
    def initial_states(self) -> Iterator[State]: ...

    @abstractmethod
    def moves(self, state: State) -> Iterator[Move]: ...

    @abstractmethod
    def moves_at(self, step: Step) -> Iterator[Move]:
        """The moves from the state of a step. Those of a circuit also have its inputs."""

    @abstractmethod
    def along(self, steps: Sequence[Step], returns: Returns) -> Iterator[Move]:
        """The move of each step of a path from an initial state. Raises `InputError` if there is none."""

    def place_of(self, index: int) -> int:
        """Where `Move.values` has the variable with this index."""
        return index

    def unrolled(self, steps: Sequence[Step]) -> Sequence[Step]:
        """Turn steps that go round a loop several times into a path."""
        return steps


class ActionInterpreter(Interpreter):
    """An interpreter of a system whose steps are told apart by their actions and their targets."""

    def __init__(self, source: TransitionSystem, terms: Sequence[Term]) -> None:
        self._names = [variable.name for variable in source.variables]
        self._numbers = {action: number for number, action in enumerate(source.actions, FIRST_ACTION)}
        self._watched = {f"moves({x.module})": x.module for x in parts_of(terms) if isinstance(x, MovesTerm)}
        """The modules of which a step must say whether they move, by their keys in `Step.inputs`."""

    @abstractmethod
    def _is_initial(self, state: State) -> bool: ...

    @abstractmethod
    def _moves_with(self, state: State, action: int | None) -> Iterator[Move]:
        """The moves that the system spells out with this action, or for None with any."""

    def moves(self, state: State) -> Iterator[Move]:
        is_stuck = True
        for move in self._moves_with(state, None):
            is_stuck = False
            yield move
        if is_stuck:
            yield Move(state, DEADLOCK, state)

    def moves_at(self, step: Step) -> Iterator[Move]:
        return self.moves(self._state_of(step))

    def along(self, steps: Sequence[Step], returns: Returns) -> Iterator[Move]:
        state = self._state_of(steps[0])
        if not self._is_initial(state):
            raise not_initial()
        for at, step in enumerate(steps):
            following = [*steps[at + 1 : at + 2], *(steps[start] for start in returns.get(at, ()))]
            targets = set(map(self._state_of, following))
            moves = (move for move in self._moves_like(state, step) if targets <= {move.target})
            if (move := next((move for move in moves if self._has_modules_of(move, step)), None)) is None:
                raise impossible_step(at)
            yield move
            state = move.target

    def _moves_like(self, state: State, step: Step) -> Iterator[Move]:
        if step.action is None:
            yield from self._moves_with(state, NO_ACTION)
            if (first := next(self.moves(state))).action == DEADLOCK:
                yield first
        elif step.action in self._numbers:
            yield from self._moves_with(state, self._numbers[step.action])
        else:
            raise InputError(
                f"the system has no action {quoted(step.action)}; give an execution of this system"
            )

    def _has_modules_of(self, move: Move, step: Step) -> bool:
        for key, module in self._watched.items():
            if key not in step.inputs:
                raise no_value(key)
            if step.inputs[key] != (module in move.modules):
                return False
        return True

    def _state_of(self, step: Step) -> State:
        for name in self._names:
            if not isinstance(step.state.get(name), int):
                raise no_value(name)
        return tuple([int(step.state[name]) for name in self._names])


def no_execution(why: str) -> InputError:
    return InputError(
        f"this is no execution of the system: {why}; give a witness of this system and its constants"
    )


def not_initial() -> InputError:
    return no_execution("its first state is not initial")


def impossible_step(at: int) -> InputError:
    return no_execution(f"the system cannot take step {at} to the state that follows")


def no_value(name: str) -> InputError:
    return InputError(f"a step gives {quoted(name)} no value; give an execution of this system")
