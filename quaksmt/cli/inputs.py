"""The automata, and the other subjects of questions, that a command line names."""

from argparse import Namespace
from functools import partial, reduce
from os.path import exists
from typing import TYPE_CHECKING, Any, cast

from quaksmt.cli import sinks
from quaksmt.cli.arguments import add_second_value, add_value
from quaksmt.cli.limits import timed
from quaksmt.cli.parser import Parser
from quaksmt.cli.streams import complain
from quaksmt.cli.systems import add_system, read_options, system_in
from quaksmt.formats.flags import quantity_of, under_conditions
from quaksmt.formats.options import ReadOptions, flag_of
from quaksmt.formats.reading import Document, Loaded, read_document, read_expression, read_subject, subject_of
from quaksmt.formats.recognition import Format
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InputError, located
from quaksmt.model.subject import Subject, SubjectType
from quaksmt.model.value_function import LIM_SUP, ValueFunction

if TYPE_CHECKING:
    from quaksmt.formats.reading import Content
    from quaksmt.model.systems.system import System

_FILE = "an automaton, a system (Verilog, AIGER, PRISM, .aut) or an expression; - is standard input"
_IF_UNDECLARED: dict[str, object] = {"second": None, "threshold": None}
_IF_UNDECLARED |= dict.fromkeys(("given", "given_ltl", "assume", "fair", "trace"), ())
"""The values of the arguments that not every command has."""


def add_automaton(parser: Parser) -> None:
    parser.add_argument("first", metavar="A", help=_FILE)
    add_value(parser)
    add_system(parser)


def add_pair(parser: Parser) -> None:
    add_automaton(parser)
    parser.add_argument("second", metavar="B", help="another such input")
    add_second_value(parser)


def add_given(parser: Parser) -> None:
    """Add the flags for assumptions. Each may be repeated, and they must all hold."""
    add = parser.add_argument_group("assumptions, which may repeat").add_repeated
    add("--assume", "COND", "keep the executions of a system in which this holds in every step")
    add("--fair", "COND", "keep those in which this holds infinitely often")
    add("--given", "FILE", "restrict A to the words of this automaton, or the executions of this system")
    add("--given-ltl", "FORMULA", "restrict A to those that satisfy this formula (needs Spot)")


