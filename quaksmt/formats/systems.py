"""Reading a system in any of its formats."""

import re
from collections.abc import Mapping
from importlib import import_module
from typing import TYPE_CHECKING

from quaksmt.formats.options import ReadOptions, flag_of
from quaksmt.formats.recognition import SYSTEM_FORMATS
from quaksmt.model.errors import InputError
from quaksmt.model.numbers import Number, exact, spell
from quaksmt.model.systems.system import System
from quaksmt.model.valuations import quote

if TYPE_CHECKING:
    from quaksmt.formats.verilog.elaboration import Elaboration

_FORMATS_WITH = {
    "constants": "a PRISM model or Verilog",
    "reset": "AIGER or Verilog",
    "reset_cycles": "AIGER or Verilog",
}
"""Any other option is only for Verilog."""


def read(content: str | bytes, source: str, format: str, options: ReadOptions) -> System:
    """The system in a file of one of `recognition.SYSTEM_FORMATS`, other than Verilog."""
    for name in options.given():
        if name not in SYSTEM_FORMATS[format].options:
            raise InputError(
                f"{source}: only {_FORMATS_WITH.get(name, 'Verilog')} has "
                f"{name if name == 'constants' else f'--{flag_of(name)}'}; give none"
            )
    if isinstance(content, bytes) and format != "aiger":
        raise InputError(f"{source}: this is a binary AIGER file; give no other format for it")
    model = import_module(f"quaksmt.formats.{SYSTEM_FORMATS[format].reader}").read_system(
        content, source, options
    )
    constants = {name: _spelt(value) for name, value in options.constants.items()}
    return System._of(model, _keywords(options, constants), read, content, source, format, options)


def read_verilog(text: str | None, path: str, source: str, options: ReadOptions) -> System:
    """The system of a design in Verilog. `text` is what the file at `path` holds, and None for a folder."""
    from quaksmt.formats.verilog import reader, resets

    elaboration = reader.elaborated(text, path, source, options)
    system = _elaborated(elaboration.text, source, elaboration, options)
    assert system._source.top_module is not None
    resets.warn_of_resets(system._source.top_module.likely_resets, options.reset, source)
    return system


def _elaborated(text: str, source: str, elaboration: "Elaboration", options: ReadOptions) -> System:
    """The system of an elaborated design. A pickle leads here, so it needs neither the files nor Yosys."""
    from quaksmt.formats.aiger.system import after_reset
    from quaksmt.formats.verilog import reader

    model = after_reset(reader.circuit_of(elaboration, source, options), source, options)
    constants = {
        name: value if re.fullmatch("-?(?:0|[1-9][0-9]*)", value) else quote(value)
        for name, value in reader.overrides(options).items()
    }
    return System._of(model, _keywords(options, constants), _elaborated, text, source, elaboration, options)


def _keywords(options: ReadOptions, constants: Mapping[str, str]) -> dict[str, str]:
    """The options as an expression writes them. The values of the `constants` are written already."""
    defines = {name: quote(text) for name, text in options.defines.items()}
    keywords = {}
    for name, value in options.given().items():
        if isinstance(value, Mapping):
            pairs = (constants if name == "constants" else defines).items()
            keywords[name] = "{" + ", ".join(f"{quote(key)}: {text}" for key, text in pairs) + "}"
        elif isinstance(value, tuple):
            keywords[name] = quote(value[0]) if len(value) == 1 else f"[{', '.join(map(quote, value))}]"
        else:
            keywords[name] = quote(value) if isinstance(value, str) else str(value)
    return keywords


def _spelt(value: Number | bool) -> str:
    word = str(value).strip().lower()
    return word if word in ("true", "false") else spell(exact(value))
