"""A labelled transition system that lists its transitions, as an Aldebaran file does."""

import re
from array import array
from collections.abc import Hashable, Iterable, Sequence
from typing import TYPE_CHECKING

from quaksmt.model.systems.forms.rules import Assignment, Branch, Command, Rule
from quaksmt.model.systems.operators import Operator
from quaksmt.model.systems.terms import NOWHERE, TRUE, Term, apply, number
from quaksmt.model.systems.transition_system import DEADLOCK, Stepper, TransitionSystem, Variable
from quaksmt.model.work import checkpoint

if TYPE_CHECKING:
    from quaksmt.model.systems.encoding import Encoding

_INTERNAL_ACTIONS = ("tau", "i")
"""As mCRL2 and CADP write the internal action."""


class TransitionTable(TransitionSystem):
    """Its one variable is `state`. A state with no transition repeats, with the action DEADLOCK."""

    format = "aut"
    may_deadlock = True
    head_start = 1 << 60
    """The solvers never beat reading off a list."""

    def __init__(
        self, states: int, initial: int, actions: Sequence[str], columns: "Sequence[array[int]]"
    ) -> None:
        self.variables, self.initial, self.actions = [Variable("state", 0, states - 1)], initial, actions
        self.columns = columns
        """The source, the number of the action and the target of each transition."""
        state = self.variables[0].term(0)
        self._meanings = {
            "state": state,
            "init": apply(Operator.EQUAL, state, number(initial)),
            "deadlock": self.has_action(DEADLOCK),
        }

    def stepper(
        self,
        terms: Sequence[Term],
        constraints: Sequence[Term],
        *,
        reads_actions: bool,
        keeps_all_variables: bool,
    ) -> Stepper:
        from quaksmt.model.systems.forms.action_stepper import TableStepper

        return TableStepper(self, terms, constraints, self.columns, self.initial, reads_actions=reads_actions)

    def encoding(self) -> "Encoding":
        """Encode the table as gates, by making a guarded command of each transition."""
        from quaksmt.model.systems.forms.command_encoding import CommandEncoding

        state, commands = self._meanings["state"], dict[int, list[Command]]()
        for source, action, target in zip(*self.columns, strict=True):
            checkpoint()
            branch = Branch(TRUE, (Assignment(0, number(target), NOWHERE),))
            guard = apply(Operator.EQUAL, state, number(source))
            commands.setdefault(action, []).append(Command(guard, (branch,), ""))
        rules = [Rule(action, (tuple(own),)) for action, own in commands.items()]
        return CommandEncoding(self, rules, [((self.initial, self.initial),)])

    @property
    def identity(self) -> Hashable:
        return self.initial, tuple(self.actions), *map(bytes, self.columns)

    def names(self) -> Iterable[str]:
        return self._meanings

    def action_parts(self, action: str) -> Sequence[str]:
        """mCRL2 joins simultaneous actions by bars. A bar within brackets or quotes belongs to the data."""
        parts, start, depth = [], 0, 0
        for sign in re.finditer(r'"[^"]*"|\|+|[][(){}]', action):
            if sign[0] in ("(", "[", "{"):
                depth += 1
            elif sign[0] in (")", "]", "}"):
                depth -= 1
            elif sign[0] == "|" and depth == 0:
                parts.append(action[start : sign.start()].strip())
                start = sign.end()
        parts.append(action[start:].strip())
        return [part for part in parts if part not in _INTERNAL_ACTIONS] if all(parts) else [action]

    def meaning(self, name: str, *, is_quoted: bool, is_weight: bool) -> Term | None:
        # The file's own names come before those that every file has.
        return None if name in self.actions else self._meanings.get(name)
