"""What a name in a question means in a circuit. A variable of a term is a signal's literal."""

import re
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property

from quaksmt.model.circuits.aig import FALSE, TRUE
from quaksmt.model.circuits.signals import Signal, SignalTable
from quaksmt.model.errors import InputError, nearest
from quaksmt.model.systems.operators import Operator
from quaksmt.model.systems.terms import Term, Type, VariableTerm, apply, number

_POSITION = re.compile("([ilobcjf])(0|[1-9][0-9]{0,8})")


class SignalNames:
    def __init__(
        self,
        make_table: Callable[[], SignalTable],
        positions: Mapping[str, Sequence[int]],
        latches: Sequence[int],
        nexts: Sequence[int],
    ) -> None:
        """`positions` has the sections of an AIGER file, for names such as `o0`. The values of the `latches`
        and their `nexts` are for `toggles`."""
        self._make_table, self._positions, self._latches, self._nexts = make_table, positions, latches, nexts

    @cached_property
    def table(self) -> SignalTable:
        return self._make_table()

    def all(self) -> Iterable[str]:
        positions = (f"{section}{at}" for section, own in self._positions.items() for at in range(len(own)))
        return *self.table.signals, *self.table.constants, *self.table.refusals, "toggles", *positions

    def signal(self, name: str) -> Signal | None:
        if (signal := self.table.find(name)) is not None:
            if doubt := self.table.doubts.get(self.table.declared_part(name) or ""):
                warnings.warn(doubt, stacklevel=1)
            return signal
        if position := _POSITION.fullmatch(name):
            literals = self._positions.get(position[1], ())[int(position[2]) :]
            return Signal(literals[:1]) if literals else None
        return None

    def meaning(self, name: str) -> Term | None:
        if (signal := self.signal(name)) is not None:
            if not signal.shape.is_packed:
                raise InputError(
                    f"{name} is not packed, so it is no number; take a part, as in "
                    f"{name}{next(signal.parts())[0]}"
                )
            return _number_term(signal)
        if name == "toggles":
            pairs = zip(map(bit_term, self._latches), map(bit_term, self._nexts), strict=True)
            changes = (apply(Operator.NOT, apply(Operator.EQUAL, *pair)) for pair in pairs)
            return apply(Operator.SUM, number(0), *changes)
        return None

    def indices(self, name: str) -> range | None:
        """The indices of a bus or an array, in ascending order. An array of instances or blocks, as in
        `lane[1].count`, is no signal."""
        found = {*(signal.shape.indices if (signal := self._array(name)) else ())}
        if not found:
            pattern = re.compile(rf"{re.escape(name)}\[(-?[0-9]{{1,9}})\]")
            found = {int(index[1]) for known in self.table.signals if (index := pattern.match(known))}
        return range(min(found), max(found) + 1) if found else None

    def _array(self, name: str) -> Signal | None:
        try:
            return self.table.find(name)
        except InputError:
            return None

    def advice_on(self, name: str) -> str:
        """The way out of a name that means nothing. It may only lack the instances before it."""
        if not self.table.signals and self._positions:
            return (
                "the file names no signal; give a position, as in i0, l0 or o0 for an input, latch or output"
            )
        inner = [known for known in self.table.signals if known.endswith(f".{name}")]
        return nearest(name, self.all()) if not inner else f'did you mean "{min(inner, key=len)}"?'

    def literals(self) -> set[int]:
        return self.table.literals().union(self._latches, self._nexts, *self._positions.values())

    def with_literals(self, new: Mapping[int, int]) -> "SignalNames":
        """The same names for other literals. `new` has one for each of the `literals`."""

        def renewed(literals: Sequence[int]) -> list[int]:
            return [new[literal] for literal in literals]

        positions = {section: renewed(own) for section, own in self._positions.items()}
        return SignalNames(
            lambda: self.table.with_literals(new), positions, renewed(self._latches), renewed(self._nexts)
        )


def bit_term(literal: int) -> Term:
    return VariableTerm(literal, Type.BOOL, (0, 1))


def _number_term(signal: Signal) -> Term:
    bits, shape = signal
    if len(bits) == 1 and not shape.is_signed:
        return bit_term(bits[0])
    factors = [1 << place for place in range(len(bits))]
    if shape.is_signed:
        factors[-1] *= -1
    constant = sum(factor for bit, factor in zip(bits, factors, strict=True) if bit == TRUE)
    summands = [
        apply(Operator.PRODUCT, number(factor), bit_term(bit))
        for bit, factor in zip(bits, factors, strict=True)
        if bit not in (FALSE, TRUE)
    ]
    if constant or not summands:
        summands.append(number(constant))
    return apply(Operator.SUM, *summands)
