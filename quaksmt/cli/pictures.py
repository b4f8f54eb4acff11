"""The command that draws."""

import quaksmt as qs
from quaksmt.cli.arguments import add_output_file
from quaksmt.cli.inputs import Inputs, add_automaton, add_given, require_one_reader, valued
from quaksmt.cli.parser import Parser
from quaksmt.cli.status import ExitStatus
from quaksmt.cli.words import add_word, given_word
from quaksmt.formats import dot, graphviz
from quaksmt.formats.files import write_atomically
from quaksmt.formats.reading import Document
from quaksmt.formats.recognition import suffix_of
from quaksmt.graph.lasso import best_run, evaluate
from quaksmt.model.errors import InputError, quoted
from quaksmt.model.growing import Word, letters_in
from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import spell
from quaksmt.model.results import Witness
from quaksmt.model.subject import Subject
from quaksmt.model.value_function import SUP

_FORMATS = ("dot", *graphviz.IMAGE_FORMATS)


def draw(parser: Parser) -> ExitStatus:
    add_automaton(parser)
    add_word(parser)
    add_given(parser)
    add_output_file(parser)
    parser.add_argument("--to", choices=_FORMATS, help="the format (default: by the suffix of FILE, or dot)")
    arguments = parser.parse()
    format = arguments.to or _format_of(arguments.output)
    require_one_reader(arguments.first, arguments.witness)
    inputs = Inputs(arguments)
    content = inputs.restricted_content()
    if isinstance(content, Document):
        text = _picture(content, given_word(arguments, content.content._given.alphabet))
    elif not isinstance(content, Subject):
        caption = [str(content.value_function or "")]
        if word := given_word(arguments, None):
            caption = [f"{caption[0]} gives {spell(qs.evaluate(content.automaton(), word))} to {word}"]
        text = dot.write_nested(content.content, list(filter(None, caption)))
    elif isinstance(execution := given_word(arguments, None), qs.Execution):
        from quaksmt.formats.executions import as_dot
        from quaksmt.model.systems.scope import observed_terms
        from quaksmt.subjects.systems.replays import Replay

        text = as_dot(Replay(observed_terms(content), execution).execution)
    else:
        text = _picture(inputs.flat(content), execution)
    write_atomically(arguments.output, text if format == "dot" else graphviz.image(text, format))
    return ExitStatus.OK


def _format_of(path: str) -> str:
    if (suffix := suffix_of(path)) in ("", "gv"):
        return "dot"
    if suffix not in _FORMATS:
        raise InputError(
            f"{quoted(path)} names no picture format; end it in .{', .'.join(_FORMATS)}, or use --to"
        )
    return suffix


def _picture(document: Document, word: Witness | None) -> str:
    if not isinstance(word, Word | None):
        raise InputError("this is an execution of a system, and A is an automaton; give a word")
    if word is None and document.value_function is None:
        return dot.write(document.content.with_value_function(SUP))  # so that no weight stands for acceptance
    automaton = valued(document)
    if word is None:
        return dot.write(automaton, [str(automaton.value_function)])
    caption = [f"{automaton.value_function} gives {spell(evaluate(automaton, word))} to {word}"]
    lasso = word if isinstance(word, Lasso) else Lasso(word.stem, letters_in(word)[len(word.stem) :])
    automaton = automaton._buchi
    if (run := best_run(automaton, lasso)) is None:
        return dot.write(automaton, caption)
    which = "A best run" if lasso is word else f"A run on {lasso}"
    caption.append(f"{which} starts on the dashed edges, and repeats the solid coloured ones.")
    return dot.write(automaton, caption, dot.DrawnRun(lasso, *run))
