"""The command that draws."""

from quaksmt.cli.inputs import add_automaton, require_one_reader, valued
from quaksmt.cli.parser import Parser
from quaksmt.cli.status import Status
from quaksmt.cli.words import add_word, given_word
from quaksmt.formats import dot, graphviz
from quaksmt.formats.files import STANDARD_STREAM, write_atomically
from quaksmt.formats.reading import Document, read_document
from quaksmt.graph.lasso import best_run, evaluate
from quaksmt.model.errors import InputError, quoted
from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import spell

_FORMATS = ("dot", *graphviz.IMAGE_FORMATS)
_LAYOUT_SECONDS = 60


def draw(parser: Parser) -> Status:
    add_automaton(parser)
    add_word(parser)
    parser.add_argument("-o", "--output", default=STANDARD_STREAM, metavar="FILE", help="where to write")
    parser.add_argument("--to", choices=_FORMATS, help="the format (default: by the suffix of FILE, or dot)")
    arguments = parser.parse()
    format = arguments.to or _format_of(arguments.output)
    require_one_reader(arguments.first, arguments.witness)
    document = read_document(arguments.first, arguments.value)
    text = _picture(document, given_word(arguments, document.tables.alphabet))
    write_atomically(
        arguments.output, text if format == "dot" else graphviz.image(text, format, _LAYOUT_SECONDS)
    )
    return Status.OK


def _format_of(path: str) -> str:
    _, has_suffix, suffix = path.rpartition("/")[2].lower().removesuffix(".gz").rpartition(".")
    if not has_suffix or suffix == "gv":
        return "dot"
    if suffix not in _FORMATS:
        raise InputError(
            f"{quoted(path)} names no picture format; end it in .{', .'.join(_FORMATS)}, or use --to"
        )
    return suffix


def _picture(document: Document, word: Lasso | None) -> str:
    accepting = dot.buchi_states(document.tables, document.value_function)
    if word is None:
        caption = [str(document.value_function)] if document.value_function else []
        return dot.write(document.tables, caption, accepting=accepting)
    automaton = valued(document)
    caption = [
        f"{automaton.value_function} gives {spell(evaluate(automaton, word))} to {word}",
        "A best run starts on the dashed edges, and repeats the solid coloured ones.",
    ]
    return dot.write(document.tables, caption, dot.Run(word, *best_run(automaton, word)), accepting)
