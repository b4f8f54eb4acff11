"""Writing AIGER: the inputs, the latches and the gates that are needed, numbered in that order."""

from collections.abc import Iterable
from itertools import chain

from quaksmt.model.circuits.design import Design
from quaksmt.model.work import checkpoint


def write(design: Design, *, binary: bool = True) -> bytes:
    circuit = design.circuit
    literals = [*design.outputs, *design.bad, *circuit.constraints]
    liveness = [*chain(*design.justice), *circuit.fairness]
    variables, gates = circuit.aig.cone([*circuit.nexts, *literals, *liveness], [], [])
    inputs = [name for name in dict.fromkeys([*design.inputs, *variables]) if name not in circuit.latches]
    numbers = {old: 2 * index for index, old in enumerate([0, *inputs, *circuit.latches, *gates])}

    def renamed(literal: int) -> int:
        return numbers[literal & ~1] | literal & 1

    counts = [len(numbers) - 1, *map(len, (inputs, circuit.latches, design.outputs, gates))]
    counts += map(len, (design.bad, circuit.constraints, design.justice, circuit.fairness))
    while len(counts) > 5 and not counts[-1]:
        counts.pop()
    pieces = [b"aig " if binary else b"aag ", _line(counts)]
    if not binary:
        pieces += (_line([renamed(name)]) for name in inputs)
    for name, latch in circuit.latches.items():
        fields = [renamed(latch.next)] if binary else [renamed(name), renamed(latch.next)]
        if latch.reset is None:
            fields.append(renamed(name))
        elif latch.reset:
            fields.append(1)
        pieces.append(_line(fields))
    for number in chain(map(renamed, literals), map(len, design.justice), map(renamed, liveness)):
        pieces.append(_line([number]))
    for gate in gates:
        checkpoint()
        right, left = sorted(map(renamed, circuit.aig.operands(gate) or ()))
        own = renamed(gate)
        pieces.append(_packed(own - left) + _packed(left - right) if binary else _line([own, left, right]))
    for (section, position), symbol in design.symbols.items():
        pieces.append(f"{section}{position} {_on_one_line(symbol)}\n".encode(errors="replace"))
    if design.comment:
        pieces.append(f"c\n{design.comment}".encode(errors="replace"))
    return b"".join(pieces)


def _line(numbers: Iterable[int]) -> bytes:
    return " ".join(map(str, numbers)).encode() + b"\n"


def _packed(number: int) -> bytes:
    """A number in groups of seven bits, the lowest first."""
    groups = bytearray()
    while number >= 0x80:
        groups.append(number & 0x7F | 0x80)
        number >>= 7
    return bytes([*groups, number])


def _on_one_line(name: str) -> str:
    return name.replace("\n", " ").rstrip("\r")
