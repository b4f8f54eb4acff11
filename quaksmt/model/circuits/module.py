"""What a Verilog source says beside its gates and its names."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple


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
    compiler_arguments: Sequence[str]
    """The macros, include folders and files with which a simulator compiles it."""
