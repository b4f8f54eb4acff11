"""Reading a system in any of its formats."""

from collections.abc import Mapping

from quaksmt.model.errors import InputError
from quaksmt.model.numbers import Number, exact, spell
from quaksmt.model.systems.system import System
from quaksmt.model.systems.transition_system import TransitionSystem

Constants = Mapping[str, Number | bool]


def read(content: str | bytes, source: str, format: str, constants: Constants) -> System:
    """`format` is one of `recognition.SYSTEM_FORMATS`."""
    model = _source(content, source, format, constants)
    spelt = {name: _spelt(value) for name, value in constants.items()}
    return System.of(model, spelt, read, content, source, format, dict(constants))


def _source(content: str | bytes, source: str, format: str, constants: Constants) -> TransitionSystem:
    if constants and format != "prism":
        raise InputError(f"{source}: only a PRISM model has constants; give none")
    if format == "aiger":
        from quaksmt.formats import aiger
        from quaksmt.model.systems.forms.gates import GateSystem

        data = content.lstrip().encode() if isinstance(content, str) else content
        return GateSystem(aiger.read(data, source), data)
    if isinstance(content, bytes):
        raise InputError(f"{source}: this is a binary AIGER file; give no other format for it")
    if format == "aut":
        from quaksmt.formats import aldebaran

        return aldebaran.read(content, source)
    from quaksmt.formats import prism

    return prism.read(content, source, constants)


def _spelt(value: Number | bool) -> str:
    word = str(value).strip().lower()
    return word if word in ("true", "false") else spell(exact(value))
