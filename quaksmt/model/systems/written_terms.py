"""The terms of a question: their text, and what it means in a given system."""

import re
from typing import NamedTuple

from quaksmt.model.errors import InputError, nearest, quoted
from quaksmt.model.systems.actions import matching_actions, silent_actions
from quaksmt.model.systems.operators import Operator
from quaksmt.model.systems.resolving import Resolver
from quaksmt.model.systems.syntax import Syntax, Tokens
from quaksmt.model.systems.terms import Place, Term, Type, apply
from quaksmt.model.systems.transition_system import TransitionSystem


class WrittenTerm(NamedTuple):
    """A term of a question, as its user wrote it."""

    text: str
    is_condition: bool = False

    def term(self, source: TransitionSystem) -> Term:
        """What this means in a system."""
        if self == UNNAMED_REWARDS:
            return source.default_weight()[1]
        return self.resolved(source, "term" if self.is_condition else "weight")

    def resolved(self, source: TransitionSystem, role: str) -> Term:
        """Read the text. `role` is what error messages call it."""
        resolver = _QuestionResolver(source, is_weight=not self.is_condition)
        term = resolver.read(self.text, role)
        return resolver.truth(term, _whole(self.text, role)) if self.is_condition else term


UNNAMED_REWARDS = WrittenTerm("")


class _QuestionResolver(Resolver):
    """In the terms of a question true counts as 1, and a number that is 0 or 1 as a condition."""

    def __init__(self, source: TransitionSystem, *, is_weight: bool) -> None:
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
            advice = self._source.advice_on(leaf.text)
            raise leaf.place.error(f"the system has no {quoted(leaf.text)}; {advice}")
        return term

    def truth(self, term: Term, place: Place) -> Term:
        if term.type is Type.BOOL:
            return term
        if term.type is Type.INT and term.span is not None and 0 <= term.span[0] <= term.span[1] <= 1:
            return apply(Operator.NOT, apply(Operator.NOT, term))
        return apply(Operator.CONDITION, term, place=place)

    def numeric(self, term: Term, place: Place) -> Term:
        return term

    def _named(self, name: str, *, is_quoted: bool) -> Term | None:
        source = self._source
        term = source.meaning(name, is_quoted=is_quoted, is_weight=self._is_weight)
        if term is None and (actions := matching_actions(source, [name])):
            return source.has_action(*actions)
        return term

    def _fitting(self, pattern: str, place: Place) -> Term:
        """Whether the step's action fits a pattern. In quotes, a star is no wildcard."""
        actions = self._source.actions
        if not pattern:
            return self._source.has_action(*silent_actions(self._source))
        pieces = [pattern[1:-1]] if re.fullmatch('".*"', pattern) else pattern.split("*")
        fitting = matching_actions(self._source, pieces)
        if not fitting:
            way_out = (
                nearest(pattern, actions) if actions else "it has none at all, so name a signal or variable"
            )
            raise place.error(f"the system has no action {quoted(pattern)}; {way_out}")
        return self._source.has_action(*fitting)


def _whole(text: str, role: str) -> Place:
    return Place(f"the {role} {quoted(text)}")
