"""Systems with variables and actions, as the kernel lists their successors."""

from array import array
from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

from quaksmt import kernel
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.systems.execution import Step
from quaksmt.model.systems.forms.rules import Command, Rule
from quaksmt.model.systems.operators import Operator
from quaksmt.model.systems.powers import Real
from quaksmt.model.systems.routines import Routines
from quaksmt.model.systems.terms import (
    FALSE,
    TRUE,
    ActionTerm,
    EnabledTerm,
    MovesTerm,
    Register,
    Term,
    Type,
    VariableTerm,
    apply,
    conjuncts_of,
    number,
    parts_of,
    rebuilt,
    variables_of,
)
from quaksmt.model.systems.transition_system import (
    NO_ACTION,
    NO_ACTION_LETTER,
    Box,
    KernelPath,
    Stepper,
    TransitionSystem,
)
from quaksmt.model.work import checkpoint

_NO_ROUTINE = -1
_WIDEST_REGISTER = 1 << 61


class _Label(NamedTuple):
    """What the terms can tell of a step, beyond its state. The kernel's actions are the numbers of these."""

    action: int
    movers: frozenset[str] = frozenset()
    """Of the modules that the terms ask about, those that take part."""


class _ActionStepper(Stepper):
    """Each label has an *observer*: routines of the kernel's machine that evaluate the constraints, the
    terms and the registers' next values."""

    def __init__(
        self,
        source: TransitionSystem,
        terms: Sequence[Term],
        constraints: Sequence[Term],
        rules: Sequence[Rule],
        boxes: Sequence[Box],
        *,
        reads_actions: bool,
    ) -> None:
        parts = list(parts_of([*terms, *constraints]))
        self._source = source
        self._modules = list(dict.fromkeys(part.module for part in parts if isinstance(part, MovesTerm)))
        self._labels = list(
            dict.fromkeys([*map(_Label, range(len(source.letters))), *map(self._label, rules)])
        )
        registers = sorted(
            (part for part in parts if isinstance(part, Register)), key=lambda x: x.next is None
        )
        if any(max(-register.low, register.high) > _WIDEST_REGISTER for register in registers):
            raise UnsupportedError("this must remember a number beyond the limit of 2^61; round the weights")
        self._stored = {
            register: VariableTerm(place, register.type, (register.low, register.high))
            for place, register in enumerate(registers, len(source.variables))
        }
        self._ranges = [(variable.low, variable.high) for variable in source.variables]
        self._ranges += ((register.low, register.high) for register in registers)
        self._guesses = sum(register.next is None for register in registers)
        starts = [(x.low, x.high) if x.initial is None else (x.initial, x.initial) for x in registers]
        self.initial = [(*box, *starts) for box in boxes]

        self._routines = Routines(len(self._ranges))
        self._observed: dict[int, tuple[str, list[Term]]] = {}
        self._observers: list[tuple[int, int, int]] = []
        tables = [part.table for part in parts if isinstance(part, ActionTerm)]
        # Labels that no term tells apart share their observer.
        known: dict[tuple[object, ...], tuple[int, int, int]] = {}
        for label in self._labels:
            checkpoint()
            letter = source.letters[label.action] if reads_actions else NO_ACTION_LETTER
            if (key := (letter, label.movers, *(table[label.action] for table in tables))) not in known:
                known[key] = self._observer(label, letter, terms, constraints)
            self._observers.append(known[key])

    def decoded(self, words: Sequence[int]) -> tuple[str, list[Real]]:
        letter, terms = self._observed[words[0]]
        return letter, list(map(self._routines.decoded, terms, words[1:]))

    def steps(self, path: KernelPath) -> list[Step]:
        steps, count = [], len(self._source.variables)
        for values, choice in path:
            checkpoint()
            action, movers = self._labels[choice[0] if choice else NO_ACTION]
            moves = {module: module in movers for module in self._modules}
            steps.append(self._source.step(values[:count], action, moves))
        return steps

    def _label(self, rule: Rule) -> _Label:
        return _Label(rule.action, frozenset(rule.modules.intersection(self._modules)))

    def _observer(
        self, label: _Label, letter: str, terms: Sequence[Term], constraints: Sequence[Term]
    ) -> tuple[int, int, int]:
        (is_allowed,) = self._on(label, [apply(Operator.AND, TRUE, *constraints)])
        observed = self._on(label, terms)
        nexts = self._on(label, [register.next for register in self._stored if register.next is not None])
        routine = self._routines.of_numbers(*observed)
        self._observed[routine] = letter, observed
        return (
            self._condition(is_allowed),
            routine,
            self._routines.of_integers(*nexts) if nexts else _NO_ROUTINE,
        )

    def _on(self, label: _Label, terms: Sequence[Term]) -> list[Term]:
        """The terms as they are on the steps with this label, with only variables for leaves."""

        def plain(leaf: Term) -> Term:
            match leaf:
                case ActionTerm():
                    return number(leaf.table[label.action], Type.BOOL)
                case MovesTerm():
                    return TRUE if leaf.module in label.movers else FALSE
                case EnabledTerm():
                    return leaf.definition
                case Register():
                    return self._stored[leaf]
            return leaf

        return rebuilt(terms, plain)

    def _condition(self, term: Term) -> int:
        return _NO_ROUTINE if term.constant == 1 else self._routines.of_integers(term)


