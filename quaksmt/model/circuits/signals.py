"""The named signals of a circuit, with the types that their source declares."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from quaksmt.model.circuits.aig import Aig
from quaksmt.model.errors import InputError, nearest, quoted

_SELECTOR = re.compile(r"\[(?P<left>-?[0-9]{1,10})(?::(?P<right>-?[0-9]{1,10}))?\]|\.(?P<field>[^.\[]+)")


class Field(NamedTuple):
    name: str
    offset: int
    """The place of its least significant bit."""
    shape: "Shape"


class Shape(NamedTuple):
    """The type of a signal: a bit, an array or a structure. A vector is an array of bits."""

    width: int = 1
    is_signed: bool = False
    indices: range = range(0)
    """Those of an array, from its least significant element, which is declared on the right."""
    element: "Shape | None" = None
    fields: tuple[Field, ...] = ()
    members: tuple[tuple[str, int], ...] = ()
    """The names and values of an enumeration."""
    is_packed: bool = True
    """Are its bits one number? Those of a memory are not."""

    @staticmethod
    def vector(width: int) -> "Shape":
        return Shape(width, indices=range(width), element=BIT)

    @property
    def declared_range(self) -> str:
        return f"[{self.indices[-1]}:{self.indices[0]}]"


BIT = Shape()


class Signal(NamedTuple):
    bits: Sequence[int]
    """Literals, with the least significant first."""
    shape: Shape = BIT

    def value(self, bits: Sequence[int]) -> int:
        """The number that these values of its bits stand for."""
        unsigned = sum(bit << place for place, bit in enumerate(bits))
        return unsigned - (1 << len(bits)) if self.shape.is_signed and bits[-1] else unsigned

    def parts(self) -> Iterator[tuple[str, "Signal"]]:
        """The fields, or else the elements, each with what selects it, as in `.len` or `[3]`."""
        if self.shape.fields:
            for field in self.shape.fields:
                yield f".{field.name}", self._part(field.offset, field.shape)
        elif element := self.shape.element:
            for place, index in enumerate(self.shape.indices):
                yield f"[{index}]", self._part(place * element.width, element)

    def field(self, name: str, whole: str) -> "Signal":
        """One field of a structure. `whole` is what an error calls this signal."""
        for field in self.shape.fields:
            if field.name == name:
                return self._part(field.offset, field.shape)
        names = [field.name for field in self.shape.fields]
        way_out = nearest(name, names) if names else "it is no structure"
        raise InputError(f"{whole} has no field {quoted(name)}; {way_out}")

    def elements(self, left: int, right: int | None, whole: str) -> "Signal":
        """The element `[left]`, or the slice `[left:right]`, which has no sign."""
        shape, element = self.shape, self.shape.element
        if element is None:
            raise InputError(f"{whole} is no array and has no range; leave out the index")
        ends = left, left if right is None else right
        if stray := [index for index in ends if index not in shape.indices]:
            raise InputError(
                f"{whole} has no index {stray[0]}; keep within its range, {shape.declared_range}"
            )
        highest, lowest = map(shape.indices.index, ends)
        if highest < lowest:
            raise InputError(f"{whole} has the range {shape.declared_range}; write {whole}[{right}:{left}]")
        if right is None:
            return self._part(lowest * element.width, element)
        indices = shape.indices[lowest : highest + 1]
        sliced = Shape(len(indices) * element.width, False, indices, element, is_packed=shape.is_packed)
        return self._part(lowest * element.width, sliced)

    def _part(self, offset: int, shape: Shape) -> "Signal":
        return Signal(self.bits[offset : offset + shape.width], shape)


class SignalTable(NamedTuple):
    """All that a question may name in a circuit."""

    signals: Mapping[str, Signal]
    """Ports, registers and wires. Dots in a name separate the levels of the hierarchy."""
    constants: Mapping[str, Signal] = MappingProxyType({})
    """Parameters and members of enumerations. Their bits are the literals false and true."""
    refusals: Mapping[str, str] = MappingProxyType({})
    """For a name that has no value in a step, the cause and the way out."""
    doubts: Mapping[str, str] = MappingProxyType({})
    """For a name that could mean several signals, a warning that says which is taken."""

    def find(self, name: str) -> Signal | None:
        """The signal or constant with this name, which may end in indices, slices and fields.

        >>> table = SignalTable({"u.x": Signal((2, 4, 6), Shape.vector(3))})
        >>> table.find("u.x[2:1]").bits, table.find("u.y")
        ((4, 6), None)
        """
        declared = self.declared_part(name)
        if declared is None:
            return None
        if declared in self.refusals and (declared == name or declared not in self.signals):
            raise InputError(self.refusals[declared])
        signal, at = self.signals.get(declared) or self.constants[declared], len(declared)
        while selector := _SELECTOR.match(name, at):
            if selector["field"]:
                signal = signal.field(selector["field"], name[:at])
            else:
                right = None if selector["right"] is None else int(selector["right"])
                signal = signal.elements(int(selector["left"]), right, name[:at])
            at = selector.end()
        return signal if at == len(name) else None

    def declared_part(self, name: str) -> str | None:
        """The longest start of a name that is in the table, and is followed only by selectors."""
        ends = [*(found.start() for found in re.finditer(r"[.\[]", name)), len(name)]
        for start in (name[:end] for end in reversed(ends)):
            if start in self.signals or start in self.constants or start in self.refusals:
                return start
        return None

    def literals(self) -> set[int]:
        return set().union(*(signal.bits for signal in self.signals.values()))

    def independent_of(self, variables: Collection[int], aig: Aig) -> dict[str, Signal]:
        """The signals whose values within a step do not read any of these variables."""
        old = list(self.literals()) if variables else []
        new = aig.substituted(old, {variable: aig.variable() for variable in variables})
        changed = {before for before, after in zip(old, new, strict=True) if before != after}
        return {name: signal for name, signal in self.signals.items() if changed.isdisjoint(signal.bits)}

    def with_literals(self, new: Mapping[int, int]) -> "SignalTable":
        """The same names for other literals. `new` has one for each of the `literals`."""
        signals = {
            name: Signal(tuple(map(new.__getitem__, bits)), shape)
            for name, (bits, shape) in self.signals.items()
        }
        return self._replace(signals=signals)


def bit_names(name: str, shape: Shape) -> list[str]:
    """What the source calls each bit of a signal, from the least significant.

    >>> bit_names("x", Shape.vector(2))
    ['x[0]', 'x[1]']
    """
    if shape.fields:
        names = [name] * shape.width
        for field, offset, inner in reversed(shape.fields):
            names[offset : offset + inner.width] = bit_names(f"{name}.{field}", inner)
        return names
    if shape.element is None:
        return [name]
    selectors = bit_names("", shape.element)
    return [f"{name}[{index}]{selector}" for index in shape.indices for selector in selectors]
