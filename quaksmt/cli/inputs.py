"""The automata, and the other subjects of questions, that a command line names."""

from argparse import Namespace
from functools import partial, reduce
from os.path import exists
from typing import TYPE_CHECKING, Any

from quaksmt.cli import sinks
from quaksmt.cli.arguments import add_second_value, add_value
from quaksmt.cli.limits import timed
from quaksmt.cli.parser import Parser
from quaksmt.cli.streams import complain
from quaksmt.cli.systems import add_system, read_options, system_in
from quaksmt.formats.flags import quantity_of, under_conditions
from quaksmt.formats.options import ReadOptions, flag_of
from quaksmt.formats.reading import Document, Loaded, read_document, read_expression, read_subject, whole
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InputError
from quaksmt.model.subject import Subject, SubjectType
from quaksmt.model.value_function import LIM_SUP, ValueFunction

if TYPE_CHECKING:
    from quaksmt.formats.reading import Content
    from quaksmt.model.systems.system import System

_FILE = "a file with an automaton, a system or an expression; an expression; or - for standard input"


def add_automaton(parser: Parser) -> None:
    parser.add_argument("first", metavar="A", help=_FILE)
    add_value(parser)
    add_system(parser)


def add_pair(parser: Parser) -> None:
    add_automaton(parser)
    parser.add_argument("second", metavar="B", help="another such file")
    add_second_value(parser)


def add_given(parser: Parser) -> None:
    """Add the flags for assumptions. Each may be repeated, and they must all hold."""
    group = parser.add_argument_group("assumptions, which may repeat")
    for flag, metavar, help in (
        ("--assume", "COND", "keep the executions of a system in which this holds in every step"),
        ("--fair", "COND", "or infinitely often"),
        ("--given", "FILE", "restrict A to the words of this automaton, or the executions of this system"),
        ("--given-ltl", "FORMULA", "or of this formula (needs Spot)"),
    ):
        group.add_argument(flag, action="append", default=[], metavar=metavar, help=help)


