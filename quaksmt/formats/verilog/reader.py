"""From the sources of a design, and the options of reading, to a system."""

import re
from hashlib import sha256

from quaksmt.formats.files import refuse_if_output
from quaksmt.formats.options import ReadOptions
from quaksmt.formats.verilog.elaboration import Elaboration, Request, elaborate
from quaksmt.formats.verilog.sequential import SequentialCircuit
from quaksmt.formats.verilog.sources import Sources, is_list, sources_at
from quaksmt.model.errors import InputError, quoted
from quaksmt.model.systems.forms.gates import GateSystem


def elaborated(text: str | None, path: str, source: str, options: ReadOptions) -> Elaboration:
    """Elaborate the folder or list at `path`, or else the `text` of one file."""
    is_alone = text is not None and not is_list(path)
    request = Request(
        Sources(files=[path]) if is_alone else sources_at(path),
        source,
        text if is_alone else None,
        options.top,
        overrides(options),
        options.defines,
        options.undefines,
        options.ignore_properties,
    )
    elaboration = elaborate(request)
    for file in *elaboration.files, *elaboration.included:
        refuse_if_output(file)
    return elaboration


def circuit_of(elaboration: Elaboration, source: str, options: ReadOptions) -> GateSystem:
    try:
        circuit = SequentialCircuit(elaboration, overrides(options))
    except InputError as error:
        raise error.at(source) from None
    contents = sha256(f"{elaboration.text}\0{elaboration.netlist}".encode(errors="replace")).digest()
    return GateSystem(circuit.design, contents, circuit.signals, circuit.module)


def overrides(options: ReadOptions) -> dict[str, str]:
    """The constants as expressions of Verilog."""
    expressions = {}
    for name, value in options.constants.items():
        text = str(value).strip()
        if not re.fullmatch(r"[^\s=]+", str(name)) or not text or re.search("[\n\r\0]", text):
            raise InputError(f"{quoted(f'{name}={text}')} sets no parameter; write it like N=4, on one line")
        expressions[name] = {"true": "1", "false": "0"}.get(text.lower(), text)
    return expressions
