"""The terms of a question: their text, and what it means in a given system."""

import re
import warnings
from collections.abc import Mapping
from contextlib import suppress
from math import inf
from typing import NamedTuple

from quaksmt.model.errors import InputError, UnsupportedError, nearest, quoted
from quaksmt.model.systems.actions import matching_actions, silent_actions
from quaksmt.model.systems.operators import Operator
from quaksmt.model.systems.resolving import Resolver
from quaksmt.model.systems.scaling import Scaling
from quaksmt.model.systems.syntax import Syntax, Token, Tokens
from quaksmt.model.systems.terms import (
    EnabledTerm,
    MovesTerm,
    PastTerm,
    Place,
    Term,
    Type,
    apply,
    number,
    within_limits,
)
from quaksmt.model.systems.transition_system import TransitionSystem

_ASSUMED = ("assumption", "fairness condition")
"""The roles of terms that restrict the executions."""
_STAR = re.compile(r"\[ *\* *\]")
_SLICE = re.compile(r"(.+)\[(-?[0-9]{1,9}):(-?[0-9]{1,9})\]")
_INDEX = re.compile(r"\[(-?[0-9]{1,9})\]")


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
        resolver = _QuestionResolver(source, is_weight=not self.is_condition, is_assumed=role in _ASSUMED)
        term = resolver.read(self.text, role)
        return resolver.truth(term, _whole(self.text, role)) if self.is_condition else term

    def at(self, index: int) -> "WrittenTerm":
        """This term with an index in place of each `[*]` that follows a name."""
        text = self.text
        for name in reversed(self._starred_names()):
            end = name.offset + len(name.text)
            text = text[: name.offset] + _STAR.sub(f"[{index}]", name.text) + text[end:]
        return self._replace(text=text)

    def instances(self, source: TransitionSystem, role: str) -> list["WrittenTerm"]:
        """This term at each of its indices, or else alone."""
        indices = indices_of(source, {role: self})
        if indices is None:
            return [self]
        _parsed(self.text, role)  # So an error in its syntax shows the text as it was written.
        return list(map(self.at, indices))

    def _starred_names(self) -> list[Token]:
        if not isinstance(self.text, str) or not _STAR.search(self.text):
            return []
        tokens = Tokens(self.text, "", is_term=True).all
        return [token for token in tokens if token.kind == "name" and _STAR.search(token.text)]


UNNAMED_REWARDS = WrittenTerm("")


def indices_of(source: TransitionSystem, by_role: Mapping[str, WrittenTerm]) -> range | None:
    """The one range over which all the `[*]` of these terms run; None if they have none."""
    first: tuple[str, range] | None = None
    for role, written in by_role.items():
        for name in written._starred_names():
            place = Place(_whole(written.text, role).source, written.text, name.offset, has_lines=False)
            array = ""
            for piece in _STAR.split(name.text)[:-1]:
                array += piece.replace(" ", "")
                indices = _indices(source, array, place)
                first = first or (array, indices)
                if indices != first[1]:
                    raise place.error(
                        f"{array} has the indices {_spelled(indices)}, and {first[0]} has "
                        f"{_spelled(first[1])}, but all [*] take the same index; write one of them out"
                    )
                array += f"[{indices[0]}]"
    return first and first[1]


def _indices(source: TransitionSystem, name: str, place: Place) -> range:
    if indices := source.indices(name):
        return indices
    if source.meaning(name, is_quoted=False, is_weight=False) is None:
        raise place.error(f"the system has no {quoted(name)}; {source.advice_on(name)}")
    raise place.error(f"{name} is a plain number, and only the buses of a circuit have indices; write {name}")


def _spelled(indices: range) -> str:
    return f"{indices[0]} to {indices[-1]}"


