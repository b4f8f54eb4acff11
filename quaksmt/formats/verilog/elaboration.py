"""Having a design elaborated in a child process, so that limits hold and a crash is only an error."""

import json
import pickle
import re
import sys
from collections.abc import Collection, Mapping, Sequence
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from quaksmt.formats import processes
from quaksmt.formats.verilog.sources import Sources
from quaksmt.model.circuits.signals import Shape, Signal
from quaksmt.model.errors import InputError, LimitError, UnsupportedError, quoted

ANSWER, NETLIST, COMPLAINTS = "answer.pickle", "netlist.json", "complaints.json"
"""The files that the child leaves in its folder."""
_START = (
    "import os, sys; sys.path[:] = sys.argv[1:]; "
    "from quaksmt.formats.verilog.child import main; main(); os._exit(0)"
)
"""Freeing a large design would take as long as making it."""
_ADVICE_ON_FLAGS = re.compile(r" \([^()]*'--[\w-]+'\)")
"""Our user cannot give Yosys's flags."""


class Line(NamedTuple):
    """A line of the text that Yosys gets."""

    unit: int
    position: int
    """From 0."""

    @staticmethod
    def at(place: str) -> "Line | None":
        """The line that a place of Yosys's means."""
        found = re.search(r"([0-9]+)\.sv:([0-9]+)[0-9.:-]*$", place)
        return Line(int(found[1]), int(found[2]) - 1) if found else None


class Request(NamedTuple):
    sources: Sources
    source: str
    """What messages call it."""
    text: str | None
    """That of a single file."""
    top: str
    parameters: Mapping[str, str]
    defines: Mapping[str, str]
    undefines: Collection[str]
    ignore_properties: bool
    folder: str = ""
    complaints: Mapping[Line, str] = {}
    """What Yosys said in earlier attempts."""


class Check(NamedTuple):
    """An `assert` or `assume` of the source."""

    kind: str
    label: str
    place: str
    complaint: str | None
    """Why Yosys cannot take it, if so."""


class Elaboration(NamedTuple):
    top: str
    text: str
    """The sources, after preprocessing."""
    shapes: Mapping[str, Shape]
    constants: Mapping[str, Signal]
    refusals: Mapping[str, str]
    """The short names of constants that are ambiguous, as a `SignalTable` has them."""
    parameters: Mapping[str, str]
    """Those of the top module that can be set, with their values."""
    checks: Mapping[Line, Check]
    files: Sequence[str]
    """Those that a simulator must compile."""
    included: Sequence[str]
    include_folders: Sequence[str]
    defines: Mapping[str, str]
    netlist: str = ""
    """In Yosys's JSON."""


def elaborate(request: Request) -> Elaboration:
    """Yosys ends its process at a complaint. The next attempt then leaves out the assertions that it
    complained of, or finds the place of the error in the source."""
    if not (find_spec("pyosys") and find_spec("pyslang")):
        raise UnsupportedError(
            f"{request.source}: Verilog needs Yosys and slang, which are not installed; run pip install "
            'pyosys pyslang, or pip install ".[verilog]" in a clone of quaksmt'
        )
    while True:
        with TemporaryDirectory(prefix="quaksmt-") as folder:
            message = pickle.dumps(request._replace(folder=folder))
            finished = processes.run([sys.executable, "-c", _START, *sys.path], message)
            if finished.status == 0:
                return _answer(Path(folder))
            if finished.ran_out_of_memory:
                raise LimitError("out of memory", "Yosys: elaborating the design")
            complaints = {**_complaints(Path(folder, COMPLAINTS)), **request.complaints}
        if complaints == request.complaints:
            raise UnsupportedError(
                f"{request.source}: Yosys failed on this design ({quoted(finished.complaint, 300)}); try "
                "its modules one by one with --top, to find the part that it cannot take"
            )
        request = request._replace(complaints=complaints)


def _answer(folder: Path) -> Elaboration:
    answer: Elaboration | InputError = pickle.loads((folder / ANSWER).read_bytes())
    if isinstance(answer, InputError):
        raise answer
    # The name of the folder would make two readings of one design differ.
    netlist = (folder / NETLIST).read_text(encoding="utf-8", errors="replace")
    return answer._replace(netlist=netlist.replace(folder.name, ""))


def _complaints(path: Path) -> dict[Line, str]:
    try:
        diagnostics = json.loads(path.read_text(encoding="utf-8", errors="replace"))
    except (OSError, ValueError):
        return {}
    errors = (x for x in diagnostics if x["severity"] in ("error", "fatal"))
    messages = ((Line.at(x.get("location", "")), _ADVICE_ON_FLAGS.sub("", x["message"])) for x in errors)
    return {line: message for line, message in messages if line}