class Inputs:
    """What the arguments name, read when it is asked for."""

    def __init__(self, arguments: Namespace) -> None:
        self.arguments = arguments
        self.listed: dict[str, Automaton] = {}
        """Those of "A" and "B" that are QuAK text, as their files have them."""
        self.system: System | None = None
        """The system that the subjects mention, once they are read."""
        self._options, self._has_measured = read_options(arguments), False
        require_one_reader(*(getattr(arguments, name, None) for name in ("first", "second")), *self._given)

    def first(self) -> Loaded:
        """An automaton, or any other subject, under its assumptions."""
        return self._checked(self._first())[0]

    def pair(self) -> tuple[Loaded, Loaded]:
        first, second = self._checked(
            self._first(), self._subject("B", self.arguments.second, self._second_value)
        )
        return first, second

    def equal_pair(self) -> tuple[Loaded, Loaded]:
        """`pair`, with --assume and --fair on both sides, so that neither has executions the other lacks."""
        first, second = self.pair()
        return first, self._under_conditions(second, self.system)

    def unmeasured(self) -> Loaded:
        """A system as such, under its assumptions."""
        content = self._content("A", self.arguments.first, None)
        if not isinstance(content, Subject) or content._has_values:
            raise InputError(f"{name_of(self.arguments.first)} is no system; give a model or a circuit")
        return self._checked(self.restricted(content))[0]

    def _first(self) -> Loaded:
        return self.restricted(self._subject("A", self.arguments.first, self.arguments.value))

    def _checked(self, *subjects: Loaded) -> tuple[Loaded, ...]:
        """Refuse the flags that nothing has had a use for."""
        self.system = system_in(*subjects)
        is_of_system = self.system is not None
        unused = [] if self._has_measured else ["weight", "request", "grant"]
        if not self._has_measured and getattr(self.arguments, "in_order", False):
            raise InputError("--in-order is for a delay of a system; give one with --request and --grant")
        for flag in unused + ([] if is_of_system else [*map(flag_of, self._options.given()), "trace"]):
            if getattr(self.arguments, flag.replace("-", "_"), None) not in (None, []):
                way_out = "put it into the expression, or leave it out" if is_of_system else "leave it out"
                raise InputError(f"--{flag} is for the file of a system, and here is none; {way_out}")
        if self.system is not None and self.system.source.has_probabilities:
            complain(
                "note: probabilities are not weighed; answers are the best and the worst case, never an "
                "expectation"
            )
        return subjects

    def automaton(self) -> Automaton:
        """`first`, for a command that takes only flat automata."""
        return valued(self.flat(self.restricted_content()))

    def automata(self) -> tuple[Automaton, Automaton]:
        return self.automaton(), valued(self.second_document())

    def document(self) -> Document:
        return self.flat(self.content())

    def content(self) -> "Content":
        """What A holds, which need have no value function yet, and is under no assumptions."""
        content = self._content("A", self.arguments.first, self.arguments.value)
        if isinstance(content, tuple) and not self._given:
            self._checked(content.content)
        return content

    def restricted_content(self) -> "Content":
        """Likewise, but under its assumptions, and measured if it is a system."""
        content = self.content()
        if not isinstance(content, tuple):
            return self._checked(self.restricted(self._measured(content, self.arguments.value)))[0]
        function = content.value_function
        subject: Any = self.restricted(content.automaton() if function else content.content)
        if subject._mentions_system:
            whole(content)
            return self._checked(subject)[0]
        self._checked(subject)
        return content._replace(content=subject)

    def flat(self, content: "Content") -> Document:
        """Of a quantity of a system, its automaton."""
        if isinstance(content, Document):
            return content
        subject: Any = (
            content.content if isinstance(content, tuple) else self._measured(content, self.arguments.value)
        )
        if subject._type is not SubjectType.SYSTEM:
            needed = "a flat automaton" if subject._type is SubjectType.NESTED else "an automaton"
            raise InputError(
                f"{self.arguments.first}: this is {subject._noun}, and here only {needed} will do; "
                f"{subject._way_to_flat}"
            )
        with timed(self.arguments):
            automaton = subject.automaton()
        return Document(automaton, automaton.value_function, "quak", self.arguments.first)

    def second_document(self) -> Document:
        return self._noted("B", read_document(self.arguments.second, self._second_value))

    def restricted(self, subject: Loaded) -> Loaded:
        languages = [_language(path, self._options) for path in self._given]
        if languages or getattr(self.arguments, "given_ltl", []):
            from quaksmt.problems.building import assuming, restrict

            with timed(self.arguments):
                subject = reduce(assuming, self.arguments.given_ltl, reduce(restrict, languages, subject))
        return self._under_conditions(subject, system_in(subject))

    def _under_conditions(self, subject: Loaded, system: "System | None") -> Loaded:
        """The subject on those executions of the system that meet --assume and --fair."""
        always, often = (getattr(self.arguments, flag, []) for flag in ("assume", "fair"))
        if not (always or often):
            return subject
        if system is None:
            raise InputError(
                f"--{'assume' if always else 'fair'} is for a system, and A mentions none; restrict an "
                "automaton with --given or --given-ltl"
            )
        from quaksmt.problems.building import restrict

        with timed(self.arguments):
            language: Any = under_conditions(system._without_assumptions(), always, often)
            return restrict(subject, language)

    @property
    def _given(self) -> list[str]:
        return getattr(self.arguments, "given", [])

    @property
    def _second_value(self) -> ValueFunction | None:
        function: ValueFunction | None = self.arguments.second_value or self.arguments.value
        return function

    def _content(self, side: str, argument: str, value_function: ValueFunction | None) -> "Content":
        if '("' in argument and not exists(argument):  # noqa: PTH110
            with timed(self.arguments):
                return read_expression(argument, value_function, self._options)
        content = read_subject(
            argument, value_function, options=self._options, translating=partial(timed, self.arguments)
        )
        return self._noted(side, content) if isinstance(content, Document) else content

    def _subject(self, side: str, argument: str, value_function: ValueFunction | None) -> Loaded:
        content = self._content(side, argument, value_function)
        return (
            valued(content)
            if isinstance(content, Document)
            else self._measured(whole(content), value_function)
        )

    def _measured(self, subject: Any, value_function: ValueFunction | None) -> Loaded:
        if subject._has_values:
            return subject
        arguments, self._has_measured = self.arguments, True
        with timed(arguments):
            return quantity_of(
                subject,
                value_function,
                arguments.weight,
                arguments.request,
                arguments.grant,
                in_order=arguments.in_order,
            )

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


def _language(path: str, options: ReadOptions) -> Loaded:
    """Where there is acceptance, the weights and the value function play no part."""
    from quaksmt.model.atom import require_language

    document = read_subject(path, options=options)
    if isinstance(document, Subject) and not document._has_values:
        return document
    if not isinstance(document, Document):
        raise InputError(f"{path}: this is no language; give a flat automaton, or a system")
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