class _QuestionResolver(Resolver):
    """In the terms of a question true counts as 1, and a number that is 0 or 1 as a condition."""

    def __init__(self, source: TransitionSystem, *, is_weight: bool, is_assumed: bool) -> None:
        self._source, self._is_weight, self._is_assumed = source, is_weight, is_assumed

    def read(self, text: str, role: str) -> Term:
        if not isinstance(text, str):
            raise InputError(f'the {role} {quoted(text)} is no term; give its text, as in "x + 1"')
        # A name such as req<7> needs no quotes where it stands alone.
        with suppress(InputError):  # Parsing finds any fault again, with its column.
            if not re.fullmatch(r"[\w\s.]*", text) and (named := self._named(text.strip(), is_quoted=True)):
                return named
        return self.term(_parsed(text, role))

    def term(self, syntax: Syntax, depth: int = 0) -> Term:
        if syntax.operator == "^" and not self._source.modules and syntax.operands[0].operator != "number":
            warnings.warn(
                "in a term, a ^ b is a power, and no exclusive or; write a != b for that, or pow(a, b)",
                stacklevel=1,
            )
        if syntax.operator != "call" or syntax.text not in ("past", "moves", "enabled"):
            return super().term(syntax, depth)
        if len(syntax.operands) != 1:
            raise syntax.place.error(f"{syntax.text} has the wrong number of arguments; give it one")
        if syntax.text == "past":
            return within_limits(_past(self.term(syntax.operands[0], depth + 1), syntax.place))
        module = self._module(syntax.operands[0])
        if syntax.text == "moves":
            return MovesTerm(module)
        return EnabledTerm(module, self._source.enabled(module))

    def meaning(self, leaf: Syntax, depth: int) -> Term:
        if leaf.operator == "action":
            return self._fitting(leaf.text.strip(), leaf.place)
        is_quoted = leaf.operator == "quoted"
        name = leaf.text if is_quoted else leaf.text.replace(" ", "")
        try:
            term = self._named(name, is_quoted=is_quoted)
        except InputError as error:
            raise leaf.place.error(str(error)) from None
        if term is not None:
            return term
        if bounds := _SLICE.fullmatch(name):
            return self._slice(bounds[1], int(bounds[2]), int(bounds[3]), leaf.place)
        if "[*]" in name and not is_quoted:
            raise leaf.place.error(
                "[*] stands only in an assumption, or in the one quantity of top, bottom, nonempty or "
                f"universal; give an index here, as in {name.replace('[*]', '[0]')}"
            )
        for index in _INDEX.finditer(name):
            if indices := self._source.indices(array := name[: index.start()]):
                _require_index(array, int(index[1]), indices, leaf.place)
        raise leaf.place.error(f"the system has no {quoted(name)}; {self._source.advice_on(name)}")

    def _slice(self, name: str, left: int, right: int, place: Place) -> Term:
        """The bits of a bus from `left` down to `right`, as an unsigned number."""
        indices = _indices(self._source, name, place)
        for end in left, right:
            _require_index(name, end, indices, place)
        if left < right:
            raise place.error(f"a slice starts with its highest bit; write {name}[{right}:{left}]")
        bits = (Syntax("name", place, text=f"{name}[{index}]") for index in range(right, left + 1))
        weighed = (
            apply(Operator.PRODUCT, number(1 << at), self.truth(self.meaning(bit, 0), place))
            for at, bit in enumerate(bits)
        )
        return apply(Operator.SUM, *weighed)

    def _module(self, argument: Syntax) -> str:
        modules = self._source.modules
        if not modules:
            raise argument.place.error("only a PRISM model has modules that move; name a signal or an action")
        if argument.operands or argument.text not in modules:
            raise argument.place.error(f"this is no module of the model; {nearest(argument.text, modules)}")
        return argument.text

    def truth(self, term: Term, place: Place) -> Term:
        if term.type is Type.BOOL:
            return term
        if term.type is Type.INT and term.span is not None and 0 <= term.span[0] <= term.span[1] <= 1:
            return apply(Operator.NOT, apply(Operator.NOT, term))
        if self._is_assumed:
            # An assumption may rule out the very steps in which the number would show that it is none.
            raise place.error("this is a number, and no condition; compare it, as in x>0")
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


def _parsed(text: str, role: str) -> Syntax:
    tokens = Tokens(text, _whole(text, role).source, is_term=True)
    syntax = tokens.expression()
    if tokens.peek().kind != "end":
        raise tokens.unexpected("write an operator before it, or put the whole name in double quotes")
    return syntax


def _past(term: Term, place: Place) -> Term:
    if term.span is not None and term.type is not Type.REAL:
        return PastTerm(term)
    if (scaled := Scaling(inf)(term)) is None:
        raise place.error(
            "past keeps only a term that always has a value within known bounds; put it around the names, as "
            "in past(x) / past(y)",
            UnsupportedError,
        )
    return apply(Operator.QUOTIENT, PastTerm(scaled.numerator), number(scaled.denominator), place=place)


def _require_index(name: str, index: int, indices: range, place: Place) -> None:
    if index not in indices:
        raise place.error(f"{name} has no index {index}; give one from {_spelled(indices)}")


def _whole(text: str, role: str) -> Place:
    return Place(f"the {role} {quoted(text)}")
