"""The automata, and the other subjects of questions, that a command line names."""

import time
from argparse import Namespace
from os.path import exists
from typing import TYPE_CHECKING

import quaksmt as qs
from quaksmt.cli import sinks
from quaksmt.cli.arguments import add_second_value, add_value
from quaksmt.cli.parser import Parser
from quaksmt.formats.reading import Document, Loaded, read_document, read_subject, whole
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InputError
from quaksmt.model.value_function import LIM_SUP, ValueFunction

if TYPE_CHECKING:
    from quaksmt.formats.nested import NestedDocument

_FILE = "a file in QuAK's text format, .ba or HOA, an expression, or - for standard input"


def add_automaton(parser: Parser) -> None:
    parser.add_argument("first", metavar="A", help=_FILE)
    add_value(parser)


def add_pair(parser: Parser) -> None:
    add_automaton(parser)
    parser.add_argument("second", metavar="B", help="another such file")
    add_second_value(parser)


def add_given(parser: Parser) -> None:
    """Assumptions. Each may be repeated, and they must all hold."""
    add = parser.add_argument
    add(
        "--given",
        action="append",
        default=[],
        metavar="FILE",
        help="restrict A to the words of this automaton",
    )
    add("--given-ltl", action="append", default=[], metavar="FORMULA", help="or of this formula (needs Spot)")


class Inputs:
    """What the arguments name, read when it is asked for."""

    def __init__(self, arguments: Namespace) -> None:
        self._arguments = arguments
        self.listed: dict[str, Automaton] = {}
        """Those of "A" and "B" that are QuAK text, as their files have them."""
        require_one_reader(*(getattr(arguments, name, None) for name in ("first", "second")), *self._given)

    def first(self) -> Loaded:
        """An automaton, or any other subject, under its assumptions."""
        return self.restricted(self._subject("A", self._arguments.first, self._arguments.value))

    def pair(self) -> tuple[Loaded, Loaded]:
        return self.first(), self._subject("B", self._arguments.second, self._second_value)

    def automaton(self) -> Automaton:
        """`first`, for a command that takes only flat automata."""
        automaton: Automaton = self.restricted(valued(self.document()))
        return automaton

    def automata(self) -> tuple[Automaton, Automaton]:
        return self.automaton(), valued(self.second_document())

    def document(self) -> Document:
        return self._noted("A", read_document(self._arguments.first, self._arguments.value))

    def flat_or_nested(self) -> "Document | NestedDocument":
        content = read_subject(self._arguments.first, self._arguments.value)
        if not isinstance(content, tuple):
            raise InputError(
                f"{self._arguments.first}: this is an expression, and here only an automaton will do; "
                "give one"
            )
        return self._noted("A", content) if isinstance(content, Document) else content

    def second_document(self) -> Document:
        return self._noted("B", read_document(self._arguments.second, self._second_value))

    def restricted(self, subject: Loaded) -> Loaded:
        """The time that this takes comes off the timeout."""
        arguments, languages = self._arguments, list(map(_language, self._given))
        formulas, timeout = getattr(arguments, "given_ltl", []), getattr(arguments, "timeout", None)
        start = time.monotonic()

        def left() -> float | None:
            return None if timeout is None else max(0, timeout - (time.monotonic() - start))

        for language in [*languages, *(qs.ltl(formula, timeout=left()) for formula in formulas)]:
            subject = qs.restrict(subject, language, timeout=left())
        if languages or formulas:
            arguments.timeout = left()
        return subject

    @property
    def _given(self) -> list[str]:
        return getattr(self._arguments, "given", [])

    @property
    def _second_value(self) -> ValueFunction | None:
        function: ValueFunction | None = self._arguments.second_value or self._arguments.value
        return function

    def _subject(self, side: str, argument: str, value_function: ValueFunction | None) -> Loaded:
        if '("' in argument and not exists(argument):  # noqa: PTH110
            return qs.loads(argument, value_function, "expression")
        content = read_subject(argument, value_function)
        return valued(self._noted(side, content)) if isinstance(content, Document) else whole(content)

    def _noted(self, side: str, document: Document) -> Document:
        if document.format == "quak":
            sinks.warn_of_dead_ends(document)
            self.listed[side] = document.content.with_value_function(document.value_function or LIM_SUP)
        return document


def require_one_reader(*paths: str | None) -> None:
    if paths.count("-") > 1:
        raise InputError("standard input can be read only once; put one of the two inputs in a file")


def name_of(path: str) -> str:
    """What the output calls the automaton in `path`."""
    return "the input" if path == "-" else path


def valued(document: Document) -> Automaton:
    """Its automaton, for a command that needs a value function."""
    if document.value_function is None:
        raise InputError(
            f"{document.source}: the file names no value function; "
            "add --value with Inf, Sup, LimInf, LimSup, LimInfAvg, LimSupAvg or DSum:p/q"
        )
    return document.automaton()


def _language(path: str) -> Automaton:
    """Where there is acceptance, the weights and the value function play no part."""
    from quaksmt.model.atom import require_language

    document = read_document(path)
    if document.format == "quak":
        sinks.warn_of_dead_ends(document)
    if document.content.rejects:
        return document.content
    if document.value_function is None:
        raise InputError(
            f"{document.source}: the file does not say which words it stands for; add a line "
            '"final: p q", or end a line with "# value function: LimSup"'
        )
    try:
        require_language(document.automaton())
    except InputError as error:
        raise error.at(document.source) from None
    return document.automaton()
