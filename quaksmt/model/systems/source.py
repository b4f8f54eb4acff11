"""What a file says of a system: its variables, its actions, and what its names mean in a term."""

import re
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from quaksmt.model.errors import InputError, nearest, quoted
from quaksmt.model.systems.execution import Step
from quaksmt.model.systems.resolving import Resolver
from quaksmt.model.systems.syntax import Syntax, Tokens
from quaksmt.model.systems.terms import Place, Term, Type, apply, by_action

NO_ACTION, DEADLOCK, FIRST_ACTION = range(3)
"""How actions are numbered. The step that repeats a dead end has no action either, but is told apart."""
NO_ACTION_LETTER = "[]"
"""What an automaton with named letters reads on a step without an action."""


class Variable(NamedTuple):
    name: str
    low: int
    high: int
    is_boolean: bool = False

    def term(self, place: int) -> Term:
        return Term(
            "variable", Type.BOOL if self.is_boolean else Type.INT, (self.low, self.high), payload=place
        )


class Source(ABC):
    """Each format of systems has a subclass."""

    format: str
    variables: Sequence[Variable]
    has_probabilities = False
    always_continues = True
    """Does every finite path begin an execution?"""
    actions: Sequence[str] = ()
    """The named ones. The first has the number FIRST_ACTION."""

    @property
    @abstractmethod
    def identity(self) -> Hashable:
        """Equal for the same contents and constants."""

    @abstractmethod
    def names(self) -> Iterable[str]:
        """All that has a `meaning`."""

    @abstractmethod
    def meaning(self, name: str, *, is_quoted: bool, is_weight: bool) -> Term | None:
        """None if the name means nothing, or only an action."""

    def facts(self) -> dict[str, object]:
        """What `stats` lists."""
        return {"variables": [variable.name for variable in self.variables], "actions": list(self.actions)}

    def default_weight(self) -> tuple[str, Term]:
        """The weight to take if none is given, and what to call it."""
        raise InputError('this system has no rewards; give a weight, as in --weight T or weight="T"')

    @cached_property
    def letters(self) -> list[str]:
        """What an automaton reads on each action, by its number."""
        return [NO_ACTION_LETTER] * FIRST_ACTION + list(self.actions)

    def step(self, values: Sequence[int], action: int = NO_ACTION) -> Step:
        """From the values of the variables, and the number of an action."""
        state = {v.name: bool(x) if v.is_boolean else x for v, x in zip(self.variables, values, strict=True)}
        return Step(state, self.actions[action - FIRST_ACTION] if action >= FIRST_ACTION else None)

    def has_action(self, *numbers: int) -> Term:
        return by_action(map(frozenset(numbers).__contains__, range(FIRST_ACTION + len(self.actions))))

    def weight(self, text: str) -> Term:
        return _QuestionResolver(self, is_weight=True).read(text, "weight")

    def condition(self, text: str, role: str) -> Term:
        """`role` is what messages call it."""
        resolver = _QuestionResolver(self, is_weight=False)
        return resolver.truth(resolver.read(text, role), _whole(text, role))


class _QuestionResolver(Resolver):
    """In the terms of a question true counts as 1, and a number that is 0 or 1 as a condition."""

    def __init__(self, source: Source, *, is_weight: bool) -> None:
        self._source, self._is_weight = source, is_weight

    def read(self, text: str, role: str) -> Term:
        if not isinstance(text, str):
            raise InputError(f'the {role} {quoted(text)} is no term; give its text, as in "x + 1"')
        # A name such as req<7> needs no quotes where it stands alone.
        if not re.fullmatch(r"[\w\s.]*", text) and (named := self._named(text.strip(), is_quoted=True)):
            return named
        tokens = Tokens(text, _whole(text, role).source, is_term=True)
        syntax = tokens.expression()
        if tokens.peek().kind != "end":
            raise tokens.unexpected("write an operator before it, or put the whole name in double quotes")
        return self.term(syntax)

    def meaning(self, leaf: Syntax, depth: int) -> Term:
        if leaf.operator == "action":
            return self._fitting(leaf.text.strip(), leaf.place)
        try:
            term = self._named(leaf.text, is_quoted=leaf.operator == "quoted")
        except InputError as error:
            raise leaf.place.error(str(error)) from None
        if term is None:
            known = [*self._source.names(), *self._source.actions]
            raise leaf.place.error(f"the system has no {quoted(leaf.text)}; {nearest(leaf.text, known)}")
        return term

    def truth(self, term: Term, place: Place) -> Term:
        if term.type is Type.BOOL:
            return term
        if term.type is Type.INT and term.span is not None and 0 <= term.span[0] <= term.span[1] <= 1:
            return apply("!", apply("!", term))
        return apply("condition", term, place=place)

    def numeric(self, term: Term, place: Place) -> Term:
        return term

    def _named(self, name: str, *, is_quoted: bool) -> Term | None:
        source = self._source
        term = source.meaning(name, is_quoted=is_quoted, is_weight=self._is_weight)
        if term is None and name in source.actions:
            return source.has_action(FIRST_ACTION + source.actions.index(name))
        return term

    def _fitting(self, pattern: str, place: Place) -> Term:
        """In quotes, a star is no wildcard."""
        actions = self._source.actions
        if not pattern:
            return self._source.has_action(NO_ACTION, DEADLOCK)
        pieces = [pattern[1:-1]] if re.fullmatch('".*"', pattern) else pattern.split("*")
        fitting = [number for number, action in enumerate(actions, FIRST_ACTION) if _fits(action, pieces)]
        if not fitting:
            way_out = (
                nearest(pattern, actions) if actions else "it has none at all, so name a signal or variable"
            )
            raise place.error(f"the system has no action {quoted(pattern)}; {way_out}")
        return self._source.has_action(*fitting)


def _fits(action: str, pieces: list[str]) -> bool:
    """Is the action these pieces, with anything between them?"""
    if len(pieces) == 1:
        return action == pieces[0]
    at = len(pieces[0])
    for piece in pieces[1:-1]:
        if (at := action.find(piece, at)) < 0:
            return False
        at += len(piece)
    return action.startswith(pieces[0]) and action[at:].endswith(pieces[-1])


def _whole(text: str, role: str) -> Place:
    return Place(f"the {role} {quoted(text)}")
