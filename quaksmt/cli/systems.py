"""The flags that make a quantity of a system, and `--trace`."""

from argparse import Namespace
from collections.abc import Callable
from typing import TYPE_CHECKING

from quaksmt.cli.parser import Parser
from quaksmt.cli.streams import complain
from quaksmt.formats.files import output_file, write_atomically
from quaksmt.model.errors import InputError, quoted
from quaksmt.model.results import Witness
from quaksmt.model.subject import Subject

if TYPE_CHECKING:
    from quaksmt.model.systems.execution import Execution

_TRACES = ("csv", "vcd", "aiw", "dot", "svg", "png", "pdf")
_LAYOUT_SECONDS = 60


def add_system(parser: Parser) -> None:
    add = parser.add_argument_group("for a system in PRISM's language, AIGER or Aldebaran").add_argument
    add(
        "--weight",
        metavar="TERM",
        help="what a step weighs (default: the only reward structure; in a delay, 1)",
    )
    add("--request", metavar="COND", help="measure the delay from each step in which this holds")
    add("--grant", metavar="COND", help="up to the first in which this does")
    add(
        "--const",
        action="append",
        default=[],
        metavar="N=4,K=2",
        help="the constants that the model leaves open",
    )


def add_trace(parser: Parser) -> None:
    formats = "as .csv, as .vcd for a waveform viewer, as AIGER's .aiw, or as a picture"
    parser.add_argument(
        "--trace", type=_trace_file, metavar="FILE", help=f"write a system's execution {formats}"
    )


def _suffix(path: str) -> str:
    return "csv" if path == "-" else path.lower().removesuffix(".gz").rpartition(".")[2]


def _trace_file(path: str) -> str:
    if _suffix(path) not in _TRACES:
        raise InputError(f"{quoted(path)} names no format of a trace; end it in .{', .'.join(_TRACES)}")
    return output_file(path)


def save_trace(witness: Witness | None, arguments: Namespace) -> None:
    if (path := getattr(arguments, "trace", None)) is None:
        return
    from quaksmt.model.systems.execution import Execution

    if isinstance(witness, Execution):
        write_atomically(path, rendered(witness, _suffix(path)))
    else:
        complain("no trace was written: the answer has no execution")


def rendered(execution: "Execution", format: str) -> str | bytes:
    from quaksmt.formats import executions, graphviz, waveforms

    writers: dict[str, Callable[[Execution], str]]
    writers = {
        "csv": executions.as_csv,
        "vcd": waveforms.as_vcd,
        "aiw": waveforms.as_aiger_witness,
        "dot": executions.as_dot,
    }
    if format in writers:
        return writers[format](execution)
    return graphviz.image(executions.as_dot(execution), format, _LAYOUT_SECONDS)


def note_probabilities(*subjects: Subject) -> None:
    from quaksmt.model.systems.system import System

    if any(
        isinstance(part, System) and part.source.has_probabilities
        for subject in subjects
        for part in subject._all_parts()
    ):
        complain(
            "note: probabilities are not weighed; answers are the best and the worst case, never an "
            "expectation"
        )
