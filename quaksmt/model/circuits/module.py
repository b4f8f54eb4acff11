"""What a Verilog source says beside its gates and its names."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from quaksmt.model.circuits.signals import BIT, SignalTable


class Clock(NamedTuple):
    name: str
    rises: bool
    """Is its rising edge the active one?"""


class TopModule(NamedTuple):
    """The top module of a design."""

    name: str
    parameters: Mapping[str, str]
    """Those that can be set, with their values."""
    overrides: Mapping[str, str]
    """The expressions that some of them were set to."""
    ports: Mapping[str, str]
    """The direction of each: input, output or inout."""
    clock: Clock | None
    unknowns: Mapping[int, str]
    """The inputs of the circuit that stand for an `x` or an undriven wire, each with a signal that it
    reaches."""
    likely_resets: Sequence[str]
    """The inputs that look like resets, each after a `!` if it seems to be active low."""
    places: Mapping[str, str]
    """Where each assertion stands, by its name."""
    unsupported: Mapping[str, str]
    """For an assertion that is not among the circuit's bad states, why not."""
    assumptions: Sequence[str]
    """The label of each, or else its file and line."""
    compiler_arguments: Sequence[str]
    """The macros, include folders and files with which a simulator compiles it."""

    def facts(self, table: SignalTable, latches: Iterable[str]) -> dict[str, object]:
        """What `stats` lists. `latches` has the names of the bits of its registers."""

        def declared(name: str) -> str:
            shape = table.signals[name].shape if name in table.signals else BIT
            return name + shape.declared_range if shape.element else name

        registers = dict.fromkeys(filter(None, map(table.declared_part, latches)))
        return {
            "top": self.name,
            "parameters": dict(self.parameters),
            "inputs": [declared(name) for name, way in self.ports.items() if way == "input"],
            "outputs": [declared(name) for name, way in self.ports.items() if way != "input"],
            "registers": list(map(declared, registers)),
            "clock": self.clock and self.clock.name,
            "edge": self.clock and ("rising" if self.clock.rises else "falling"),
            "likely_resets": list(self.likely_resets),
            "assumptions": list(self.assumptions),
            "properties": list(self.places),
            "unsupported": list(self.unsupported) or None,
        }
