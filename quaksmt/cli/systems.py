"""The flags that make a quantity of a system, and `--trace`."""

from argparse import Namespace
from typing import TYPE_CHECKING

from quaksmt.cli.arguments import count, format_among
from quaksmt.cli.parser import Parser
from quaksmt.cli.streams import complain
from quaksmt.formats.files import STANDARD_STREAM, output_file, write_atomically
from quaksmt.formats.flags import read_constants
from quaksmt.formats.options import ReadOptions, flag_of
from quaksmt.model.results import Witness
from quaksmt.model.subject import Subject

if TYPE_CHECKING:
    from quaksmt.model.systems.system import System


def add_system(parser: Parser) -> None:
    add = parser.add_argument_group("for measuring a system (x[*] stands for every index of x)").add_argument
    add(
        "--weight",
        metavar="TERM",
        help="what a step weighs (default: the only reward structure; in a delay, 1)",
    )
    add("--request", metavar="COND", help="measure the delay from each step in which this holds")
    add("--grant", metavar="COND", help="up to the first step in which this holds")
    add("--in-order", action="store_true", help="the k-th request waits for the k-th grant, as in a queue")
    add_reading(parser)


def add_reading(parser: Parser) -> None:
    """The flags that say how to read a system."""
    group = parser.add_argument_group("for reading a system")
    add, add_repeated = group.add_argument, group.add_repeated
    add_repeated("--const", "N=4,K=2", "the constants that a model leaves open, or parameters of Verilog")
    add_repeated("--reset", "INPUT", "start after a cycle with this input active; '!rst_n' if that is low")
    add("--reset-cycles", type=count, metavar="N", help="how many cycles the reset lasts (default: 1)")
    add("--top", metavar="MODULE", help="the module of a Verilog file, .f list or folder")
    add_repeated("--define", "NAME[=TEXT]", "a macro of Verilog (default: FORMAL and SYNTHESIS)")
    add_repeated("--undefine", "NAME", "leave a macro undefined")
    add("--ignore-properties", action="store_true", help="leave out the source's assume and assert")


def read_options(arguments: Namespace) -> ReadOptions:
    given = {name: getattr(arguments, flag_of(name).replace("-", "_"), None) for name in ReadOptions._fields}
    return ReadOptions.of({**given, "constants": read_constants(given["constants"] or [])})


def add_trace(parser: Parser) -> None:
    formats = "as .csv, a .vcd waveform, a .sv testbench, AIGER's .aiw, or a picture; it may repeat"
    parser.add_repeated("--trace", "FILE", f"write a system's execution {formats}", _trace_file)


def _trace_format(path: str) -> str:
    from quaksmt.formats.traces import TRACE_WRITERS

    return "csv" if path == STANDARD_STREAM else format_among(TRACE_WRITERS, path, "a trace")


def _trace_file(path: str) -> str:
    _trace_format(path)
    return output_file(path)


def save_trace(path: str, witness: Witness | None, system: "System | None") -> None:
    """Write the file that --trace names, or say why there is none."""
    from quaksmt.formats.traces import TRACE_WRITERS
    from quaksmt.model.systems.execution import Execution

    if isinstance(witness, Execution) and system is not None:
        write_atomically(path, TRACE_WRITERS[_trace_format(path)](witness, system))
    else:
        complain("no trace was written: the answer has no execution")


def system_in(*subjects: Subject) -> "System | None":
    """The first system that the subjects mention."""
    if not any(subject._mentions_system for subject in subjects):
        return None
    from quaksmt.model.systems.system import System

    return next(part for subject in subjects for part in subject._all_parts() if isinstance(part, System))