class Inputs:
    """The subjects A and B that the arguments name. Each is read when it is asked for."""

    def __init__(self, arguments: Namespace) -> None:
        for name, default in _IF_UNDECLARED.items():
            vars(arguments).setdefault(name, default)
        require_one_reader(arguments.first, arguments.second, *arguments.given)
        self.arguments, self._options, self._has_measured = arguments, read_options(arguments), False
        self.hand_written: dict[str, Automaton] = {}
        """Those of "A" and "B" that are QuAK text, where a slip of the hand may lead to the sink."""
        self.subjects: tuple[Subject, ...] = ()
        """A and B, once they are read."""
        self.system: System | None = None
        """The system that they mention."""

    # ---- any subject ----

    def first(self) -> Loaded:
        """A, under its assumptions."""
        self._check_flags(first := self._first())
        return first

    def pair(self) -> tuple[Loaded, Loaded]:
        """A under its assumptions, and B."""
        first, second = self._first(), self._subject("B", self.arguments.second, self._second_value)
        self._check_flags(first, second)
        return first, second

    def equal_pair(self) -> tuple[Loaded, Loaded]:
        """A and B, both under --assume and --fair, so that neither has executions that the other lacks."""
        first, second = self.pair()
        return first, self._under_conditions(second, self.system)

    def unmeasured(self) -> Loaded:
        """A, which must be a system, under its assumptions."""
        content = self._content("A", self.arguments.first, None)
        if not isinstance(content, Subject) or content._has_values:
            raise InputError(f"{name_of(self.arguments.first)} is no system; give a model or a circuit")
        self._check_flags(system := self._restricted(content))
        return system

    # ---- files, which need not have a value function ----

    def content(self) -> "Content":
        """What the file A holds, under no assumptions."""
        content = self._content("A", self.arguments.first, self.arguments.value)
        if not isinstance(content, Subject) and not self.arguments.given:
            self._check_flags(content.content)
        return content

    def restricted_content(self) -> "Content":
        """What the file A holds, under its assumptions, and measured if it is a system."""
        content = self.content()
        if isinstance(content, Subject):
            subject = self._restricted(self._measured(content, self.arguments.value))
        else:
            subject = self._restricted(content.automaton() if content.value_function else content.content)
        self._check_flags(subject)
        if isinstance(content, Subject) or subject._mentions_system:
            subject_of(content)  # An automaton that reads a system needs a value function.
            return subject
        return content._replace(content=cast(Any, subject))

    # ---- flat automata ----

    def automaton(self) -> Automaton:
        """A under its assumptions, as a flat automaton."""
        return valued(self.flat(self.restricted_content()))

    def second_document(self) -> Document:
        document = read_document(self.arguments.second, self._second_value)
        document.warn_of_override(document.value_function)
        return self._noted("B", document)

    def flat(self, content: "Content") -> Document:
        """The content as a flat automaton. That of a system's quantity is built by exploring it."""
        if isinstance(content, Document):
            return content
        held = content if isinstance(content, Subject) else content.content
        subject = self._measured(held, self.arguments.value)
        if subject._type is not SubjectType.SYSTEM:
            needed = "a flat automaton" if subject._type is SubjectType.NESTED else "an automaton"
            raise InputError(
                f"{self.arguments.first}: this is {subject._noun}, and here only {needed} will do; "
                f"{subject._way_to_flat}"
            )
        with timed(self.arguments):
            automaton = subject.automaton()
        return Document(automaton, automaton.value_function, Format.QUAK, self.arguments.first)

    # ---- the steps of reading ----

    @property
    def _second_value(self) -> ValueFunction | None:
        function: ValueFunction | None = self.arguments.second_value or self.arguments.value
        return function

    def _first(self) -> Loaded:
        return self._restricted(self._subject("A", self.arguments.first, self.arguments.value))

    def _subject(self, side: str, argument: str, value_function: ValueFunction | None) -> Loaded:
        content = self._content(side, argument, value_function)
        if isinstance(content, Document):
            return valued(content)
        return self._measured(subject_of(content), value_function)

    def _content(self, side: str, argument: str, value_function: ValueFunction | None) -> "Content":
        if ('("' in argument or "('" in argument) and not exists(argument):  # noqa: PTH110
            with timed(self.arguments):
                return read_expression(argument, value_function, self._options)
        content = read_subject(
            argument, value_function, options=self._options, translating=partial(timed, self.arguments)
        )
        return self._noted(side, content) if isinstance(content, Document) else content

    def _noted(self, side: str, document: Document) -> Document:
        if document.is_hand_written:
            sinks.warn_of_dead_ends(document)
            self.hand_written[side] = document.content.with_value_function(document.value_function or LIM_SUP)
        return document

    def _measured(self, subject: Any, value_function: ValueFunction | None) -> Any:
        """The quantity that the flags ask for, if the subject is a system. Any other subject stays."""
        if subject._has_values:
            return subject
        flags, self._has_measured = self.arguments, True
        terms = flags.weight, flags.request, flags.grant
        with timed(flags):
            return quantity_of(subject, value_function, *terms, in_order=flags.in_order)

    def _restricted(self, subject: Loaded) -> Loaded:
        """The subject under all the assumptions that the flags give."""
        languages = [_language(path, self._options) for path in self.arguments.given]
        if languages or self.arguments.given_ltl:
            from quaksmt.problems.building import assuming, restrict

            with timed(self.arguments):
                subject = reduce(assuming, self.arguments.given_ltl, reduce(restrict, languages, subject))
        return self._under_conditions(subject, system_in(subject))

    def _under_conditions(self, subject: Loaded, system: "System | None") -> Loaded:
        """The subject on those executions of the system that meet --assume and --fair."""
        always, often = self.arguments.assume, self.arguments.fair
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

    def _check_flags(self, *subjects: Subject) -> None:
        """Refuse the flags that none of the subjects has had a use for."""
        self.subjects, self.system = subjects, (system := system_in(*subjects))
        unused = list[str]()
        if not self._has_measured:
            unused += "weight", "request", "grant", "in-order"
        if system is None:
            unused += *map(flag_of, self._options.given()), "trace"
        for flag in unused:
            if vars(self.arguments).get(flag.replace("-", "_")) not in (None, False, [], ()):
                way_out = "put it into the expression, or leave it out" if system else "leave it out"
                raise InputError(f"--{flag} is for the file of a system, and here is none; {way_out}")
        if system is not None and system._source.has_probabilities:
            complain(
                "note: probabilities are not weighed; answers are the best and the worst case, never an "
                "expectation"
            )


def require_one_reader(*paths: str | None) -> None:
    if paths.count("-") > 1:
        raise InputError("standard input can be read only once; put one of the two inputs in a file")


def name_of(path: str) -> str:
    """What the output calls the automaton in `path`."""
    return "the input" if path == "-" else path


def valued(document: Document) -> Automaton:
    """The automaton of a document, for a command that needs a value function."""
    if document.value_function is None:
        raise InputError(
            f"{document.source}: the file names no value function; "
            "add --value with Inf, Sup, LimInf, LimSup, LimInfAvg, LimSupAvg or DSum:p/q"
        )
    return document.automaton()


def _language(path: str, options: ReadOptions) -> Loaded:
    """The language or the system in the file of a --given. With acceptance, its weights play no part."""
    from quaksmt.model.atom import require_language

    document = read_subject(path, options=options)
    if isinstance(document, Subject) and not document._has_values:
        return document
    if not isinstance(document, Document):
        raise InputError(f"{path}: this is no language; give a flat automaton, or a system")
    if document.is_hand_written:
        sinks.warn_of_dead_ends(document)
    if document.content.rejects:
        return document.content
    if document.value_function is None:
        raise InputError(
            f"{document.source}: the file does not say which words it stands for; add a line "
            '"final: p q", or end a line with "# value function: LimSup"'
        )
    with located(document.source):
        require_language(document.automaton())
    return document.automaton()
