"""A PRISM model, with its constants filled in, its modules copied and their synchronisation worked out."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from quaksmt.model.errors import InputError, quoted
from quaksmt.model.systems.source import DEADLOCK, Source, Variable
from quaksmt.model.systems.terms import Place, Term, parts_of, rebuilt, value_of, variables_of
from quaksmt.model.work import checkpoint

Box = tuple[tuple[int, int], ...]
"""A range for each variable."""


class Assignment(NamedTuple):
    variable: int
    value: Term
    place: Place


class Branch(NamedTuple):
    is_possible: Term
    """Is its probability above 0?"""
    assignments: tuple[Assignment, ...]


class Command(NamedTuple):
    guard: Term
    branches: tuple[Branch, ...]
    module: str

    def conjuncts(self) -> Iterator[Term]:
        """Of the guard, in the order in which they are evaluated."""
        return _conjuncts(self.guard)


class Rule(NamedTuple):
    """A step by this rule takes, from each of its `parties`, one enabled command and one possible branch."""

    action: int
    parties: tuple[tuple[Command, ...], ...]


class Names(NamedTuple):
    """What a model defines, besides its variables."""

    constants: Mapping[str, Term]
    formulas: Mapping[str, Term]
    labels: Mapping[str, Term]
    rewards: Sequence[tuple[str | None, Term]]
    """A reward structure need not have a name."""


class Program(Source):
    """A state with no step repeats, with the action DEADLOCK. These are errors in any state that is reached:
    a guard without a value; and in a step that is otherwise enabled, a probability or an assignment without
    one, a value outside its variable's range, or two parties that assign to one variable."""

    format = "prism"

    def __init__(
        self,
        variables: Sequence[Variable],
        actions: Sequence[str],
        rules: Sequence[Rule],
        initial: Term,
        defined: Names,
        *,
        identity: Hashable,
        has_probabilities: bool,
    ) -> None:
        self.variables, self.actions, self.rules, self.defined = variables, actions, rules, defined
        self.initial = initial
        """The condition that the initial states meet."""
        self.has_probabilities = has_probabilities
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

    def initial_boxes(self) -> list[Box]:
        """Disjoint ones, of just the initial states. A box is halved until the spans of terms decide it."""
        whole, conditions = [(low, high) for _, low, high, _ in self.variables], []
        for condition in _conjuncts(self.initial):
            variable, value = condition.operands if condition.operator == "=" else (condition, condition)
            if variable.operator == "variable" and isinstance(start := value.constant, int):
                low, high = whole[variable.payload]
                whole[variable.payload] = max(low, start), min(high, start)
            else:
                conditions.append(condition)
        boxes, waiting = [], [(tuple(whole), conditions)] * all(low <= high for low, high in whole)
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
            elif value_of(
                open_[0],
                {
                    part: part.span[0]
                    for part in parts_of(open_[:1])
                    if part.span and part.operator == "variable"
                },
            ):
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
            choices = ", ".join(map(quoted, self._rewards)) or "which needs a name in the model first"
            raise InputError(f"the model has several reward structures; give one as the weight: {choices}")
        return name or "", term


def _conjuncts(term: Term) -> Iterator[Term]:
    waiting = [term]
    while waiting:
        if (term := waiting.pop()).operator == "&":
            waiting += reversed(term.operands)
        else:
            yield term


def _within(box: Box, leaf: Term) -> Term:
    return (
        Term("variable", leaf.type, box[leaf.payload], payload=leaf.payload)
        if leaf.operator == "variable"
        else leaf
    )
