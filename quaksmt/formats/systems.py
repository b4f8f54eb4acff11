"""Reading a system in any of its formats."""

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING

from quaksmt.formats.options import ReadOptions, flag_of
from quaksmt.model.errors import InputError
from quaksmt.model.numbers import Number, exact, spell
from quaksmt.model.systems.system import System
from quaksmt.model.systems.transition_system import TransitionSystem
from quaksmt.model.valuations import quote

if TYPE_CHECKING:
    from quaksmt.formats.verilog.elaboration import Elaboration
    from quaksmt.model.systems.forms.gates import GateSystem

_FORMATS_WITH = {
    "constants": "a PRISM model or Verilog",
    "reset": "AIGER or Verilog",
    "reset_cycles": "AIGER or Verilog",
}
"""Any other option is only for Verilog."""
_OPTIONS_OF = {"prism": ["constants"], "aiger": ["reset", "reset_cycles"]}


def read(content: str | bytes, source: str, format: str, options: ReadOptions) -> System:
    """`format` is one of `recognition.SYSTEM_FORMATS`, other than Verilog."""
    for name in options.given():
        if name not in _OPTIONS_OF.get(format, ()):
            raise InputError(
                f"{source}: only {_FORMATS_WITH.get(name, 'Verilog')} has "
                f"{name if name == 'constants' else f'--{flag_of(name)}'}; give none"
            )
    model = _source(content, source, format, options)
    constants = {name: _spelt(value) for name, value in options.constants.items()}
    return System.of(model, _keywords(options, constants), read, content, source, format, options)


def read_verilog(text: str | None, path: str, source: str, options: ReadOptions) -> System:
    """`text` is what the file at `path` holds, and None for a folder."""
    from quaksmt.formats.verilog import reader, resets

    elaboration = reader.elaborated(text, path, source, options)
    system = _elaborated(elaboration.text, source, elaboration, options)
    assert system.source.top_module is not None
    resets.warn_of_resets(system.source.top_module.likely_resets, options.reset, source)
    return system


def _elaborated(text: str, source: str, elaboration: "Elaboration", options: ReadOptions) -> System:
    """A pickle leads here, so it needs neither the files nor Yosys."""
    from quaksmt.formats.verilog import reader

    model = _after_reset(reader.circuit_of(elaboration, source, options), source, options)
    constants = {
        name: value if re.fullmatch("-?(?:0|[1-9][0-9]*)", value) else quote(value)
        for name, value in reader.overrides(options).items()
    }
    return System.of(model, _keywords(options, constants), _elaborated, text, source, elaboration, options)


def _after_reset(circuit: "GateSystem", source: str, options: ReadOptions) -> "GateSystem":
    if not options.reset and options.reset_cycles:
        raise InputError(f"{source}: cycles of reset need an input that resets; name it with --reset")
    try:
        return circuit.after_reset(options.reset, options.reset_cycles or 1) if options.reset else circuit
    except InputError as error:
        raise error.at(source) from None


def _source(content: str | bytes, source: str, format: str, options: ReadOptions) -> TransitionSystem:
    if format == "aiger":
        from quaksmt.formats import aiger
        from quaksmt.model.systems.forms.gates import GateSystem

        data = content.lstrip().encode() if isinstance(content, str) else content
        return _after_reset(GateSystem(aiger.read(data, source), data), source, options)
    if isinstance(content, bytes):
        raise InputError(f"{source}: this is a binary AIGER file; give no other format for it")
    if format == "aut":
        from quaksmt.formats import aldebaran

        return aldebaran.read(content, source)
    from quaksmt.formats import prism

    return prism.read(content, source, options.constants)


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
