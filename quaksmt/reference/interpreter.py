"""A plain interpreter of systems. With the kernel's listing and the solvers it shares only the parser."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

from quaksmt.model.errors import InputError, quoted
from quaksmt.model.systems.execution import Step
from quaksmt.model.systems.forms.commands import GuardedCommands
from quaksmt.model.systems.forms.gates import GateSystem
from quaksmt.model.systems.forms.rules import Command, Rule
from quaksmt.model.systems.forms.table import TransitionTable
from quaksmt.model.systems.operators import Operator, calculate
from quaksmt.model.systems.powers import NoValueError, Real
from quaksmt.model.systems.terms import ActionTerm, Application, Numeral, Term, VariableTerm, variables_of
from quaksmt.model.systems.transition_system import DEADLOCK, FIRST_ACTION, NO_ACTION, TransitionSystem
from quaksmt.reference.deadline import check_time

State = tuple[int, ...]
Seen = Sequence[int] | Mapping[int, int]
"""The value of each `variable` of a term, by its index."""
_Function = Callable[[Seen, int], Real]


class Move(NamedTuple):
    seen: Seen
    action: int
    target: State


class Interpreter(ABC):
    fairness: Sequence[int] = ()
    """Variables that must be true again and again."""

    def __init__(self, source: TransitionSystem) -> None:
        self._source = source
        self._functions: dict[Term, _Function] = {}

    @staticmethod
    def of(source: TransitionSystem) -> "Interpreter":
        if isinstance(source, GuardedCommands):
            return _Guarded(source)
        if isinstance(source, GateSystem):
            return _Gates(source)
        assert isinstance(source, TransitionTable)
        return _Listed(source)

    @abstractmethod
    def initial_states(self) -> Iterator[State]: ...

    @abstractmethod
    def is_initial(self, state: State) -> bool: ...

    @abstractmethod
    def moves(self, state: State, like: Step | None = None) -> Iterator[Move]:
        """With `like`, only those that have its action or its inputs."""

    def state_of(self, step: Step) -> State:
        return tuple(_values(step.state, [variable.name for variable in self._source.variables]))

    def telling(self, terms: Sequence[Term]) -> Sequence[int]:
        """The places in a state that can have an influence on the terms, or on what is an execution."""
        return range(len(self._source.variables))

    def outputs(self, move: Move) -> dict[str, bool]:
        return {}

    def value(self, term: Term, seen: Seen, action: int = NO_ACTION) -> Real:
        return self._function(term)(seen, action)

    def _function(self, term: Term) -> _Function:
        if term not in self._functions:
            self._functions[term] = _function(term, list(map(self._function, term.operands)))
        return self._functions[term]

    def _number_of(self, action: str | None) -> int:
        if action is not None and action not in self._numbers:
            raise InputError(f"the system has no action {quoted(action)}; give an execution of this system")
        return NO_ACTION if action is None else self._numbers[action]

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {action: number for number, action in enumerate(self._source.actions, FIRST_ACTION)}


def _function(term: Term, operands: Sequence[_Function]) -> _Function:
    """As in PRISM, `&`, `|` and `?` evaluate no more of their operands than they need."""
    match term:
        case Numeral(value=value):
            return lambda seen, action: value
        case VariableTerm(index=index):
            return lambda seen, action: seen[index]
        case ActionTerm(table=table):
            return lambda seen, action: table[action]
    assert isinstance(term, Application)
    operator = term.operator

    def choose(seen: Seen, action: int) -> Real:
        for condition, value in zip(operands[::2], operands[1::2], strict=False):
            if condition(seen, action):
                return value(seen, action)
        return operands[-1](seen, action)

    def connect(seen: Seen, action: int) -> Real:
        decisive = int(operator is Operator.OR)
        for operand in operands:
            if operand(seen, action) == decisive:
                return decisive
        return 1 - decisive

    def compute(seen: Seen, action: int) -> Real:
        try:
            return calculate(operator, [operand(seen, action) for operand in operands])
        except NoValueError as error:
            raise term.place.error(str(error)) from None

    if operator is Operator.EQUAL and term.span is not None:
        return lambda seen, action: int(operands[0](seen, action) == operands[1](seen, action))
    return {Operator.CHOICE: choose, Operator.AND: connect, Operator.OR: connect}.get(operator, compute)


def _values(given: Mapping[str, int | bool], names: Sequence[str]) -> list[int]:
    if missing := [name for name in names if not isinstance(given.get(name), int)]:
        raise InputError(f"a step gives {quoted(missing[0])} no value; give an execution of this system")
    return [int(given[name]) for name in names]


class _Guarded(Interpreter):
    def __init__(self, program: GuardedCommands) -> None:
        super().__init__(program)
        self._program = program

    def initial_states(self) -> Iterator[State]:
        for box in self._program.initial_boxes():
            yield from filter(self.is_initial, product(*(range(low, high + 1) for low, high in box)))

    def is_initial(self, state: State) -> bool:
        in_range = all(
            low <= x <= high for x, (_, low, high, _) in zip(state, self._program.variables, strict=True)
        )
        return in_range and bool(self.value(self._program.initial, state))

    def moves(self, state: State, like: Step | None = None) -> Iterator[Move]:
        check_time()
        action, is_stuck = like and self._number_of(like.action), True
        for rule in self._program.rules:
            for target in self._targets(rule, state) if action in (None, rule.action) else ():
                is_stuck = False
                yield Move(state, rule.action, target)
        others = (rule for rule in self._program.rules if action not in (None, rule.action))
        if is_stuck and not action and not any(True for rule in others for _ in self._targets(rule, state)):
            yield Move(state, DEADLOCK, state)

    def _targets(self, rule: Rule, state: State) -> Iterator[State]:
        enabled = [
            [command for command in party if self.value(command.guard, state)] for party in rule.parties
        ]
        for updates in (
            product(*([u for c in party for u in self._updates(c, state)] for party in enabled))
            if all(enabled)
            else ()
        ):
            target, writers = list(state), dict[int, str]()
            for module, assignments in updates:
                for (variable, _, place), value in assignments:
                    if variable in writers:
                        name = self._program.variables[variable].name
                        raise place.error(
                            f"{writers[variable]} and {module} both write {name} in one step; let only one"
                        )
                    target[variable], writers[variable] = value, module
            yield tuple(target)

    def _updates(self, command: Command, state: State) -> Iterator[tuple[str, list[tuple[Any, int]]]]:
        for is_possible, assignments in command.branches:
            if self.value(is_possible, state):
                values: list[Any] = [self.value(assignment.value, state) for assignment in assignments]
                for (variable, _, place), value in zip(assignments, values, strict=True):
                    name, low, high, _ = self._program.variables[variable]
                    if not low <= value <= high:
                        raise place.error(
                            f"this makes {name} {value}, outside its range [{low}..{high}]; widen that, or "
                            "guard the command"
                        )
                yield command.module, list(zip(assignments, values, strict=True))


class _Listed(Interpreter):
    def __init__(self, system: TransitionTable) -> None:
        super().__init__(system)
        self._initial = (system.initial,)
        self._leaving: dict[int, list[tuple[int, int]]] = {}
        for source, action, target in zip(*system.columns, strict=True):
            self._leaving.setdefault(source, []).append((action, target))

    def initial_states(self) -> Iterator[State]:
        yield self._initial

    def is_initial(self, state: State) -> bool:
        return state == self._initial

    def moves(self, state: State, like: Step | None = None) -> Iterator[Move]:
        for action, target in self._leaving.get(state[0], [(DEADLOCK, state[0])]):
            if like is None or self._number_of(like.action) == (NO_ACTION if action == DEADLOCK else action):
                yield Move(state, action, (target,))


class _Gates(Interpreter):
    """A state has the design's latches, and then those that watch its justice properties."""

    def __init__(self, signals: GateSystem) -> None:
        super().__init__(signals)
        self._signals, self._circuit = signals, signals.circuit
        self.fairness = self._circuit.fairness
        aig = self._circuit.aig
        self._gates = [
            (gate, gate ^ 1, *pair) for gate in range(2, 2 * aig.nodes, 2) if (pair := aig.operands(gate))
        ]

    def initial_states(self) -> Iterator[State]:
        resets = (latch.reset for latch in self._circuit.latches.values())
        return product(*((0, 1) if reset is None else (int(reset),) for reset in resets))

    def is_initial(self, state: State) -> bool:
        return all(
            latch.reset in (None, x) for latch, x in zip(self._circuit.latches.values(), state, strict=True)
        )

    def state_of(self, step: Step) -> State:
        own = super().state_of(step)
        return own + (0,) * (len(self._circuit.latches) - len(own))

    def moves(self, state: State, like: Step | None = None) -> Iterator[Move]:
        inputs = self._signals.inputs
        for values in [_values(like.inputs, list(inputs))] if like else product((0, 1), repeat=len(inputs)):
            check_time()
            seen = [0, 1] * self._circuit.aig.nodes
            for literal, value in zip(
                [*inputs.values(), *self._circuit.latches], [*values, *state], strict=True
            ):
                seen[literal], seen[literal ^ 1] = value, 1 - value
            for gate, negated, left, right in self._gates:
                if seen[left] and seen[right]:
                    seen[gate], seen[negated] = 1, 0
            if all(seen[constraint] for constraint in self._circuit.constraints):
                yield Move(
                    bytes(seen), NO_ACTION, tuple(seen[following] for following in self._circuit.nexts)
                )

    def telling(self, terms: Sequence[Term]) -> Sequence[int]:
        cone = self._circuit.cone(variables_of(*terms))
        return [place for place, latch in enumerate(self._circuit.latches) if latch in cone.latches]

    def outputs(self, move: Move) -> dict[str, bool]:
        return {name: bool(move.seen[literal]) for name, literal in self._signals.outputs.items()}
