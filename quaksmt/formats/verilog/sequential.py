"""A netlist as a sequential circuit: its one clock, its registers and memories, its checks and its names."""

from collections import Counter
from collections.abc import Mapping

from quaksmt.formats.verilog.elaboration import Check, Elaboration, Line
from quaksmt.formats.verilog.logic import FLIP_FLOPS, Logic
from quaksmt.formats.verilog.netlist import Cell, WordNetlist
from quaksmt.formats.verilog.resets import likely_resets
from quaksmt.model.circuits.aig import FALSE, TRUE
from quaksmt.model.circuits.circuit import Circuit, Latch
from quaksmt.model.circuits.design import Design
from quaksmt.model.circuits.module import Clock, TopModule
from quaksmt.model.circuits.signals import Signal, SignalTable, bit_names
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.work import checkpoint

_ONE_CLOCK = "a step is one active edge of one clock, so take a module that has only one as --top"
_OWN_ASSUMPTIONS = "leave out the source's properties with --ignore-properties, and state it with --assume"


class SequentialCircuit:
    """It has the `design`, the `signals` and the `module` of a `GateSystem`."""

    def __init__(self, elaboration: Elaboration, overrides: Mapping[str, str]) -> None:
        self._elaboration = elaboration
        self._netlist = netlist = WordNetlist(elaboration.netlist, elaboration.shapes)
        self._logic = logic = Logic(netlist)
        self._names = {variable: netlist.name_of(bit) or "" for bit, variable in logic.inputs.items()}
        """Of the inputs and the latches."""
        self._edge = self._active_edge()
        """The literal that rises at the active edge, if there is a clock."""
        self._latches = {**self._flip_flops(), **self._memories()}
        self._constraints: list[int] = []
        self._assumptions: list[str] = []
        self._bad: dict[str, int] = {}
        self._places: dict[str, str] = {}
        self._unsupported: dict[str, str] = {}
        self._read_checks()
        self.signals = self._signals()
        self.design, unknowns = self._design()
        loads = {logic.control(cell, "ALOAD") for cell in netlist.cells if "ALOAD" in cell.ports}
        self.module = TopModule(
            name=elaboration.top,
            parameters=elaboration.parameters,
            overrides=overrides,
            ports=netlist.ports,
            clock=None if self._edge is None else Clock(self._names[self._edge & ~1], not self._edge & 1),
            unknowns=unknowns,
            likely_resets=likely_resets(
                self.design, [x for x in self.design.inputs if x not in unknowns], loads
            ),
            places=self._places,
            unsupported=self._unsupported,
            assumptions=self._assumptions,
            compiler_arguments=[
                *(f"-D{name}={value}" for name, value in elaboration.defines.items()),
                *(f"-I{folder}" for folder in elaboration.include_folders),
                *elaboration.files,
            ],
        )

    def _active_edge(self) -> int | None:
        clocked: dict[int, str] = {}
        for cell in self._netlist.cells:
            is_clocked = cell.kind in FLIP_FLOPS or cell.kind == "$memwr_v2"
            if is_clocked and (edge := self._logic.control(cell, "CLK")) not in (FALSE, TRUE, *clocked):
                clocked[edge] = register = self._register_of(cell)
                if edge & ~1 not in self._names:
                    clock = self._netlist.name_of(cell.ports["CLK"][0]) or "its clock"
                    raise UnsupportedError(
                        f"{register} has a gated or derived clock, since {clock} is no input of the top "
                        "module; clock it by an input, with an enable in place of the gate"
                    )
        if len(clocked) > 1:
            (first, one), (second, other) = list(clocked.items())[:2]
            clock, other_clock = self._names[first & ~1], self._names[second & ~1]
            if clock != other_clock:
                raise UnsupportedError(
                    f"there is a second clock: {one} is on {clock}, and {other} on {other_clock}; "
                    + _ONE_CLOCK
                )
            rising, falling = (other, one) if first & 1 else (one, other)
            raise UnsupportedError(
                f"both edges of {clock} are used: {rising} is on the rising edge, and {falling} on the "
                f"falling one; {_ONE_CLOCK}"
            )
        triggers = (self._trigger(cell) for cell in self._netlist.cells if cell.kind == "$check")
        return next(iter(clocked or (x for x in triggers if x and x & ~1 in self._names)), None)

    def _register_of(self, cell: Cell) -> str:
        if cell.kind == "$memwr_v2":
            return cell.memory
        return self._netlist.wire_reached_from(cell.output) or "a $past"

    def _ticks(self, cell: Cell) -> int:
        """False for a register whose clock is tied off."""
        return FALSE if self._logic.control(cell, "CLK") in (FALSE, TRUE) else TRUE

    def _flip_flops(self) -> dict[int, Latch]:
        logic, starts = self._logic, self._netlist.initial_values()
        nexts = dict(logic.states)
        for cell in self._netlist.cells:
            if cell.kind in FLIP_FLOPS:
                checkpoint()
                is_written = self._ticks(cell)
                if "EN" in cell.ports:
                    is_written = logic.aig.both(is_written, logic.control(cell, "EN"))
                if "ALOAD" in cell.ports:
                    is_written = logic.aig.both(is_written, logic.control(cell, "ALOAD") ^ 1)
                data, now = logic.word(cell.ports["D"], site=cell.output), logic.word(cell.output)
                nexts.update(zip(cell.output, logic.operators.select(is_written, data, now), strict=True))
        for number, (bit, variable) in enumerate(logic.states.items()):
            self._names[variable] = self._netlist.name_of(bit) or f"$past{number}"
        return {variable: Latch(nexts[bit], starts.get(bit)) for bit, variable in logic.states.items()}

    def _memories(self) -> dict[int, Latch]:
        logic, netlist = self._logic, self._netlist
        nexts = {name: dict(words) for name, words in logic.memories.items()}
        writers = (cell for cell in netlist.cells if cell.kind == "$memwr_v2" and self._ticks(cell))
        both, select = logic.aig.both, logic.aig.select
        for cell in sorted(writers, key=lambda cell: cell.number("PORTID")):
            index, data, enables = (logic.word(cell.ports[port], site=()) for port in ("ADDR", "DATA", "EN"))
            words = nexts[cell.memory]
            for address, line in logic.operators.decoded(
                index, netlist.memories[cell.memory].addresses
            ).items():
                checkpoint()
                words[address] = list(map(select, [both(line, x) for x in enables], data, words[address]))
        latches = {}
        for name in logic.memories:
            shape = netlist.shape(name)
            following = (bit for address in shape.indices for bit in nexts[name][address])
            for bit, bit_name, value in zip(
                self._bits_of(name), bit_names(name, shape), following, strict=True
            ):
                if bit not in (FALSE, TRUE):
                    latches[bit], self._names[bit] = Latch(value, logic.memory_starts.get(bit)), bit_name
        return latches

    def _bits_of(self, memory: str) -> list[int]:
        words = self._logic.memories[memory]
        return [bit for address in self._netlist.shape(memory).indices for bit in words[address]]

    def _trigger(self, check: Cell) -> int | None:
        """The edge on which a check samples its values. It is None if the check is combinational."""
        if not check.number("TRG_ENABLE"):
            return None
        if len(check.ports["TRG"]) != 1:
            return FALSE
        return self._logic.word(check.ports["TRG"])[0] ^ 1 ^ check.number("TRG_POLARITY")

    def _read_checks(self) -> None:
        logic, checks = self._logic, self._elaboration.checks
        found: list[tuple[Line, str, Check, int]] = [
            (line, check.label, check, FALSE) for line, check in checks.items() if check.complaint
        ]
        for cell in self._netlist.cells:
            if cell.kind == "$check" and (line := Line.at(cell.attributes.get("src", ""))):
                check = checks[line]
                if self._trigger(cell) not in (None, self._edge):
                    check = check._replace(complaint="it is not sampled on the design's clock")
                is_enabled, holds = logic.word([*cell.ports["EN"], *cell.ports["A"]], site=())
                label = "" if cell.name.startswith("$") else cell.name
                found.append((line, label or check.label, check, logic.aig.both(is_enabled, holds ^ 1)))
        times = Counter[str]()
        for _, label, check, fails in sorted(found, key=lambda entry: entry[0]):
            name = label or "".join(check.place.rpartition("/")[2].rpartition(":")[0].split())
            times[name] += 1
            name += f"#{times[name]}" if times[name] > 1 else ""
            if check.kind == "assume":
                if check.complaint:
                    raise UnsupportedError(
                        f"the assumption at {check.place} is not supported ({check.complaint}); "
                        + _OWN_ASSUMPTIONS
                    )
                self._constraints.append(fails ^ 1)
                self._assumptions.append(name)
                continue
            self._places[name] = check.place
            if check.complaint:
                self._unsupported[name] = f"{check.place}: Yosys cannot take this ({check.complaint})"
            else:
                self._bad[name] = fails

    def _signals(self) -> SignalTable:
        """A signal has no value in a step if it follows the clock, a level-sensitive latch or several
        drivers. That does no harm, unless the rest of the design reads it."""
        netlist, logic = self._netlist, self._logic
        bits = {name: logic.word(own, site=()) for name, own in netlist.wires.items()}
        bits.update({name: self._bits_of(name) for name in netlist.memories})
        outputs = [x for name, way in netlist.ports.items() if way != "input" for x in bits[name]]
        needed = [*(x.next for x in self._latches.values()), *self._constraints, *self._bad.values()]
        read = set(logic.aig.cone([*needed, *outputs], [], [])[0])
        refusals = dict(self._elaboration.refusals)
        table = SignalTable({name: Signal(own, netlist.shape(name)) for name, own in bits.items()})
        for variables, fault, way_out in (
            (logic.held, "is a level-sensitive latch", "assign it in every case, or make it a flip-flop"),
            (logic.contested, "has several drivers", "assign it in one process, on one edge of the clock"),
        ):
            if harmful := sorted(read & variables.keys()):
                raise UnsupportedError(
                    f"{netlist.wire_reached_from([variables[harmful[0]]])} {fault}; {way_out}"
                )
            for name in bits.keys() - table.independent_of(variables, logic.aig):
                refusals[name] = f"{name} or a signal that it reads {fault}; name another signal"
        if self._edge is not None:
            clock = self._edge & ~1
            if clock in logic.aig.cone(needed, [], [])[0]:
                raise UnsupportedError(
                    f"the clock {self._names[clock]} is also read as data, and has no value in a step; use "
                    "it only for its edge"
                )
            for name in bits.keys() - table.independent_of([clock], logic.aig):
                refusals[name] = f"{name} follows the clock, and has no value in a step; name another signal"
        signals = {name: signal for name, signal in table.signals.items() if name not in refusals}
        return SignalTable(signals, self._elaboration.constants, refusals)

    def _design(self) -> tuple[Design, dict[int, str]]:
        """Also the unknowns that are among its inputs, each with a signal that it reaches."""
        netlist, logic, signals = self._netlist, self._logic, self.signals.signals
        circuit = Circuit(logic.aig, self._latches, tuple(x for x in self._constraints if x != TRUE))
        outputs: dict[str, int] = {}
        for name, direction in netlist.ports.items():
            if direction != "input" and name in signals:
                outputs.update(zip(bit_names(name, signals[name].shape), signals[name].bits, strict=True))
        roots = [*circuit.nexts, *circuit.constraints, *self._bad.values(), *self.signals.literals()]
        used, unknowns, times = set(logic.aig.cone(roots, [], [])[0]), {}, Counter[str]()
        reached: dict[int, str] = {}
        for variable, site in logic.unknowns.items():
            if variable in used:
                if id(site) not in reached:
                    reached[id(site)] = netlist.wire_reached_from(site) or ""
                unknowns[variable] = wire = reached[id(site)]
                self._names[variable] = f"{wire}$x{times[wire]}"
                times[wire] += 1
        clock = None if self._edge is None else self._edge & ~1
        inputs = (*(x for x in logic.inputs.values() if x != clock), *unknowns)
        sections = {
            "i": map(self._names.__getitem__, inputs),
            "l": map(self._names.__getitem__, self._latches),
            "o": iter(outputs),
            "b": iter(self._bad),
        }
        symbols = {(key, at): name for key, names in sections.items() for at, name in enumerate(names)}
        return Design(
            circuit, inputs, tuple(outputs.values()), tuple(self._bad.values()), (), symbols
        ), unknowns
