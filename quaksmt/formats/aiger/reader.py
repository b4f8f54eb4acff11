"""Reading AIGER. The sections are read as numbers first, since any of them may mention a later gate."""

import re
from typing import NamedTuple

from quaksmt.formats.aiger.scanner import Scanner
from quaksmt.model.circuits.aig import FALSE, Aig
from quaksmt.model.circuits.circuit import Circuit, Latch
from quaksmt.model.circuits.design import Design
from quaksmt.model.errors import quoted
from quaksmt.model.work import checkpoint, with_checkpoints

MAX_INPUTS = 10_000_000
"""The most inputs. Those of a binary file take no room in it, so its size does not bound them."""

_SECTIONS = {
    "i": "input",
    "l": "latch",
    "o": "output",
    "b": "bad state",
    "c": "constraint",
    "j": "justice property",
    "f": "fairness literal",
}


class _Header(NamedTuple):
    variables: int
    inputs: int
    latches: int
    outputs: int
    gates: int
    bad: int = 0
    constraints: int = 0
    justice: int = 0
    fairness: int = 0


class _LiteralAt(NamedTuple):
    """A literal of the file, and the line that has it."""

    literal: int
    line: int


def is_aiger(start: bytes) -> bool:
    """Does a file with these first bytes have AIGER's header?"""
    return re.match(rb"a[ai]g[ \t]+\d+[ \t]+\d", start) is not None


def read(data: bytes, source: str = "<text>") -> Design:
    """Read the design in a binary or ASCII file. An error names `source` and the line or byte.

    >>> toggle = read(b"aag 1 0 1 1 0\\n2 3\\n2\\nl0 phase\\n")
    >>> toggle.circuit.latches, toggle.outputs, toggle.symbols
    ({2: Latch(next=3, reset=False)}, (2,), {('l', 0): 'phase'})
    """
    return _Reader(data, source).design()


