"""The checker's own reader of AIGER 1.9, binary or ASCII. A latch may be reset to any literal.

It raises ValueError for what is malformed. Its time and memory are linear in the file.
"""

import re
from collections.abc import Callable, Sequence
from graphlib import CycleError, TopologicalSorter
from io import BytesIO
from itertools import chain
from typing import NamedTuple

MAX_VARIABLES = 5_000_000
MAX_UNUSED_INPUTS = 100_000
"""An input that nothing reads takes no room in a binary file, so a few bytes could declare millions."""


class AigerCircuit(NamedTuple):
    """Variable 0 is false. The inputs follow, then the latches, and then the gates, each after its operands.
    A literal is twice its variable, plus 1 if it is negated."""

    inputs: int
    latches: Sequence[tuple[int, int]]
    """The next value and the reset of each. A latch that is reset to itself may start with either value."""
    gates: Sequence[tuple[int, int]]
    constraints: Sequence[int]
    bad: Sequence[int]
    symbols: dict[int, str]
    """The names of inputs and latches, by variable."""
    comment: str = ""
    body: bytes = b""
    """The file up to its symbols."""

    @property
    def first_latch(self) -> int:
        return 1 + self.inputs

    @property
    def first_gate(self) -> int:
        return self.first_latch + len(self.latches)


def read_aiger(data: bytes, pause: Callable[[], object] = lambda: None) -> AigerCircuit:
    """Read the part of a file that bears on safety. Its outputs are its bad states if it has no property.
    `pause` may raise an exception to end a long check."""
    file = BytesIO(data)
    if (kind := file.read(4)) not in (b"aig ", b"aag "):
        raise ValueError('it does not start with "aig" or "aag"')
    header = [*_numbers(file, 5, 9), 0, 0, 0, 0]
    size, inputs, latch_count, outputs, gate_count, bad, constraints, justice, fairness = header[:9]
    if size > MAX_VARIABLES:
        raise ValueError(f"it has more than {MAX_VARIABLES:,} variables")
    if inputs + latch_count + gate_count > size or 2 * sum(header[2:]) > len(data):
        raise ValueError("its header promises more than it holds")
    if inputs > len(data) + MAX_UNUSED_INPUTS:
        raise ValueError(f"it has more than {MAX_UNUSED_INPUTS:,} inputs that nothing reads")

    if kind == b"aig ":
        defined = list(range(2, 2 * inputs + 2, 2))
        rows = [[2 * (inputs + 1 + at), *_numbers(file, 1, 2), 0] for at in range(latch_count)]
    else:
        defined = _column(file, inputs)
        rows = [[*_numbers(file, 2, 3), 0] for _ in range(latch_count)]
    defined += [row[0] for row in rows]
    output_literals, bad_literals, constraint_literals = (
        _column(file, n) for n in (outputs, bad, constraints)
    )
    _column(file, sum(_column(file, justice)) + fairness)
    gates = _binary_gates(file, len(defined) + 1, gate_count) if kind == b"aig " else _gates(file, gate_count)

    pause()
    places = {literal: 2 * at for at, literal in enumerate(chain([0], defined, gates))}
    if len(places) != 1 + inputs + latch_count + gate_count or any(x & 1 or x > 2 * size for x in places):
        raise ValueError("a variable is defined twice, or by a literal that is odd or too large")

    def renumbered(literal: int) -> int:
        if literal & ~1 not in places:
            raise ValueError(f"the literal {literal} is never defined")
        return places[literal & ~1] | literal & 1

    body = data[: file.tell()]
    return AigerCircuit(
        inputs,
        [(renumbered(row[1]), renumbered(row[2])) for row in rows],
        [(renumbered(left), renumbered(right)) for left, right in gates.values()],
        list(map(renumbered, constraint_literals)),
        list(map(renumbered, bad_literals if bad or justice else output_literals)),
        _symbols(file, inputs, latch_count),
        file.read().decode(errors="replace"),
        body,
    )


def _numbers(file: BytesIO, least: int, most: int) -> list[int]:
    start, line = file.tell(), file.readline(200)
    words = line.split()
    if not least <= len(words) <= most or not all(map(bytes.isdigit, words)) or len(line) == 200:
        raise ValueError(f"the line at byte {start} is not the numbers that belong there")
    return list(map(int, words))


def _column(file: BytesIO, count: int) -> list[int]:
    return [_numbers(file, 1, 1)[0] for _ in range(count)]


def _gates(file: BytesIO, count: int) -> dict[int, tuple[int, int]]:
    """The gates of an ASCII file, sorted so that each comes after its operands."""
    gates = {own: (left, right) for own, left, right in (_numbers(file, 3, 3) for _ in range(count))}
    operands = {own: (left & ~1, right & ~1) for own, (left, right) in gates.items()}
    try:
        return {own: gates[own] for own in TopologicalSorter(operands).static_order() if own in gates}
    except CycleError:
        raise ValueError("a gate depends on itself") from None


def _binary_gates(file: BytesIO, first: int, count: int) -> dict[int, tuple[int, int]]:
    gates = {}
    for own in range(2 * first, 2 * (first + count), 2):
        left = own - _difference(file)
        right = left - _difference(file)
        if left == own or right < 0:
            raise ValueError(f"an operand of the gate {own} does not come before it")
        gates[own] = left, right
    return gates


def _difference(file: BytesIO) -> int:
    """A number in groups of seven bits, the lowest first."""
    number = 0
    for shift in range(0, 35, 7):
        if not (byte := file.read(1)):
            break
        number |= (byte[0] & 0x7F) << shift
        if byte[0] < 0x80:
            return number
    raise ValueError(f"the gates are damaged or cut short at byte {file.tell()}")


def _symbols(file: BytesIO, inputs: int, latches: int) -> dict[int, str]:
    """Read up to the line that starts the comment."""
    symbols = {}
    for line in file:
        if symbol := re.fullmatch(rb"(?s)([ilobcjf])([0-9]{1,9}) (.*)", line.rstrip(b"\r\n")):
            if symbol[1] in b"il":
                first, count = (1, inputs) if symbol[1] == b"i" else (1 + inputs, latches)
                if int(symbol[2]) >= count:
                    raise ValueError("a symbol names an input or a latch that it does not have")
                symbols[first + int(symbol[2])] = symbol[3].rstrip().decode(errors="replace")
        elif line.startswith(b"c"):
            break
        elif line.strip():
            raise ValueError(f"the line before byte {file.tell()} is neither a symbol nor a comment")
    return symbols