class TableStepper(_ActionStepper):
    def __init__(
        self,
        source: TransitionSystem,
        terms: Sequence[Term],
        constraints: Sequence[Term],
        columns: "Sequence[array[int]]",
        initial: int,
        *,
        reads_actions: bool,
    ) -> None:
        super().__init__(source, terms, constraints, (), [((initial, initial),)], reads_actions=reads_actions)
        self.kernel = kernel.transitions_stepper(
            self._ranges, self._routines.machine, self._observers, self._guesses, *columns
        )


class CommandStepper(_ActionStepper):
    def __init__(
        self,
        source: TransitionSystem,
        terms: Sequence[Term],
        constraints: Sequence[Term],
        rules: Sequence[Rule],
        initial: Sequence[Box],
        *,
        reads_actions: bool,
    ) -> None:
        super().__init__(source, terms, constraints, rules, initial, reads_actions=reads_actions)
        numbers = {label: place for place, label in enumerate(self._labels)}
        compiled = [
            (numbers[self._label(rule)], [list(map(self._command, party)) for party in rule.parties])
            for rule in rules
        ]
        self.kernel = kernel.commands_stepper(
            self._ranges, self._routines.machine, self._observers, self._guesses, compiled
        )

    def _command(
        self, command: Command
    ) -> tuple[list[tuple[int, int]], int, list[tuple[int, int, list[int]]]]:
        checkpoint()
        routines, conjuncts = self._routines, list(conjuncts_of(command.guard))
        # A test may rule the command out only if nothing before it in the guard could be an error.
        safe = list(takewhile(routines.scaled, conjuncts))
        tests = {term: own for term in safe if (own := self._tested_variable(term)) is not None}
        rest = apply(Operator.AND, TRUE, *(term for term in conjuncts if term not in tests))
        branches = [
            (
                self._condition(is_possible),
                routines.of_integers(*(assignment.value for assignment in assignments)),
                [assignment.variable for assignment in assignments],
            )
            for is_possible, assignments in command.branches
        ]
        return (
            [(own, routines.of_integers(term)) for term, own in tests.items()],
            self._condition(rest),
            branches,
        )

    def _tested_variable(self, term: Term) -> int | None:
        if len(variables := variables_of(term)) != 1:
            return None
        _, low, high, _ = self._source.variables[place := variables.pop()]
        return place if high - low < kernel.WIDEST_TESTED else None
