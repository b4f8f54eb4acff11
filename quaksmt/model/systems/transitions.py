"""A labelled transition system that lists its transitions, as an Aldebaran file does."""

from array import array
from collections.abc import Hashable, Iterable, Sequence

from quaksmt.model.systems.program import Assignment, Box, Branch, Command, Rule
from quaksmt.model.systems.source import DEADLOCK, Source, Variable
from quaksmt.model.systems.terms import NOWHERE, TRUE, Term, apply, number


class Transitions(Source):
    """Its one variable is `state`. A state with no transition repeats, with the action DEADLOCK."""

    format = "aut"

    def __init__(
        self, states: int, initial: int, actions: Sequence[str], columns: "Sequence[array[int]]"
    ) -> None:
        self.variables, self.initial, self.actions = [Variable("state", 0, states - 1)], initial, actions
        self.columns = columns
        """The source, the number of the action and the target of each transition."""
        state = self.variables[0].term(0)
        self._meanings = {
            "state": state,
            "init": apply("=", state, number(initial)),
            "deadlock": self.has_action(DEADLOCK),
        }

    @property
    def rules(self) -> list[Rule]:
        """The same steps as guarded commands."""
        state, commands = self._meanings["state"], dict[int, list[Command]]()
        for source, action, target in zip(*self.columns, strict=True):
            branch = Branch(TRUE, (Assignment(0, number(target), NOWHERE),))
            commands.setdefault(action, []).append(Command(apply("=", state, number(source)), (branch,), ""))
        return [Rule(action, (tuple(own),)) for action, own in commands.items()]

    def initial_boxes(self) -> list[Box]:
        return [((self.initial, self.initial),)]

    @property
    def identity(self) -> Hashable:
        return self.initial, tuple(self.actions), *map(bytes, self.columns)

    def names(self) -> Iterable[str]:
        return self._meanings

    def meaning(self, name: str, *, is_quoted: bool, is_weight: bool) -> Term | None:
        # The file's own names come before those that every file has.
        return None if name in self.actions else self._meanings.get(name)
