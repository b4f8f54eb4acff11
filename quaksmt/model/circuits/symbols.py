"""The signals that the symbols of an AIGER file name."""

import re
from collections.abc import Collection, Iterable

from quaksmt.model.circuits.signals import BIT, Shape, Signal, SignalTable
from quaksmt.model.errors import quoted

_BIT_OF_BUS = re.compile(r"(?s)(.+)\[([0-9]{1,6})\]")


def table_of_symbols(symbols: Iterable[tuple[str, int]], outputs: Collection[int]) -> SignalTable:
    """A bit for each symbol with its literal, and a bus `x` for the bits `x[0]`, `x[1]`, ….

    Yosys gives one signal several names with spaces between them, and writes `!x` for a latch that holds the
    opposite of x. Of several signals with one name, one of the `outputs` is taken.
    """
    meanings: dict[str, dict[int, None]] = {}
    for symbol, literal in symbols:
        meanings.setdefault(symbol, {})[literal] = None
        for name in symbol.split():
            meanings.setdefault(name.removeprefix("!"), {})[literal ^ name.startswith("!")] = None
    signals, refusals, doubts = dict[str, Signal](), dict[str, str](), dict[str, str]()
    buses: dict[str, dict[int, str]] = {}
    for name, literals in meanings.items():
        chosen = next((literal for literal in literals if literal in outputs), next(iter(literals)))
        signals[name] = Signal((chosen,))
        if len(literals) > 1:
            doubts[name] = (
                f"several signals are called {quoted(name)}, and "
                f"{'the output' if chosen in outputs else 'the first'} is taken; name another by its "
                "position, as in l0"
            )
        if (bit := _BIT_OF_BUS.fullmatch(name)) and " " not in name and bit[1] not in meanings:
            buses.setdefault(bit[1], {})[int(bit[2])] = name
    for name, bits in buses.items():
        if (gap := next((index for index in range(max(bits)) if index not in bits), None)) is not None:
            refusals[name] = (
                f"there is {name}[{max(bits)}] but no {name}[{gap}], so {name} is no number; make it an "
                "output of the design, or add up the bits that you mean"
            )
        if len(indices := range(min(bits), max(bits) + 1)) == len(bits):
            shape = Shape(len(bits), indices=indices, element=BIT)
            signals[name] = Signal([signals[bits[index]].bits[0] for index in indices], shape)
        if doubtful := [bit for bit in bits.values() if bit in doubts]:
            doubts[name] = doubts[doubtful[0]]
    return SignalTable(signals, refusals=refusals, doubts=doubts)
