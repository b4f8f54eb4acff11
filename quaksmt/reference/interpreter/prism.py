"""The interpreter of PRISM models.

It starts from the declarations as they are written, and copies, renames and composes modules by itself. So it
can catch a fault of the reader. It takes for granted that names are declared and that types fit.
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache
from itertools import compress, product, repeat
from operator import itemgetter
from typing import NamedTuple

from quaksmt.model.systems.declarations import (
    ActionRenaming,
    Composition,
    Copy,
    Declaration,
    Declarations,
    Module,
    ModuleOperand,
    Parallel,
    SystemOperand,
    WrittenCommand,
)
from quaksmt.model.systems.forms.commands import GuardedCommands
from quaksmt.model.systems.powers import NoValueError, Real
from quaksmt.model.systems.syntax import Syntax
from quaksmt.model.systems.terms import Place, Term, Type
from quaksmt.model.systems.transition_system import NO_ACTION
from quaksmt.reference.deadline import check_time
from quaksmt.reference.interpreter.arithmetic import Function, applied
from quaksmt.reference.interpreter.base import ActionInterpreter, Move, State

_INT = range(-(2**31), 2**31)
_TOLERANCE = Fraction(1, 100_000)
"""How far from 1 PRISM lets probabilities add up to."""
_KEEPING_DOUBLES = ("+", "*", "neg", "min", "max", "?", "pow", "^")
"""The operators that give a double if one of their operands is a double."""


class _CompiledExpression(NamedTuple):
    value: Function[State]
    is_double: bool = False


class _CompiledAssignment(NamedTuple):
    variable: str
    value: Function[State]
    place: Place


class _Probability(NamedTuple):
    value: Function[State]
    place: Place


class _CompiledCommand(NamedTuple):
    module: str
    guard: Function[State]
    updates: list[list[_CompiledAssignment]]
    probabilities: list[_Probability]
    """One for each update, or none at all."""


_Alliance = list[list[_CompiledCommand]]
"""Modules that move together, each by one of these commands of its own."""
_Process = dict[str, list[_Alliance]]
"""The alphabet of a module or a composition, with the ways to take each action. No action is written ""."""
_Write = tuple[str, _CompiledAssignment, int]
"""A module, one of its assignments, and the value."""


class PrismInterpreter(ActionInterpreter):
    def __init__(self, model: GuardedCommands, terms: Sequence[Term]) -> None:
        super().__init__(model, terms)
        declarations = model.declarations
        self._places = {name: place for place, name in enumerate(self._names)}
        self._ranges: dict[str, range] = {}
        self._starts: dict[str, int] = {}
        outermost = _RenamedScope(_ModelNames(declarations, model.given, self._places), {})
        for declaration in declarations.globals:
            self._declare(declaration, outermost)
        processes = {}
        for name, module, renaming in _instances(declarations.modules):
            scope = _RenamedScope(outermost.names, renaming) if renaming else outermost
            for declaration in module.variables:
                self._declare(declaration, scope)
            processes[name] = _process(name, module.commands, scope)
        self._initial = declarations.initial and outermost.expression(declarations.initial).value
        self._alliances = {
            self._numbers[action] if action else NO_ACTION: alliances
            for action, alliances in _whole(processes, declarations.compositions).items()
            if alliances
        }

    def _declare(self, declaration: Declaration, scope: "_RenamedScope") -> None:
        name = scope.renamed(declaration.name.text)
        if declaration.range:
            low, high = map(scope.integer, declaration.range)
            self._ranges[name], self._starts[name] = range(low, high + 1), low
        else:
            self._ranges[name], self._starts[name] = range(2) if declaration.type is Type.BOOL else _INT, 0
        if declaration.initial:
            self._starts[name] = scope.integer(declaration.initial)

    def initial_states(self) -> Iterator[State]:
        if self._initial is None:
            yield tuple(self._starts[name] for name in self._names)
            return
        beginnings: list[tuple[int, ...]] = [()]
        for name in self._names:
            longer = ((*values, value) for values in beginnings for value in self._ranges[name])
            beginnings = list(filter(self._may_begin_initial_state, longer))
        yield from filter(self._initial, beginnings)

    def _may_begin_initial_state(self, values: tuple[int, ...]) -> bool:
        check_time()
        assert self._initial is not None
        try:
            return bool(self._initial(values))
        except IndexError:  # The condition asks for a later variable.
            return True

    def _is_initial(self, state: State) -> bool:
        if self._initial is None:
            return state in self.initial_states()
        in_range = all(value in self._ranges[name] for name, value in zip(self._names, state, strict=True))
        return in_range and bool(self._initial(state))

    def _moves_with(self, state: State, action: int | None) -> Iterator[Move]:
        for own in self._alliances if action is None else [action]:
            for alliance in self._alliances.get(own, ()):
                check_time()
                enabled = [[command for command in party if command.guard(state)] for party in alliance]
                if not all(enabled):
                    continue
                modules = [commands[0].module for commands in enabled]
                options = [[x for one in commands for x in self._updates(one, state)] for commands in enabled]
                for updates in product(*options):
                    yield Move(state, own, self._updated(state, updates), modules)

    def _updates(self, command: _CompiledCommand, state: State) -> Iterator[list[_Write]]:
        """The updates of a command whose probability is above 0."""
        are_possible = _possible(command.probabilities, state) if command.probabilities else repeat(True)
        for assignments in compress(command.updates, are_possible):
            yield [(command.module, one, self._assigned(one, state)) for one in assignments]

    def _assigned(self, assignment: _CompiledAssignment, state: State) -> int:
        name, value = assignment.variable, assignment.value(state)
        assert isinstance(value, int)
        if value not in (allowed := self._ranges[name]):
            raise assignment.place.error(
                f"this makes {name} {value}, outside its range [{allowed[0]}..{allowed[-1]}]; widen that, or "
                "guard the command"
            )
        return value

    def _updated(self, state: State, updates: Sequence[list[_Write]]) -> State:
        check_time()
        target, writers = list(state), dict[str, str]()
        for update in updates:
            for module, (name, _, place), value in update:
                if name in writers:
                    raise place.error(
                        f"{writers[name]} and {module} both write {name} in one step; let only one"
                    )
                target[self._places[name]], writers[name] = value, module
        return tuple(target)


def _possible(probabilities: Sequence[_Probability], state: State) -> list[bool]:
    """Which of the probabilities are above 0. They must be a distribution."""
    values = [probability.value(state) for probability in probabilities]
    place = probabilities[0].place
    try:
        for value, probability in zip(values, probabilities, strict=True):
            if value < 0:
                raise probability.place.error("this probability is negative; give one between 0 and 1")
        if not 1 - _TOLERANCE <= sum(values) <= 1 + _TOLERANCE:
            raise place.error("the probabilities of this command do not add up to 1; correct them")
        return [value > 0 for value in values]
    except NoValueError as error:
        raise place.error(str(error)) from None


# ---- names ----


class _ModelNames:
    """The variables, constants, formulas and labels of a model, before any renaming."""

    def __init__(
        self, declarations: Declarations, given: Mapping[str, Real], places: Mapping[str, int]
    ) -> None:
        self.formulas = {name.text: value for name, value in declarations.formulas}
        self._labels = {name.text: value for name, value in declarations.labels}
        self._constants = {constant.name.text: constant for constant in declarations.constants}
        self._given, self._places, self._scope = given, places, _RenamedScope(self, {})
        self.meaning = cache(self._meaning)
        # In this order, a long chain of definitions needs no deep recursion.
        for name in (*self._constants, *self.formulas):
            self.meaning(name)

    def label(self, name: str) -> _CompiledExpression:
        return self._scope.expression(self._labels[name])

    def _meaning(self, name: str) -> _CompiledExpression:
        if name in self._places:
            return _CompiledExpression(itemgetter(self._places[name]))
        if name in self.formulas:
            return self._scope.formula(name)
        _, type, definition = self._constants[name]
        value = self._given[name] if definition is None else self._scope.expression(definition).value(())
        return _constant(value, is_double=type is Type.REAL)


class _RenamedScope:
    """The meaning of expressions under a renaming. As in PRISM, formulas are written out before that."""

    def __init__(self, names: _ModelNames, renaming: Mapping[str, str]) -> None:
        self.names, self._renaming = names, renaming
        self.formula = cache(lambda name: self.expression(names.formulas[name]))

    def renamed(self, name: str) -> str:
        return self._renaming.get(name, name)

    def integer(self, syntax: Syntax) -> int:
        value = self.expression(syntax).value(())
        assert isinstance(value, int)
        return value

    def expression(self, syntax: Syntax) -> _CompiledExpression:
        check_time()
        kind, text = syntax.operator, syntax.text
        if kind == "number":
            number = Fraction(text)
            return _constant(int(number) if number.denominator == 1 else number, is_double=not text.isdigit())
        if kind == "quoted":
            return self.names.label(text)
        if kind == "name" and text in ("false", "true"):
            return _constant(int(text == "true"), is_double=False)
        if kind == "name" and text in self.names.formulas:
            return self.formula(text)
        if kind == "name":
            return self.names.meaning(self.renamed(text))
        sign = self.renamed(text) if kind == "call" else kind
        operands = list(map(self.expression, syntax.operands))
        is_double = sign in ("/", "log") or (sign in _KEEPING_DOUBLES and any(x.is_double for x in operands))
        if sign in ("pow", "^"):
            sign = "pow" if is_double else "^"
        return _CompiledExpression(
            applied(sign, [operand.value for operand in operands], syntax.place), is_double
        )


def _constant(value: Real, *, is_double: bool) -> _CompiledExpression:
    return _CompiledExpression(lambda state: value, is_double)


# ---- modules and their composition ----


def _instances(modules: Sequence[Module | Copy]) -> Iterator[tuple[str, Module, dict[str, str]]]:
    """The name of each module, the text that it is a copy of, and all that is renamed on the way."""
    named = {module.name.text: module for module in modules}
    for name, module in named.items():
        renaming: dict[str, str] = {}
        while isinstance(module, Copy):
            check_time()
            renaming |= {old: renaming.get(new, new) for old, new in module.renaming.items()}
            module = named[module.original.text]
        yield name, module, renaming


def _process(module: str, commands: Sequence[WrittenCommand], scope: _RenamedScope) -> _Process:
    parties: dict[str, list[_CompiledCommand]] = {}
    for written in commands:
        command = _CompiledCommand(module, scope.expression(written.guard).value, [], [])
        for probability, assignments in written.updates:
            if probability:
                command.probabilities.append(
                    _Probability(scope.expression(probability).value, probability.place)
                )
            command.updates.append(
                [
                    _CompiledAssignment(scope.renamed(name.text), scope.expression(value).value, name.place)
                    for name, value in assignments
                ]
            )
        parties.setdefault(scope.renamed(written.action), []).append(command)
    return {action: [[party]] for action, party in parties.items()}


def _whole(modules: Mapping[str, _Process], compositions: Sequence[Composition]) -> _Process:
    """The system without a name, or else the first, or else all the modules in parallel."""
    if not compositions:
        whole: _Process = {}
        for module in modules.values():
            _join(whole, module, whole.keys() & module.keys())
        return whole
    named = {system.name and system.name.text: system for system in compositions}
    waiting, stack = named.get(None, compositions[0]).operations[::-1], list[_Process]()
    while waiting:
        match waiting.pop():
            case ModuleOperand(name):
                stack.append(modules[name.text])
            case SystemOperand(name):
                waiting += reversed(named[name.text].operations)
            case ActionRenaming(pairs):
                new = {old.text: name for old, name in pairs}
                renamed: _Process = {}
                for action, alliances in stack.pop().items():
                    renamed.setdefault(new.get(action, action), []).extend(alliances)
                stack.append(renamed)
            case Parallel(_, shared):
                left, right = stack[-2], stack.pop()
                _join(left, right, left.keys() & right.keys() if shared is None else {x.text for x in shared})
    return stack.pop()


def _join(left: _Process, right: _Process, shared: set[str]) -> None:
    """Put `right` in parallel to `left`, in place. Neither takes a `shared` action without the other."""
    check_time()
    for action in [*right, *sorted(x for x in shared if x in left and x not in right)]:
        mine, theirs = left.get(action, []), right.get(action, [])
        if action and action in shared:
            left[action] = [one + other for one in mine for other in theirs]
        else:
            left[action] = mine + theirs
