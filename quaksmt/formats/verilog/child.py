"""The child process: slang elaborates the sources, and Yosys makes a netlist of words from them."""

import ctypes
import pickle
import re
import signal
import sys
from functools import partial
from pathlib import Path
from typing import Any

from pyslang.ast import SymbolKind

from quaksmt.formats.verilog.declarations import DesignDeclarations, has_signed_addresses
from quaksmt.formats.verilog.elaboration import (
    ANSWER,
    Check,
    Elaboration,
    Line,
    Request,
)
from quaksmt.formats.verilog.hierarchy import Hierarchy
from quaksmt.formats.verilog.parsing import SourceParser
from quaksmt.formats.verilog.preprocessed import Preprocessed
from quaksmt.formats.verilog.synthesis import synthesise
from quaksmt.model.errors import InputError, UnsupportedError

_SET_PARENT_DEATH_SIGNAL = 1
_SET_NEW_HANDLER = "_ZSt15set_new_handlerPFvvE"
_END_OUT_OF_MEMORY = ctypes.CFUNCTYPE(None)(partial(signal.raise_signal, signal.SIGKILL))
"""It ends the process as Linux does when memory is short, which the parent understands."""


def main() -> None:
    if sys.platform == "linux":
        # A parent that is killed cannot end its child.
        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)
        # While a `bad_alloc` unwinds, Yosys may fail an assertion that hides the cause.
        ctypes.CDLL("libstdc++.so.6")[_SET_NEW_HANDLER](_END_OUT_OF_MEMORY)
    request: Request = pickle.load(sys.stdin.buffer)
    try:
        answer: Elaboration | InputError = _elaborated(request)
    except InputError as error:
        answer = error
    Path(request.folder, ANSWER).write_bytes(pickle.dumps(answer))


def _elaborated(request: Request) -> Elaboration:
    sources = request.sources
    defines = {"FORMAL": "1", "SYNTHESIS": "1", **sources.defines, **request.defines}
    defines = {name: value for name, value in defines.items() if name not in request.undefines}
    parser = SourceParser(sources, defines, request.text)
    hierarchy = Hierarchy(request.source, sources, parser)
    top = hierarchy.elaborated(request.top or hierarchy.only_top(), request.parameters)
    included = [path for unit in hierarchy.units.values() for path in parser.included(unit)]
    units = [Preprocessed(unit, hierarchy.chosen) for unit in hierarchy.units.values()]
    checks = _checks(units, parser, request)
    texts = [
        unit.text(without={x for x in unit.checks if (y := checks.get(Line(at, x))) is None or y.complaint})
        for at, unit in enumerate(units)
    ]
    keeps_memories = not has_signed_addresses(top)
    synthesise(texts, top.name, request.parameters, Path(request.folder), keeps_memories=keeps_memories)
    declarations = DesignDeclarations(top, hierarchy.compilation.getPackages())
    return Elaboration(
        top=top.name,
        text="\n".join(texts),
        shapes=declarations.shapes,
        constants=declarations.constants,
        refusals=declarations.refusals,
        parameters={x.name: _value_of(x) for x in top.body.parameters if not x.isLocalParam},
        checks=checks,
        files=[path for paths in reversed(hierarchy.units) for path in paths],
        included=included,
        include_folders=parser.include_folders,
        defines=defines,
    )


def _checks(units: list[Preprocessed], parser: SourceParser, request: Request) -> dict[Line, Check]:
    """The assertions and assumptions that count. A complaint about anything else is an error."""
    for (unit, index), complaint in request.complaints.items():
        if index not in units[unit].checks:
            raise UnsupportedError(
                f"{parser.place(units[unit].locations[index])}: Yosys cannot synthesise this: {complaint}; "
                "rewrite it, or hide it behind `ifndef SYNTHESIS"
            )
    return {
        Line(at, index): Check(
            kind,
            syntax.label.name.valueText if syntax.label else "",
            parser.place(unit.locations[index]),
            _reworded(request.complaints.get(Line(at, index))),
        )
        for at, unit in enumerate(units)
        for index, (kind, syntax) in unit.checks.items()
        if kind != "cover" and not request.ignore_properties
    }


def _reworded(complaint: str | None) -> str | None:
    """All names are declared in the source, so one that Yosys misses is among those that we left out."""
    if complaint and re.match("use of undeclared identifier|no member named", complaint):
        return "it uses a named property, sequence or clocking block"
    return complaint


def _value_of(parameter: Any) -> str:
    if parameter.kind == SymbolKind.TypeParameter:
        return str(parameter.targetType.type)
    value = parameter.value.value
    return str(parameter.value) if getattr(value, "hasUnknown", True) else str(int(value))
