"""The types and constants that slang knows and Yosys's netlist forgets. It runs in the child process."""

import re
from collections.abc import Iterable
from typing import Any

from pyslang import SVInt
from pyslang.ast import ExpressionKind, SymbolKind

from quaksmt.formats.verilog.hierarchy import is_nested_scope
from quaksmt.model.circuits.signals import BIT, Field, Shape, Signal

_ADDRESS_BITS = 32


class DesignDeclarations:
    """Those of a top module's whole hierarchy, by the names that a question uses."""

    def __init__(self, top: Any, packages: Iterable[Any]) -> None:
        self.shapes: dict[str, Shape] = {}
        self.constants: dict[str, Signal] = {}
        self.refusals: dict[str, str] = {}
        self._shapes_of_types: dict[Any, Shape | None] = {}
        self._signals_of_values: dict[tuple[int, int], Signal] = {}
        self._short_names: dict[str, dict[int, tuple[str, Signal]]] = {}
        """For a member of an enumeration, or a package's constant: its values, each with a whole name."""
        self._prefix = top.hierarchicalPath + "."
        waiting = [top, *(member for package in packages for member in package)]
        while waiting:
            symbol = waiting.pop()
            if symbol.kind == SymbolKind.Instance:
                waiting += symbol.body
            elif is_nested_scope(symbol):
                waiting += symbol
            else:
                self._declare(symbol)
        self._add_short_names()

    def _declare(self, symbol: Any) -> None:
        if symbol.kind in (SymbolKind.Net, SymbolKind.Variable):
            if shape := self._shape(symbol.type):
                self.shapes[self._name(symbol)] = shape
        elif symbol.kind == SymbolKind.Parameter and (constant := self._constant(symbol)):
            self.constants[name := self._name(symbol)] = constant
            if "::" in name:
                self._offer(symbol.name, name, constant)
        elif _is_member_of_enumeration(symbol) and (constant := self._constant(symbol.wrapped)):
            self.constants[name := self._name(symbol)] = constant
            self._offer(symbol.name, name, constant)

    def _name(self, symbol: Any) -> str:
        """The path below the top module, without the marks of escaped names."""
        path: str = symbol.hierarchicalPath.removeprefix(self._prefix)
        return re.sub(r"\\(\S+) ", r"\1", path) if "\\" in path else path

    def _offer(self, short: str, whole: str, constant: Signal) -> None:
        self._short_names.setdefault(short, {}).setdefault(constant.value(constant.bits), (whole, constant))

    def _add_short_names(self) -> None:
        """`IDLE` will do for `u_fsm.IDLE` if the top module has no other, and it has only one value."""
        for short, meanings in self._short_names.items():
            if short not in self.constants and short not in self.shapes:
                wholes = [f'"{whole}"' for whole, _ in meanings.values()]
                if len(wholes) == 1:
                    self.constants[short] = next(iter(meanings.values()))[1]
                else:
                    self.refusals[short] = f"{short} has several values; write {' or '.join(wholes[:5])}"

    def _constant(self, symbol: Any) -> Signal | None:
        number, shape = _number(symbol.value), self._shape(symbol.type)
        if number is None or shape is None:
            return None
        if (key := (number, id(shape))) not in self._signals_of_values:
            bits = tuple(number >> place & 1 for place in range(shape.width))
            self._signals_of_values[key] = Signal(bits, shape)
        return self._signals_of_values[key]

    def _shape(self, declared: Any) -> Shape | None:
        """None for a type that has no bits, such as a string."""
        canonical = declared.canonicalType
        if canonical not in self._shapes_of_types:
            self._shapes_of_types[canonical] = self._new_shape(canonical)
        return self._shapes_of_types[canonical]

    def _new_shape(self, type: Any) -> Shape | None:
        width, is_signed, is_packed = type.bitstreamWidth, type.isSigned, type.isIntegral
        if type.isEnum:
            base, values = self._shape(type.baseType), [(x.name, _number(x.value)) for x in type]
            members = tuple((name, value) for name, value in values if value is not None)
            return base and base._replace(members=members)
        if type.isScalar:
            return Shape(is_signed=is_signed)
        if type.isStruct or type.isPackedUnion:
            fields = self._fields(type)
            indices, element = (range(width), BIT) if is_packed else (range(0), None)
            return Shape(width, is_signed, indices, element, fields, is_packed=is_packed) if fields else None
        if not type.hasFixedRange:
            return None
        element = self._shape(type.arrayElementType) if type.isArray else BIT
        left, right = type.fixedRange.left, type.fixedRange.right
        indices = range(right, left + 1) if left >= right else range(right, left - 1, -1)
        return element and Shape(width, is_signed, indices, element, is_packed=is_packed)

    def _fields(self, type: Any) -> tuple[Field, ...]:
        """The first field of a structure is the most significant."""
        fields, offset = list[Field](), 0
        for member in reversed([member for member in type if member.kind == SymbolKind.Field]):
            if (shape := self._shape(member.type)) is None:
                return ()
            fields.append(Field(member.name, offset, shape))
            offset += shape.width if type.isStruct else 0
        return tuple(reversed(fields))


def _is_member_of_enumeration(symbol: Any) -> bool:
    return bool(symbol.kind == SymbolKind.TransparentMember and symbol.wrapped.kind == SymbolKind.EnumValue)


def _number(constant: Any) -> int | None:
    value = constant.value
    return int(value) if isinstance(value, SVInt) and not value.hasUnknown else None


def has_signed_addresses(top: Any) -> bool:
    """Could a negative index select from an unpacked array? Yosys's memories would read it without a sign."""
    found = []

    def inspect(selection: Any) -> None:
        array, index = selection.value.type, selection.selector.type
        if array.isUnpackedArray and array.hasFixedRange:
            is_short = index.isSigned and index.bitWidth < _ADDRESS_BITS
            if is_short or array.fixedRange.lower < 0:
                found.append(selection)

    top.visit(lookup_table={ExpressionKind.ElementSelect: inspect})
    return bool(found)
