"""Yosys's netlist of words, as its JSON has it."""

import json
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from quaksmt.model.circuits.signals import BIT, Shape, bit_names

Bit = int | str
"""The number of one bit of a wire, or one of the constants "0", "1", "x" and "z"."""
MAY_MATCH_NOTHING = "may_match_nothing"
"""An attribute of the multiplexers of a case that yields `x` if no item matches."""


class Cell(NamedTuple):
    name: str
    kind: str
    ports: Mapping[str, list[Bit]]
    parameters: Mapping[str, str]
    attributes: Mapping[str, str]

    @property
    def is_of_process(self) -> bool:
        """Is it a multiplexer or a comparison that an `if` or a `case` has become?"""
        return self.name.startswith("$procmux")

    def number(self, parameter: str) -> int:
        return int(self.parameters.get(parameter) or "0", 2)

    @property
    def output(self) -> Sequence[Bit]:
        port = "DATA" if self.kind == "$memrd_v2" else "Q" if "Q" in self.ports else "Y"
        return self.ports.get(port, ())

    @property
    def memory(self) -> str:
        return self.parameters["MEMID"].removeprefix("\\")


class Memory(NamedTuple):
    width: int
    addresses: range


class WordNetlist:
    def __init__(self, text: str, shapes: Mapping[str, Shape]) -> None:
        """`shapes` has the declared types, as far as they are known."""
        module = next(x for x in json.loads(text)["modules"].values() if "top" in x["attributes"])
        self._nets: dict[str, Any] = module["netnames"]
        self.ports: dict[str, str] = {name: port["direction"] for name, port in module["ports"].items()}
        self.wires: dict[str, Sequence[Bit]] = {
            name: net["bits"] for name, net in self._nets.items() if not net["hide_name"] and net["bits"]
        }
        """Those with names from the source."""
        self.cells = [
            Cell(name, x["type"], x["connections"], x["parameters"], x["attributes"])
            for name, x in module["cells"].items()
        ]
        self.memories = {
            name: Memory(x["width"], range(x["start_offset"], x["start_offset"] + x["size"]))
            for name, x in module.get("memories", {}).items()
        }
        self._shapes = shapes

    def shape(self, name: str) -> Shape:
        """The declared type of a wire or a memory, or else a plain one."""
        if memory := self.memories.get(name):
            word = Shape.vector(memory.width)
            width = len(memory.addresses) * word.width
            plain = Shape(width, indices=memory.addresses, element=word, is_packed=False)
        else:
            plain = Shape.vector(len(self.wires[name])) if len(self.wires[name]) > 1 else BIT
        declared = self._shapes.get(name, plain)
        return declared if declared.width == plain.width else plain

    def initial_values(self) -> dict[Bit, bool]:
        values = {}
        for net in self._nets.values():
            for bit, value in zip(net["bits"], net["attributes"].get("init", "")[::-1], strict=False):
                if value in "01":
                    values[bit] = value == "1"
        return values

    def wires_marked(self, attribute: str) -> Iterator[str]:
        return (name for name in self.wires if attribute in self._nets[name]["attributes"])

    def wire_of(self, bit: Bit) -> str | None:
        return self._homes[bit][0] if bit in self._homes else None

    def name_of(self, bit: Bit) -> str | None:
        if bit not in self._homes:
            return None
        wire, place = self._homes[bit]
        if wire not in self._bit_names:
            self._bit_names[wire] = bit_names(wire, self.shape(wire))
        return self._bit_names[wire][place]

    def wire_reached_from(self, bits: Sequence[Bit]) -> str | None:
        """The nearest wire with a name that these bits drive."""
        waiting, seen = list(bits), set[str]()
        for bit in waiting:
            if wire := self.wire_of(bit):
                return wire
            for cell in self._readers.get(bit, ()):
                if cell.kind == "$memwr_v2":
                    return cell.memory
                if cell.name not in seen:
                    seen.add(cell.name)
                    waiting += cell.output
        return None

    @cached_property
    def _homes(self) -> dict[Bit, tuple[str, int]]:
        """The wire of each bit and its place there. A port comes before any other name."""
        names = sorted(self.wires, key=lambda name: name in self.ports)
        return {bit: (name, place) for name in names for place, bit in enumerate(self.wires[name])}

    @cached_property
    def _bit_names(self) -> dict[str, list[str]]:
        return {}

    @cached_property
    def _readers(self) -> dict[Bit, list[Cell]]:
        readers: dict[Bit, list[Cell]] = {}
        for cell in self.cells:
            for bit in set().union(*cell.ports.values()).difference(cell.output, "01xz"):
                readers.setdefault(bit, []).append(cell)
        return readers
