"""What the commands that ask a question share: their flags, their limits, and the delivery of the answer."""

from argparse import Namespace
from collections.abc import Callable, Sequence
from typing import TypeVar

from quaksmt.cli.arguments import add_digits, add_json, add_search, search_keywords
from quaksmt.cli.certificates import add_certificate, save_certificate
from quaksmt.cli.inputs import Inputs, add_given
from quaksmt.cli.limits import charged, timed
from quaksmt.cli.parser import Parser
from quaksmt.cli.progress import showing_progress
from quaksmt.cli.streams import complain
from quaksmt.cli.systems import add_trace, save_trace
from quaksmt.model.errors import LimitError
from quaksmt.model.results import Extremum, Verdict

Operands = Callable[[], Sequence[object]]
"""Reads what a question is about."""

_Answer = TypeVar("_Answer", Verdict, Extremum)
_Result = TypeVar("_Result")


def parse_question(
    parser: Parser, *, has_certificate: bool = True, has_trace: bool = True, proves_safety: bool = False
) -> Namespace:
    """Add the flags that follow a question's operands, and parse the command line."""
    for add in add_given, add_json, add_digits, add_search:
        add(parser)
    if has_certificate:
        add_certificate(parser, may_be_aiger=proves_safety)
    if has_trace:
        add_trace(parser)
    return parser.parse()


def call(question: Callable[..., _Result], read: Operands, arguments: Namespace) -> _Result:
    """Read the operands, and call a function of the library with the search's flags and the time left."""
    try:
        with showing_progress(arguments.verbose):
            operands = read()
            with charged(arguments):
                return question(*operands, **search_keywords(arguments))
    except MemoryError:
        raise LimitError("out of memory") from None


def ask(question: Callable[..., _Answer], read: Operands, arguments: Namespace, unknown: _Answer) -> _Answer:
    """Answer a question by `call`. If time or memory runs out, the answer is `unknown`, with that reason."""
    try:
        return call(question, read, arguments)
    except LimitError as error:
        return unknown._replace(reason=str(error))


def deliver(answer: _Answer, inputs: Inputs, as_text: Callable[[_Answer], str]) -> None:
    """Write the certificate and the traces, and print the answer.

    If the time is too short for a long witness, the answer stands without it.
    """
    arguments, unwritten, text = inputs.arguments, list(inputs.arguments.trace), None
    save_certificate(answer, arguments)
    try:
        with timed(arguments):
            text = as_text(answer)
            while unwritten:
                save_trace(unwritten[0], answer.witness, inputs.system)
                del unwritten[0]
    except LimitError as error:
        if text is None:
            text = as_text(answer._replace(witness=None))
            complain(f"the witness is not shown: {error.limit}")
        if unwritten:
            which = "" if unwritten == arguments.trace else f" to {', '.join(unwritten)}"
            complain(f"no trace was written{which}: {error.limit}")
    print(text)
