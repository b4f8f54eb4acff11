"""An AIGER file as a transition system."""

from quaksmt.formats.aiger.reader import read
from quaksmt.formats.options import ReadOptions
from quaksmt.model.errors import InputError
from quaksmt.model.systems.forms.gates import GateSystem


def read_system(content: str | bytes, source: str, options: ReadOptions) -> GateSystem:
    data = content.lstrip().encode() if isinstance(content, str) else content
    return after_reset(GateSystem(read(data, source), data), source, options)


def after_reset(circuit: GateSystem, source: str, options: ReadOptions) -> GateSystem:
    """The circuit from the end of the reset on, if the `options` name one."""
    if not options.reset and options.reset_cycles:
        raise InputError(f"{source}: cycles of reset need an input that resets; name it with --reset")
    try:
        return circuit.after_reset(options.reset, options.reset_cycles or 1) if options.reset else circuit
    except InputError as error:
        raise error.at(source) from None
