"""Systems with variables and actions, as the kernel lists their successors."""

from array import array
from collections.abc import Sequence
from itertools import takewhile

from quaksmt import kernel
from quaksmt.model.systems.execution import Step
from quaksmt.model.systems.forms.rules import Command, Rule
from quaksmt.model.systems.operators import Operator
from quaksmt.model.systems.powers import Real
from quaksmt.model.systems.routines import Routines
from quaksmt.model.systems.terms import (
    TRUE,
    ActionTerm,
    Term,
    apply,
    conjuncts_of,
    number,
    parts_of,
    rebuilt,
    variables_of,
)
from quaksmt.model.systems.transition_system import (
    NO_ACTION_LETTER,
    Box,
    KernelPath,
    Stepper,
    TransitionSystem,
)
from quaksmt.model.work import checkpoint

_NO_ROUTINE = -1


class _ActionStepper(Stepper):
    """Each action has an *observer*: a routine of the kernel's machine that evaluates the terms."""

    def __init__(self, source: TransitionSystem, terms: Sequence[Term], *, reads_actions: bool) -> None:
        self._source, self._routines = source, Routines(len(source.variables))
        self._observed: dict[int, tuple[str, list[Term]]] = {}
        self._observers: list[int] = []
        tables = [part.table for part in parts_of(terms) if isinstance(part, ActionTerm)]
        # Actions that no term tells apart share their observer.
        known: dict[tuple[object, ...], int] = {}
        for action, name in enumerate(source.letters):
            checkpoint()
            letter = name if reads_actions else NO_ACTION_LETTER
            if (key := (letter, *(table[action] for table in tables))) not in known:
                special = _on_action(terms, action)
                known[key] = self._routines.of_numbers(*special)
                self._observed[known[key]] = letter, special
            self._observers.append(known[key])

    def decoded(self, words: Sequence[int]) -> tuple[str, list[Real]]:
        letter, terms = self._observed[words[0]]
        return letter, list(map(self._routines.decoded, terms, words[1:]))

    def steps(self, path: KernelPath) -> list[Step]:
        return [self._source.step(values, *choice) for values, choice in path]


def _on_action(terms: Sequence[Term], action: int) -> list[Term]:
    """The terms as they are on the steps with this action."""
    return rebuilt(terms, lambda x: number(x.table[action], x.type) if isinstance(x, ActionTerm) else x)


class TableStepper(_ActionStepper):
    def __init__(
        self,
        source: TransitionSystem,
        terms: Sequence[Term],
        columns: "Sequence[array[int]]",
        initial: int,
        *,
        reads_actions: bool,
    ) -> None:
        super().__init__(source, terms, reads_actions=reads_actions)
        states = source.variables[0].high + 1
        self.kernel = kernel.transitions_stepper(states, self._routines.machine, self._observers, *columns)
        self.initial = [((initial, initial),)]


class CommandStepper(_ActionStepper):
    def __init__(
        self,
        source: TransitionSystem,
        terms: Sequence[Term],
        rules: Sequence[Rule],
        initial: Sequence[Box],
        *,
        reads_actions: bool,
    ) -> None:
        super().__init__(source, terms, reads_actions=reads_actions)
        compiled = [
            (action, [list(map(self._command, party)) for party in parties]) for action, parties in rules
        ]
        ranges = [(low, high) for _, low, high, _ in source.variables]
        self.kernel = kernel.commands_stepper(ranges, self._routines.machine, self._observers, compiled)
        self.initial = initial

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

    def _condition(self, term: Term) -> int:
        return _NO_ROUTINE if term.constant == 1 else self._routines.of_integers(term)

    def _tested_variable(self, term: Term) -> int | None:
        if len(variables := variables_of(term)) != 1:
            return None
        _, low, high, _ = self._source.variables[place := variables.pop()]
        return place if high - low < kernel.WIDEST_TESTED else None
