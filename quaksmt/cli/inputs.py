"""The automata that a command line names."""

from argparse import Namespace

from quaksmt.cli.arguments import add_second_value, add_value
from quaksmt.cli.parser import Parser
from quaksmt.formats.reading import Document, read_document
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InputError

_FILE = "a file in QuAK's text format, .ba or HOA, or - for standard input"


def add_automaton(parser: Parser) -> None:
    parser.add_argument("first", metavar="A", help=_FILE)
    add_value(parser)


def add_pair(parser: Parser) -> None:
    add_automaton(parser)
    parser.add_argument("second", metavar="B", help="another such file")
    add_second_value(parser)


def load_automaton(arguments: Namespace) -> Automaton:
    return valued(read_document(arguments.first, arguments.value))


def load_pair(arguments: Namespace) -> tuple[Automaton, Automaton]:
    require_one_reader(arguments.first, arguments.second)
    first = load_automaton(arguments)
    return first, valued(read_document(arguments.second, arguments.second_value or arguments.value))


def require_one_reader(*paths: str) -> None:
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
