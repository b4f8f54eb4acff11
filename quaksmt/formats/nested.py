"""Nested QuAK's format: a section `@PARENT` and sections `@CHILD n`, each in QuAK's text."""

import re
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from quaksmt.formats import quak
from quaksmt.kernel import scan_quak
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InputError, UnsupportedError, located, quoted
from quaksmt.model.nested import NestedAutomaton, check_call, check_sign, used_weights
from quaksmt.model.nested_function import AnyFunction, NestedFunction
from quaksmt.model.numbers import exact

_HEADING = r"(?m)^[ \t]*@(?![^#\n]*(?:->|→|⟶))[ \t]*([^#\n]*).*"
_SILENT = r"(?im)^([^#\n]*?[:,][ \t]*)SILENT(?=[ \t]*[,:])"
_ANY_WEIGHTS = NestedFunction.parse("Sup/Max")
_MAX_CHILDREN = 2_000


class NestedDocument(NamedTuple):
    """What a file holds: a nested automaton, except that it need not name a value function."""

    content: NestedAutomaton
    value_function: NestedFunction | None
    source: str
    format: str = "nested"

    def text(self, format: str | None) -> str:
        if format not in (None, "quak"):
            raise InputError("a nested automaton has only its own text format; flatten it first")
        return write(self.content, self.value_function)

    def automaton(self) -> NestedAutomaton:
        if self.value_function is None:
            raise InputError(
                f"{self.source}: the file does not say how its calls are valued; give a value function, "
                'as in --value Sup/SumPlus or load(path, "Sup/SumPlus")'
            )
        return self.content


class _Section(NamedTuple):
    line: int
    body: str

    @property
    def text(self) -> str:
        """The body, after as many lines as the file has before it, so that errors have their place."""
        return "\n" * (self.line - 1) + self.body

    @property
    def is_empty(self) -> bool:
        return not re.search(r"(?m)^[ \t]*+(?!final\b[^>\n]*$)[^#\s]", self.body)


def read(text: str, source: str, given: AnyFunction | str | None) -> NestedDocument:
    noted = quak.noted_value_function(text, source, NestedFunction.parse) if given is None else None
    with located(source, text.count("\n", 0, text.find("@")) + 1):
        function = noted if given is None else NestedFunction.parse(given)
    sections = _sections(text, source)
    first = sections.pop(None, None)
    if first is None or first.is_empty:
        raise InputError("there is no parent; put its transitions below a line @PARENT").at(
            source, first and first.line
        )
    if (dummy := sections.pop(0, None)) and not dummy.is_empty:
        raise InputError("child 0 stands for no call, and has no transitions; number this one from 1").at(
            source, dummy.line
        )
    children = {
        number or 0: _part(section, f"child {number}", source) for number, section in sections.items()
    }
    first = first._replace(body=re.sub(_SILENT, r"\g<1>0", first.body))
    parent = _part(first, "the parent", source)
    _check_weights(parent, partial(check_call, children=children), first, source)
    for number, child in children.items():
        _check_weights(
            child,
            partial(check_sign, number=number, function=function or _ANY_WEIGHTS),
            sections[number],
            source,
        )
    return NestedDocument(NestedAutomaton(parent, children, function or _ANY_WEIGHTS), function, source)


def _sections(text: str, source: str) -> dict[int | None, _Section]:
    """The sections of a file, by the number of their child. The parent's is under None."""
    before, *pieces = re.split(_HEADING, text)
    if stray := re.search(r"(?m)^[ \t]*+[^#\s].*", before):
        problem = (
            f"{quoted(stray[0].strip())} stands before the first section; "
            "move it into one, or start it with #"
        )
        raise InputError(problem).at(source, before.count("\n", 0, stray.start()) + 1)
    sections: dict[int | None, _Section] = {}
    line = before.count("\n") + 1
    for heading, body in zip(pieces[::2], pieces[1::2], strict=True):
        match = re.fullmatch(r"(?i)(?:parent|child[ \t]*([0-9]{1,9}))[ \t]*:?", heading.strip())
        with located(source, line):
            if not match:
                raise InputError(
                    f"{quoted('@' + heading.strip())} is no section; write @PARENT, or as in @CHILD 1"
                )
            if (number := int(match[1]) if match[1] else None) in sections:
                raise InputError(
                    f"this section repeats that of line {sections[number].line}; renumber or join them"
                )
            if len(sections) > _MAX_CHILDREN + 1:
                raise UnsupportedError(
                    f"there are more than the limit of {_MAX_CHILDREN} children; merge some"
                )
        sections[number] = _Section(line, body)
        line += body.count("\n")
    return sections


def _part(section: _Section, name: str, source: str) -> Automaton:
    if section.is_empty:
        raise InputError(f"{name} has no transition; give it one, or remove it").at(source, section.line)
    part = quak.read(section.text, source)
    if part.final is None or (not part.final and name != "the parent"):
        problem = f'{name} has no final state; add a line such as "final: done" or "final: all"'
        raise InputError(problem).at(source, section.line)
    return part


def _check_weights(
    part: Automaton, check: Callable[[Fraction], None], section: _Section, source: str
) -> None:
    for weight in used_weights(part):
        try:
            check(weight)
        except InputError as error:
            listing = scan_quak(section.text.replace("−", "-"))
            spellings = map(listing.weight, range(len(listing.small_weights())))
            line = next(line for spelling, line in spellings if exact(spelling.replace("–", "-")) == weight)
            raise error.at(source, line) from None


def write(automaton: NestedAutomaton, function: NestedFunction | None) -> str:
    if automaton.propositions is not None:
        raise UnsupportedError(
            "the text of a nested automaton has only named letters; flatten this one, or pickle it"
        )
    sections = [
        f"@PARENT # value function: {function}" if function else "@PARENT",
        _text(automaton.parent),
        "@CHILD 0",
    ]
    for number, child in automaton.children.items():
        sections += f"@CHILD {number}", _text(child)
    return "\n".join(sections) + "\n"


def _text(part: Automaton) -> str:
    """The QuAK text of the parent or a child. It has no domain, which means nothing here."""
    if not any(transition.source == part.initial for transition in part.transitions):
        raise UnsupportedError(
            "the text cannot hold a part whose initial state has no transition; give it one"
        )
    final = [state for state in part.states if part.final is None or state in part.final]
    plain = Automaton(part.transitions, "Sup", initial=part.initial, final=final)
    return quak.write(plain, None).rstrip("\n")
