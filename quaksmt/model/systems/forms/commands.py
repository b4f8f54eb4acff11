"""A system of guarded commands, such as a PRISM model whose modules have been copied and composed."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from quaksmt.model.errors import InputError, quoted
from quaksmt.model.systems.declarations import Declarations
from quaksmt.model.systems.forms.rules import Command, Rule
from quaksmt.model.systems.operators import Operator
from quaksmt.model.systems.powers import Real
from quaksmt.model.systems.terms import (
    FALSE,
    Application,
    Term,
    VariableTerm,
    apply,
    conjuncts_of,
    parts_of,
    rebuilt,
    value_of,
    variables_of,
)
from quaksmt.model.systems.transition_system import DEADLOCK, Box, Stepper, TransitionSystem, Variable
from quaksmt.model.work import checkpoint

if TYPE_CHECKING:
    from quaksmt.model.systems.encoding import Encoding

_HEAD_START = 300_000
_WORK_TO_ENCODE = 5_000
"""For each command. Exploration gets that much too, since nothing interrupts the encoding."""


class DefinedNames(NamedTuple):
    """What a model defines, besides its variables."""

    constants: Mapping[str, Term]
    formulas: Mapping[str, Term]
    labels: Mapping[str, Term]
    rewards: Sequence[tuple[str | None, Term]]
    """A reward structure need not have a name."""


class GuardedCommands(TransitionSystem):
    """A state with no step repeats, with the action DEADLOCK. These are errors in any state that is reached:
    a guard without a value; and in a step that is otherwise enabled, a probability or an assignment without
    one, a value outside its variable's range, or two parties that assign to one variable."""

    format = "prism"
    may_leave_ranges = may_deadlock = True

    def __init__(
        self,
        variables: Sequence[Variable],
        actions: Sequence[str],
        rules: Sequence[Rule],
        initial: Term,
        defined: DefinedNames,
        *,
        declarations: Declarations,
        given: Mapping[str, Real],
        identity: Hashable,
        has_probabilities: bool,
    ) -> None:
        self.variables, self.actions, self.rules, self.defined = variables, actions, rules, defined
        self.initial = initial
        """The condition that the initial states meet."""
        self.has_probabilities = has_probabilities
        commands = sum(len(party) for rule in rules for party in rule.parties)
        self.head_start = _HEAD_START + _WORK_TO_ENCODE * commands
        self.declarations, self.given = declarations, given
        """The model as it is written, and the values of the constants that it leaves open. True is 1."""
        self.modules = [module.name.text for module in declarations.modules]
        self._identity = identity
        self._labels = {"init": initial, "deadlock": self.has_action(DEADLOCK), **defined.labels}
        self._rewards = {name: term for name, term in defined.rewards if name is not None}
        self._identifiers = {
            **{variable.name: variable.term(place) for place, variable in enumerate(variables)},
            **defined.constants,
            **defined.formulas,
        }

    @property
    def identity(self) -> Hashable:
        return self._identity

    def names(self) -> Iterable[str]:
        return *self._identifiers, *self._labels, *self._rewards

    def meaning(self, name: str, *, is_quoted: bool, is_weight: bool) -> Term | None:
        if is_weight and name in self._rewards:
            return self._rewards[name]
        tables = (self._labels, self._identifiers) if is_quoted else (self._identifiers, self._labels)
        return next((table[name] for table in (*tables, self._rewards) if name in table), None)

    def enabled(self, module: str) -> Term:
        def has_step(party: Sequence[Command]) -> Term:
            ways = (
                apply(Operator.AND, guard, apply(Operator.OR, FALSE, *(own.is_possible for own in branches)))
                for guard, branches, _ in party
            )
            return apply(Operator.OR, FALSE, *ways)

        rules = (rule for rule in self.rules if module in rule.modules)
        return apply(
            Operator.OR, FALSE, *(apply(Operator.AND, *map(has_step, rule.parties)) for rule in rules)
        )

    def stepper(
        self,
        terms: Sequence[Term],
        constraints: Sequence[Term],
        *,
        reads_actions: bool,
        keeps_all_variables: bool,
    ) -> Stepper:
        from quaksmt.model.systems.forms.action_stepper import CommandStepper

        return CommandStepper(
            self, terms, constraints, self.rules, self.initial_boxes(), reads_actions=reads_actions
        )

    def encoding(self) -> "Encoding":
        from quaksmt.model.systems.forms.command_encoding import CommandEncoding

        return CommandEncoding(self, self.rules, self.initial_boxes())

    def has_initial_state(self) -> bool:
        return bool(self.initial_boxes())

    def initial_boxes(self) -> list[Box]:
        """The initial states, as disjoint boxes. A box is halved until the spans of terms decide it."""
        whole, conditions = [(low, high) for _, low, high, _ in self.variables], []
        for condition in conjuncts_of(self.initial):
            match condition:
                case Application(Operator.EQUAL, (VariableTerm(index=index), Term(constant=int(start)))):
                    whole[index] = max(whole[index][0], start), min(whole[index][1], start)
                case _:
                    conditions.append(condition)
        if any(low > high for low, high in whole):
            return []
        boxes, waiting = [], [(tuple(whole), conditions)]
        while waiting:
            checkpoint()
            box, conditions = waiting.pop()
            narrowed = rebuilt(conditions, partial(_within, box))
            if not (open_ := [term for term in narrowed if term.constant != 1]):
                boxes.append(box)
            elif any(term.constant == 0 for term in open_):
                continue
            elif wide := [at for at in sorted(variables_of(open_[0])) if box[at][0] < box[at][1]]:
                (low, high), before, after = box[wide[0]], box[: wide[0]], box[wide[0] + 1 :]
                halves = ((low + high) // 2 + 1, high), (low, (low + high) // 2)
                waiting += (((*before, half, *after), open_) for half in halves)
            elif _value_at_corner(open_[0], box):
                waiting.append((box, open_[1:]))
        return boxes

    def facts(self) -> dict[str, object]:
        return super().facts() | {
            "labels": list(self.defined.labels),
            "rewards": [name or "" for name, _ in self.defined.rewards],
        }

    def default_weight(self) -> tuple[str, Term]:
        if not self.defined.rewards:
            return super().default_weight()
        (name, term), *others = self.defined.rewards
        if others:
            choices = ", ".join(map(quoted, self._rewards)) or 'name one first, as in rewards "cost"'
            raise InputError(f"the model has several reward structures; give one as the weight: {choices}")
        return name or "", term


def _within(box: Box, leaf: Term) -> Term:
    return VariableTerm(leaf.index, leaf.type, box[leaf.index]) if isinstance(leaf, VariableTerm) else leaf


def _value_at_corner(term: Term, box: Box) -> Real:
    variables = (part for part in parts_of([term]) if isinstance(part, VariableTerm))
    return value_of(term, {variable: box[variable.index][0] for variable in variables})
