"""The combinational part of a netlist as gates: a literal for each bit of each wire."""

from collections.abc import Iterator, Sequence

from quaksmt.formats.verilog.netlist import MAY_MATCH_NOTHING, Bit, Cell, WordNetlist
from quaksmt.formats.verilog.operators import Operators, Word, constant_value, split
from quaksmt.model.circuits.aig import FALSE, TRUE, Aig
from quaksmt.model.errors import InputError, UnsupportedError
from quaksmt.model.work import checkpoint

FLIP_FLOPS = ("$dff", "$dffe", "$aldff", "$aldffe")
_SAMPLED = ("CLK", "D", "EN")
"""The ports of a flip-flop that have no effect within a cycle."""
_UNDEFINED = ("x", "z")
_IGNORED = "-"
"""Stands for an `x` that Yosys has put into a branch where nothing reads it."""
_MOST_NAMED = 6


class Logic:
    def __init__(self, netlist: WordNetlist) -> None:
        self._netlist, self.aig = netlist, Aig()
        self.operators = Operators(self.aig, self._unknown)
        self.unknowns: dict[int, Sequence[Bit]] = {}
        """The variables for an `x` or an undriven wire, each with the bits where it arises."""
        self.held: dict[int, Bit] = {}
        """The variables for what a level-sensitive latch holds, each with that latch's output."""
        self.contested: dict[int, Bit] = {}
        """The variables for the bits that have several drivers. Often they are only a shared loop counter."""
        self.inputs: dict[Bit, int] = {}
        self.states: dict[Bit, int] = {}
        """The variable of each flip-flop, by its output."""
        self.memories: dict[str, dict[int, Word]] = {}
        """The words of each, by address. A bit is a variable, or a constant if it can never change."""
        self.memory_starts: dict[int, bool] = {}
        """The initial values of those variables that have one."""
        self._literals: dict[Bit, int] = {"0": FALSE, "1": TRUE}
        self._placeholders: dict[int, Bit] = {}
        """Variables for the bits that were read before they were computed."""
        self._site: Sequence[Bit] = ()
        self._literals[_IGNORED] = self._ignored = self._unknown()
        self._drivers: dict[Bit, Cell] = {}
        self._add_drivers()
        self._add_variables()
        for cell in self._in_order():
            checkpoint()
            self._site = cell.output
            computed = zip(cell.output, self._output(cell), strict=True)
            self._literals.update((bit, literal) for bit, literal in computed if bit in self._drivers)
        if self._placeholders:
            self._replace_placeholders()

    def word(self, bits: Sequence[Bit], site: Sequence[Bit] | None = None) -> Word:
        """The literals of some bits. An `x` among them is said to arise at the `site`."""
        if site is not None:
            self._site = site
        known = self._literals
        return [known[bit] if bit in known else self._new_literal(bit) for bit in bits]

    def _new_literal(self, bit: Bit) -> int:
        if bit in _UNDEFINED:
            return self._unknown()
        self._literals[bit] = variable = self.aig.variable()
        if bit in self._drivers:
            self._placeholders[variable] = bit
        else:
            self.unknowns[variable] = [bit]
        return variable

    def _unknown(self) -> int:
        self.unknowns[variable := self.aig.variable()] = self._site
        return variable

    def _add_drivers(self) -> None:
        netlist, drivers = self._netlist, self._drivers
        inputs = {bit for name, way in netlist.ports.items() if way == "input" for bit in netlist.wires[name]}
        contested: dict[Bit, None] = {}
        for cell in netlist.cells:
            for bit in cell.output:
                if bit in inputs:
                    raise UnsupportedError(f"the input {netlist.wire_of(bit)} is assigned; make it an output")
                if drivers.setdefault(bit, cell) is not cell:
                    contested[bit] = None
        for bit in contested:
            del drivers[bit]
            self._literals[bit] = variable = self.aig.variable()
            self.contested[variable] = bit

    def _add_variables(self) -> None:
        netlist, variable = self._netlist, self.aig.variable
        for name, direction in netlist.ports.items():
            if direction == "input":
                self.inputs.update({bit: variable() for bit in netlist.wires[name]})
        flip_flops = (bit for cell in netlist.cells if cell.kind in FLIP_FLOPS for bit in cell.output)
        self.states.update({bit: variable() for bit in flip_flops if bit in self._drivers})
        frozen = [bit for name in netlist.wires_marked("anyconst") for bit in netlist.wires[name]]
        self.states.update({bit: variable() for bit in frozen if self._is_undriven(bit)})
        self._literals.update(self.inputs)
        self._literals.update(self.states)
        for cell in netlist.cells:
            if "ALOAD" in cell.ports:
                for bit in filter(self.states.__contains__, cell.output):
                    del self._literals[bit]
        self._add_memories()

    def _is_undriven(self, bit: Bit) -> bool:
        cell = self._drivers.get(bit)
        return cell is None or (cell.kind == "$buf" and set(cell.ports["A"]) <= set(_UNDEFINED))

    def _add_memories(self) -> None:
        netlist = self._netlist
        written = {cell.memory for cell in netlist.cells if cell.kind == "$memwr_v2"}
        starts: dict[tuple[str, int], dict[int, Bit]] = {}
        setters = (cell for cell in netlist.cells if cell.kind == "$meminit_v2")
        for cell in sorted(setters, key=lambda cell: cell.number("PRIORITY")):
            first, width = constant_value(self.word(cell.ports["ADDR"])), cell.number("WIDTH")
            for at, bit in enumerate(cell.ports["DATA"]):
                if cell.ports["EN"][at % width] == "1":
                    starts.setdefault((cell.memory, first + at // width), {})[at % width] = bit
        for name, (width, addresses) in netlist.memories.items():
            self.memories[name] = {}
            for address in addresses:
                checkpoint()
                start = starts.get((name, address), {})
                word = [self._memory_bit(start.get(place), name in written) for place in range(width)]
                self.memories[name][address] = word

    def _memory_bit(self, start: Bit | None, is_written: bool) -> int:
        if start not in ("0", "1"):
            return self.aig.variable()
        if not is_written:
            return self._literals[start]
        self.memory_starts[variable := self.aig.variable()] = start == "1"
        return variable

    def _in_order(self) -> Iterator[Cell]:
        """The cells that have to be computed, each after those that it reads, unless they form a cycle."""
        entered = set[str]()
        for root in self._netlist.cells:
            path: list[tuple[Cell | None, Iterator[Cell]]] = [(None, iter([root]))]
            while path:
                cell, sources = path[-1]
                if (source := next((x for x in sources if x.name not in entered), None)) is not None:
                    entered.add(source.name)
                    path.append((source, self._sources(source)))
                elif path.pop() and cell is not None and self._is_computed(cell):
                    yield cell

    def _is_computed(self, cell: Cell) -> bool:
        if cell.kind in FLIP_FLOPS:
            return "ALOAD" in cell.ports
        return bool(cell.output) and cell.output[0] not in self.states

    def _sources(self, cell: Cell) -> Iterator[Cell]:
        skipped = ("Y", "Q", "DATA", *(_SAMPLED if cell.kind in FLIP_FLOPS else ()))
        drivers = self._drivers
        read = (bits for port, bits in cell.ports.items() if port not in skipped)
        return (drivers[bit] for bits in read for bit in bits if bit in drivers)

    def _output(self, cell: Cell) -> Word:
        operators, width, ports = self.operators, len(cell.output), cell.ports
        match cell.kind:
            case "$aldff" | "$aldffe":
                state = [self.states.get(bit, FALSE) for bit in cell.output]
                return operators.select(self.control(cell, "ALOAD"), self.word(ports["AD"]), state)
            case "$dlatch":
                held = [self.aig.variable() for _ in cell.output]
                self.held.update(zip(held, cell.output, strict=True))
                return operators.select(self.control(cell, "EN"), self.word(ports["D"]), held)
            case "$memrd_v2":
                return operators.chosen(self.word(ports["ADDR"]), self.memories[cell.memory], width)
            case "$mux" | "$pmux":
                return self._multiplexed(cell)
            case "$bmux":
                words = enumerate(split(ports["A"], width))
                defined = {at: self.word(bits) for at, bits in words if not set(bits) <= set(_UNDEFINED)}
                return operators.chosen(self.word(ports["S"]), defined, width)
        if _compares_with_x(cell):
            return [TRUE if cell.kind == "$nex" else FALSE] + [FALSE] * (width - 1)
        operands = {port: self.word(bits) for port, bits in ports.items() if port != "Y"}
        signs = bool(cell.number("A_SIGNED")), bool(cell.number("B_SIGNED"))
        if (word := operators.result(cell.kind, operands, signs, width)) is None:
            name = self._netlist.wire_reached_from(cell.output)
            raise UnsupportedError(
                f"{name} needs Yosys's cell {cell.kind}, which is not supported; rewrite it"
            )
        return word

    def _multiplexed(self, cell: Cell) -> Word:
        """The highest selector stands for the first item of a case, which wins as it does in simulation.
        Where a branch has a value that cannot matter, the value of another is taken."""
        ports, aig, ignored = cell.ports, self.aig, self._ignored
        may_ignore = cell.is_of_process and MAY_MATCH_NOTHING not in cell.attributes
        branches = [
            self.word([_IGNORED if bit == "x" else bit for bit in bits] if may_ignore else bits)
            for bits in [ports["A"], *split(ports["B"], len(cell.output))]
        ]
        word = branches[0]
        for selector, branch in zip(self.word(ports["S"]), branches[1:], strict=True):
            word = [
                old if new == ignored else new if old == ignored else aig.select(selector, new, old)
                for new, old in zip(branch, word, strict=True)
            ]
        return word

    def control(self, cell: Cell, port: str) -> int:
        """The literal that is true while a port with a polarity is active."""
        return self.word(cell.ports[port])[0] ^ 1 ^ cell.number(f"{port}_POLARITY")

    def _replace_placeholders(self) -> None:
        """Words may form a cycle where their bits do not, as in `carry[3:1] = carry[2:0] & x`."""
        aig, new = self.aig, {FALSE: FALSE}
        for root in self._placeholders:
            path = {root: None}
            while path:
                checkpoint()
                node = next(reversed(path))
                is_placeholder = node in self._placeholders
                operands = (
                    [self._literals[self._placeholders[node]]] if is_placeholder else aig.operands(node)
                )
                if (waiting := next((x & ~1 for x in operands or () if x & ~1 not in new), None)) is not None:
                    if waiting in path:
                        raise self._loop(list(path)[list(path).index(waiting) :])
                    path[waiting] = None
                    continue
                values = [new[x & ~1] ^ x & 1 for x in operands or ()]
                new[path.popitem()[0]] = aig.all(values) if values else node
        literals = aig.substituted(list(self._literals.values()), {x: new[x] for x in self._placeholders})
        self._literals = dict(zip(self._literals, literals, strict=True))

    def _loop(self, nodes: list[int]) -> InputError:
        on_loop = set(nodes)
        bits = [bit for bit, literal in self._literals.items() if literal & ~1 in on_loop]
        names = sorted(set(filter(None, map(self._netlist.wire_of, bits))), key=lambda x: (len(x), x))
        shown = ", ".join(names[:_MOST_NAMED]) or self._netlist.wire_reached_from(bits)
        return UnsupportedError(
            f"there is a combinational loop, or a level-sensitive latch, through {shown}; put a register "
            "into the loop, or assign the signal in every case"
        )


def _compares_with_x(cell: Cell) -> bool:
    """Each bit here is 0 or 1, so `===`, and an item of a `case`, never matches an `x`."""
    is_exact = cell.kind in ("$eqx", "$nex") or (cell.kind == "$eq" and cell.is_of_process)
    return is_exact and any(bit in _UNDEFINED for port in "AB" for bit in cell.ports[port])
