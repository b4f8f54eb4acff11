"""The commands that describe an automaton, or write it in another form."""

import os
import warnings
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

import quaksmt as qs
from quaksmt.cli.answers import print_json, print_table
from quaksmt.cli.arguments import add_json, add_output_file, add_second_value, add_timeout, seconds
from quaksmt.cli.inputs import Inputs, add_automaton, add_given, valued
from quaksmt.cli.limits import timed
from quaksmt.cli.parser import Parser
from quaksmt.cli.progress import showing_progress
from quaksmt.cli.status import ExitStatus
from quaksmt.cli.systems import system_in
from quaksmt.engines.options import Options
from quaksmt.formats.files import output_file, write_atomically, write_together
from quaksmt.formats.reading import Document
from quaksmt.formats.recognition import Format, format_named
from quaksmt.formats.verilog.errors import AmbiguousTopError
from quaksmt.formats.writing import for_format, format_for, needs_new_letters
from quaksmt.model.errors import InputError
from quaksmt.model.numbers import spell
from quaksmt.model.subject import Subject
from quaksmt.subjects.registry import kind_of

if TYPE_CHECKING:
    from quaksmt.formats.nested import NestedDocument

_SECONDS_TO_COUNT = 30
_SECONDS_TO_COUNT_VERILOG = 1
"""A real design has too many states, and its user is waiting for its ports."""


def stats(parser: Parser) -> ExitStatus:
    add_automaton(parser)
    add_json(parser)
    parser.add_argument(
        "--timeout",
        type=seconds,
        metavar="S",
        help=f"for counting states (default: {_SECONDS_TO_COUNT}; for Verilog, {_SECONDS_TO_COUNT_VERILOG})",
    )
    arguments = parser.parse()
    try:
        record = _facts(Inputs(arguments))
    except AmbiguousTopError as error:
        record = {"format": "verilog", "possible_tops": list(error.tops), "other_modules": list(error.others)}
    if arguments.json:
        print_json(record)
    else:
        print_table(
            [(key.replace("_", " "), _text(fact)) for key, fact in record.items() if fact is not None]
        )
    return ExitStatus.OK


def _facts(inputs: Inputs) -> dict[str, object]:
    content, record, timeout = inputs.content(), dict[str, object](), float(_SECONDS_TO_COUNT)
    if not isinstance(content, Subject):
        record = {
            "format": content.format,
            "value_function": content.value_function and str(content.value_function),
        }
        content = content.content
    elif (system := system_in(content)) and system._source.top_module is not None:
        timeout = _SECONDS_TO_COUNT_VERILOG
    if inputs.arguments.timeout is not None:
        timeout = inputs.arguments.timeout
    with showing_progress(verbose=False):
        return record | kind_of(content).facts(content, Options.of(timeout=timeout))


def convert(parser: Parser) -> ExitStatus:
    add_automaton(parser)
    parser.add_argument(
        "second", nargs="?", metavar="B", help="another, to convert with A so that inclusions are kept"
    )
    add_second_value(parser)
    add_output(parser, keeps_values=True)
    parser.add_argument("--second-output", metavar="FILE", help="where to write B")
    add_given(parser)
    add_timeout(parser)
    arguments = parser.parse()
    if (arguments.second is None) != (arguments.second_output is None):
        parser.error("B and --second-output go together")
    format = format_for(arguments.output, arguments.to)
    if arguments.second is None:
        document = write_document(Inputs(arguments), arguments.output, format)
        if isinstance(document, Document) and needs_new_letters(document.content, format):
            warnings.warn(
                "the new letters suit this file alone; to compare it with another, "
                "convert both at once: convert A B -o FILE --second-output FILE",
                stacklevel=1,
            )
    elif format != format_for(arguments.second_output, arguments.to):
        raise InputError("the two outputs would have different formats; give them one suffix, or use --to")
    else:
        inputs = Inputs(arguments)
        automata = inputs.automaton(), valued(inputs.second_document())
        with timed(arguments):
            write_parts(for_format(automata, format), (arguments.output, arguments.second_output), format)
    return ExitStatus.OK


def write_document(inputs: Inputs, path: str, format: str | None) -> "Document | NestedDocument":
    """Write the automaton A under its assumptions, and return it."""
    content = inputs.restricted_content()
    document = inputs.flat(content) if isinstance(content, Subject) else content
    with timed(inputs.arguments):
        write_atomically(path, document.text(format))
    return document


def closure(parser: Parser) -> ExitStatus:
    add_automaton(parser)
    add_output(parser)
    arguments = parser.parse()
    qs.dump(qs.safety_closure(Inputs(arguments).automaton()), arguments.output, arguments.to)
    return ExitStatus.OK


def decompose(parser: Parser) -> ExitStatus:
    add_automaton(parser)
    parser.add_argument(
        "closure", type=output_file, metavar="CLOSURE", help="the file for the safety closure"
    )
    parser.add_argument("live", type=output_file, metavar="LIVE", help="the file for the live part")
    _add_format(parser)
    add_timeout(parser)
    arguments = parser.parse()
    automaton = Inputs(arguments).automaton()
    with timed(arguments):
        write_parts(
            qs.decompose(automaton, timeout=arguments.timeout),
            (arguments.closure, arguments.live),
            arguments.to,
        )
    return ExitStatus.OK


def write_parts(parts: Sequence[qs.Automaton], paths: Sequence[str], format: str | None = None) -> None:
    """Write each part to its own file, or none if one of them cannot be written."""
    if len(set(map(os.path.realpath, paths))) < len(paths):
        raise InputError("both automata would go to the same place; give two files")
    texts = [qs.dumps(part, format_for(path, format)) for part, path in zip(parts, paths, strict=True)]
    write_together(zip(paths, texts, strict=True))


def add_output(parser: Parser, *, keeps_values: bool = False) -> None:
    """Add -o and --to. A command that `keeps_values` only changes its input's form, so it may replace it."""
    add_output_file(parser, may_replace_input=keeps_values)
    _add_format(parser)


def _add_format(parser: Parser) -> None:
    formats = f"{', '.join(Format)} (default: by the suffix of the output; else quak, or hoa for HOA)"
    parser.add_argument("--to", type=format_named, metavar="FORMAT", help=formats)


def _text(fact: object) -> str:
    match fact:
        case bool():
            return "yes" if fact else "no"
        case (Fraction() as low, Fraction() as high):
            return f"{spell(low)} to {spell(high)}"
        case list([{}, *_]):
            return ", ".join(f"{gap['letter']} from {gap['state']}" for gap in fact)
        case list():
            return ", ".join(fact) or "none"
        case dict():
            return _text([f"{name}={value}" for name, value in fact.items()])
    return str(fact)
