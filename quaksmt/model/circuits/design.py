"""All that an AIGER file says."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from quaksmt.model.circuits.circuit import Circuit


class Design(NamedTuple):
    """Everything is in the file's order. The literals are those of `circuit.aig`, not the file's."""

    circuit: Circuit
    """The latches, the constraints and the fairness literals."""
    inputs: tuple[int, ...] = ()
    """When writing, any other input that is needed comes after these."""
    outputs: tuple[int, ...] = ()
    bad: tuple[int, ...] = ()
    justice: tuple[tuple[int, ...], ...] = ()
    symbols: Mapping[tuple[str, int], str] = MappingProxyType({})
    """By section and position, as ("i", 0) for the first input. The sections are i, l, o, b, c, j and f."""
    comment: str = ""
