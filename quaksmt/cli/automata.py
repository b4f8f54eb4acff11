"""The commands that describe an automaton or write one."""

from fractions import Fraction

from quaksmt.cli.answers import print_json, print_table
from quaksmt.cli.arguments import add_json
from quaksmt.cli.inputs import add_automaton
from quaksmt.cli.parser import Parser
from quaksmt.cli.status import Status
from quaksmt.formats.files import write_atomically
from quaksmt.formats.reading import read_document
from quaksmt.formats.recognition import FORMATS, format_named
from quaksmt.formats.writing import format_for, render
from quaksmt.graph.shape import shape
from quaksmt.model.numbers import spell


def stats(parser: Parser) -> Status:
    add_automaton(parser)
    add_json(parser)
    arguments = parser.parse()
    document = read_document(arguments.first, arguments.value)
    value_function = document.value_function and str(document.value_function)
    record = {"format": document.format, "value_function": value_function, **shape(document.tables)}
    if arguments.json:
        print_json(record)
    else:
        print_table(
            [(key.replace("_", " "), _text(fact)) for key, fact in record.items() if fact is not None]
        )
    return Status.OK


def convert(parser: Parser) -> Status:
    add_automaton(parser)
    _add_output(parser)
    arguments = parser.parse()
    document = read_document(arguments.first, arguments.value)
    text = render(document.tables, document.value_function, format_for(arguments.output, arguments.to))
    write_atomically(arguments.output, text)
    return Status.OK


def _add_output(parser: Parser) -> None:
    parser.add_argument("-o", "--output", default="-", metavar="FILE", help="(default: standard output)")
    _add_format(parser)


def _add_format(parser: Parser) -> None:
    formats = f"{', '.join(FORMATS)} (default: by the suffix of the output; else quak, or hoa for HOA)"
    parser.add_argument("--to", type=format_named, metavar="FORMAT", help=formats)


def _text(fact: object) -> str:
    match fact:
        case bool():
            return "yes" if fact else "no"
        case (Fraction() as low, Fraction() as high):
            return f"{spell(low)} to {spell(high)}"
    return str(fact)