class _Reader:
    def __init__(self, data: bytes, source: str) -> None:
        self._scanner, self._aig = Scanner(data, source), Aig()
        if data[:4].rstrip() not in (b"aig", b"aag"):
            raise self._scanner.error('an AIGER file starts with "aig" or "aag"; check that this is one', 1)
        self._is_binary = data.startswith(b"aig")
        self._header = self._read_header()
        self._built = {0: FALSE}
        """The graph's literal for each variable of the file."""
        self._gates: dict[int, tuple[_LiteralAt, _LiteralAt]] = {}
        """The operands of the gates of an ASCII file, which may come in any order."""

    def design(self) -> Design:
        header = self._header
        inputs = self._inputs(header.inputs)
        latches = list(map(self._latch, range(header.latches)))
        outputs = self._read_literals("output", header.outputs)
        bad = self._read_literals("bad state", header.bad)
        constraints = self._read_literals("constraint", header.constraints)
        sizes = [self._number(f"the size of justice property {index}") for index in range(header.justice)]
        justice = [
            self._read_literals(f"justice property {index}, literal", size)
            for index, size in enumerate(sizes)
        ]
        fairness = self._read_literals("fairness literal", header.fairness)
        if self._is_binary:
            self._read_binary_gates()
        else:
            self._read_ascii_gates()
        circuit = Circuit(
            self._aig,
            {variable: Latch(self._literal(following), reset) for variable, following, reset in latches},
            self._literals(constraints),
            self._literals(fairness),
        )
        properties = self._literals(outputs), self._literals(bad), tuple(map(self._literals, justice))
        return Design(circuit, inputs, *properties, *self._read_symbols())

    def _read_header(self) -> _Header:
        scanner = self._scanner
        header = _Header(
            *scanner.numbers("the header", '"aig M I L O A", then perhaps B C J F', range(5, 10), 1)
        )
        defined = header.inputs + header.latches + header.gates
        entries = sum(header[1:]) - (header.inputs if self._is_binary else 0)
        if 2 * entries > scanner.remaining:
            raise scanner.error(
                f"the header promises {header.gates} gates and {entries - header.gates} other entries, but "
                f"only {scanner.remaining} bytes follow; the file is cut short or damaged, so write it again"
            )
        if header.inputs > MAX_INPUTS:
            raise scanner.error(
                f"{header.inputs} inputs are over the limit of {MAX_INPUTS}; remove unused ones"
            )
        if header.variables < defined or (self._is_binary and header.variables > defined):
            raise scanner.error(
                f"the header has {header.variables} variables, but {defined} inputs, latches and gates; "
                f"its first number should be {defined}"
            )
        return header

    def _number(self, what: str) -> int:
        return self._scanner.numbers(what, "one number", range(1, 2))[0]

    def _checked_literal(self, literal: int) -> _LiteralAt:
        if literal // 2 > self._header.variables:
            raise self._scanner.error(
                f"the literal {literal} is beyond the header's {self._header.variables} variables; fix either"
            )
        return _LiteralAt(literal, self._scanner.line)

    def _read_literals(self, what: str, count: int) -> list[_LiteralAt]:
        return [self._checked_literal(self._number(f"{what} {index}")) for index in range(count)]

    def _new_variable(self, literal: int) -> int:
        """The file's variable for a `literal` that is being defined."""
        variable = self._checked_literal(literal).literal // 2
        if literal & 1 or not literal:
            raise self._scanner.error(f"the literal {literal} cannot be defined; use an even one from 2 up")
        if variable in self._built or variable in self._gates:
            raise self._scanner.error(f"the literal {literal} is defined twice; give each its own number")
        return variable

    def _define(self, literal: int) -> int:
        checkpoint()
        self._built[self._new_variable(literal)] = variable = self._aig.variable()
        return variable

    def _inputs(self, count: int) -> tuple[int, ...]:
        if not self._is_binary:
            return tuple(self._define(self._number(f"input {index}")) for index in range(count))
        # A binary file does not list them, so there is nothing to check.
        inputs = tuple(self._aig.variable() for _ in with_checkpoints(range(count)))
        self._built.update(enumerate(inputs, 1))
        return inputs

    def _latch(self, index: int) -> tuple[int, _LiteralAt, bool | None]:
        what, shape = f"latch {index}", "its next value and perhaps its reset"
        if self._is_binary:
            numbers = [2 * len(self._built), *self._scanner.numbers(what, shape, range(1, 3))]
        else:
            numbers = self._scanner.numbers(what, f"its literal, {shape}", range(2, 4))
        literal, following, reset, *_ = *numbers, 0
        if reset not in (0, 1, literal):
            raise self._scanner.error(
                f"{what} has the reset {reset}, a function of another signal, which AIGER 1.9 does not "
                f"allow; write 0, 1, or {literal} for any value, and state the rest as a constraint"
            )
        return (
            self._define(literal),
            self._checked_literal(following),
            None if reset == literal else bool(reset),
        )

    def _read_binary_gates(self) -> None:
        built, packed = self._built, self._scanner.packed
        for index in range(self._header.gates):
            checkpoint()
            literal = 2 * len(built)
            left = literal - packed(index)
            right = left - packed(index)
            if left == literal or right < 0:
                raise self._scanner.error(
                    f"gate {index} has an operand that does not come before it; the file is damaged, perhaps "
                    "by a conversion of line ends, so write or fetch it again"
                )
            built[literal // 2] = self._aig.both(built[left // 2] ^ left & 1, built[right // 2] ^ right & 1)

    def _read_ascii_gates(self) -> None:
        for index in range(self._header.gates):
            literal, left, right = self._scanner.numbers(f"gate {index}", "three literals", range(3, 4))
            self._gates[self._new_variable(literal)] = (
                self._checked_literal(left),
                self._checked_literal(right),
            )
        for variable in self._gates:
            if variable not in self._built:
                self._build(variable)

    def _build(self, root: int) -> None:
        """Build a gate, after the gates that it depends on."""
        path = {root: None}
        while path:
            checkpoint()
            operands = self._gates[variable := next(reversed(path))]
            for literal, line in operands:
                if literal // 2 in path:
                    problem = f"the gate {2 * variable} depends on itself; put a latch into the cycle"
                    raise self._scanner.error(problem, line)
                if literal // 2 in self._gates and literal // 2 not in self._built:
                    path[literal // 2] = None
                    break
            else:
                self._built[path.popitem()[0]] = self._aig.both(*map(self._literal, operands))

    def _literal(self, use: _LiteralAt) -> int:
        if use.literal // 2 not in self._built:
            problem = f"the literal {use.literal} is never defined; make it an input, a latch or a gate"
            raise self._scanner.error(problem, use.line)
        return self._built[use.literal // 2] ^ use.literal & 1

    def _literals(self, uses: list[_LiteralAt]) -> tuple[int, ...]:
        return tuple(map(self._literal, uses))

    def _read_symbols(self) -> tuple[dict[tuple[str, int], str], str]:
        """Read the symbols and the comment."""
        scanner, header = self._scanner, self._header
        sizes = dict(zip(_SECTIONS, (*header[1:4], *header[5:]), strict=True))
        symbols: dict[tuple[str, int], str] = {}
        while scanner.remaining:
            line = scanner.text("a symbol", may_end_file=True).decode(errors="replace")
            if match := re.fullmatch(r"(?s)([ilobcjf])([0-9]{1,30})[ \t](.*)", line):
                section, position = match[1], int(match[2])
                if position >= sizes[section]:
                    raise scanner.error(f"there is no {_SECTIONS[section]} {position} to name; count from 0")
                if symbols.setdefault((section, position), match[3]) != match[3]:
                    raise scanner.error(f"{_SECTIONS[section]} {position} is named twice; remove one line")
            elif re.match(r"c(?![0-9])", line):  # ABC puts data of its own right after the c
                return symbols, scanner.rest().decode(errors="replace") if line == "c" else ""
            elif line.strip():
                raise scanner.error(
                    f'{quoted(line)} is neither a symbol, as in "i0 reset", nor the "c" before a comment; '
                    "correct the line or the header's counts"
                )
        return symbols, ""
