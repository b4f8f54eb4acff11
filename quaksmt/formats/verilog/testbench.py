"""A witness as a testbench, with which a simulator confirms it on the original sources.

It sets the registers that are free at power-up, drives the inputs of each cycle, and evaluates the question's
terms and assumptions on the design's own signals. It ends with PASS, or with `$fatal`.
"""

import shlex
import warnings
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple

from quaksmt.formats.files import TESTBENCH_HEADING
from quaksmt.formats.verilog.testbench_terms import INSTANCE, TermTranslator, identifier, reference_to
from quaksmt.model.circuits.signals import Shape, Signal
from quaksmt.model.errors import UnsupportedError, quoted
from quaksmt.model.systems.execution import Execution
from quaksmt.model.systems.forms.free_values import free_values_under
from quaksmt.model.systems.forms.gate_layout import path_from_power_up, values_along
from quaksmt.model.systems.forms.gates import GateSystem
from quaksmt.model.systems.system import System
from quaksmt.model.work import checkpoint

MODULE = "quaksmt_testbench"


class _Argument(NamedTuple):
    """Something that differs from cycle to cycle, and what the task `cycle` does with it."""

    name: str
    width: int
    values: list[int]
    driving: str = ""
    """A statement for the start of the cycle."""
    filling: str = ""
    """One for a moment later, when the registers have their new values."""
    checking: str = ""
    """One for the middle of the cycle, unless it is one of reset."""


def as_testbench(execution: Execution, system: System) -> str:
    circuit = system._source
    if not isinstance(circuit, GateSystem) or circuit.top_module is None:
        raise UnsupportedError("only a design in Verilog has a testbench; write .vcd or .csv")
    assumed = [
        instance.text
        for assumption in system._conditions
        if not assumption.is_fairness
        for instance in assumption.term.instances(circuit, assumption.role)
    ]
    return "\n".join([*_Testbench(circuit, execution, assumed).lines(), ""])


class _Testbench:
    def __init__(self, circuit: GateSystem, execution: Execution, assumed: list[str]) -> None:
        assert circuit.top_module is not None
        self._circuit, self._module, self._execution = circuit, circuit.top_module, execution
        self._before = circuit.at_power_up
        self._table = self._before.signal_names.table
        self._path = path_from_power_up(circuit, execution)
        self._resets = len(self._path.stem) - len(execution.steps())
        self._translator = TermTranslator(self._table)
        self._active_level = int(self._module.clock is None or self._module.clock.rises)
        self._notes: list[str] = []
        self._inputs = {
            name: self._table.signals[name]
            for name, direction in self._module.ports.items()
            if direction == "input" and name in self._table.signals
        }
        self._watched = [*self._before.circuit.constraints, *self._before.design.bad]
        """The literals that the checks read, at power-up."""
        self._named: list[str] = []
        """The signals that they name."""
        checks = [*self._checks_of_terms()]
        self._assumptions = [*filter(None, map(self._check_of_assumption, assumed))]
        self._arguments = [*self._driven_inputs(), *self._filled_unknowns(), *checks]

    def _values(self, signals: Mapping[str, Signal]) -> Iterator[tuple[str, Signal, list[int]]]:
        """Each signal with its name, and its value in each cycle."""
        by_cycle = list(values_along(self._circuit, list(signals.values()), self._path))
        for at, (name, signal) in enumerate(signals.items()):
            yield name, signal, [values[at] for values in by_cycle]

    def _driven_inputs(self) -> Iterator[_Argument]:
        for at, (name, signal, values) in enumerate(self._values(self._inputs)):
            words = [word for word, _ in _packed_parts(f"in_{at}", signal)]
            target = words[0] if len(words) == 1 else f"{{{', '.join(reversed(words))}}}"
            driving = f"{target} <= next_{at};  // {_comment(name)}"
            yield _Argument(f"next_{at}", len(signal.bits), values, driving=driving)

    def _filled_unknowns(self) -> Iterator[_Argument]:
        """An undriven wire is forced. A register that has been given an `x` is set to the value chosen, and
        so are those of its bits that nothing assigns."""
        unknowns, cone = self._module.unknowns, self._before.circuit.cone(self._watched)
        matter = cone.aig.cone([*self._watched, *cone.nexts], [], [])[0]
        reached = dict.fromkeys(unknowns[variable] for variable in matter if variable in unknowns)
        signals = {x: self._table.signals[x] for x in reached if x in self._table.signals}
        registers = {self._table.declared_part(name) for name in self._before.latches}
        filled = {
            name: signal
            for name, signal in signals.items()
            if signal.shape.is_packed and (name in registers or unknowns.keys() >= set(signal.bits))
        }
        for at, (name, signal, values) in enumerate(self._values(filled)):
            target = reference_to(name)
            if name in registers:
                filling = f"if (^{target} === 1'bx) {{{target}}} = x_{at};"
                if undriven := sum(1 << place for place, bit in enumerate(signal.bits) if bit in unknowns):
                    mask = _literal(undriven, len(signal.bits))
                    filling += f"\n{{{target}}} = {target} & ~{mask} | x_{at} & {mask};"
            else:
                filling = f"begin held_{at} = x_{at}; force {target} = held_{at}; end"
            yield _Argument(f"x_{at}", len(signal.bits), values, filling=filling)
        named = filter(None, map(self._circuit.signal_names.table.find, self._named))
        watched = [*(bit for signal in named for bit in signal.bits), *self._circuit.design.bad]
        for value in free_values_under(self._circuit, watched, self._execution):
            if value.is_x and value.signal not in filled:
                self._note(
                    f"the testbench cannot force the x in {value.signal or 'an expression'}, on which the "
                    "witness rests, so a simulator may report x"
                )

    def _note(self, text: str) -> None:
        self._notes.append(text)
        warnings.warn(text, stacklevel=1)

    def _signals_in(self, text: str) -> dict[str, Signal]:
        signals = self._translator.signals_in(text)
        self._watched += (bit for signal in signals.values() for bit in signal.bits)
        self._named += signals
        return signals

    def _checks_of_terms(self) -> Iterator[_Argument]:
        """Of a term that Verilog cannot evaluate, the signals are checked. Of an assertion, which the
        simulator checks itself, they are those of the witness's table."""
        steps, instead = self._execution.steps(), dict[str, Signal]()
        for at, text in enumerate(steps[0].terms):
            if text in self._module.places:
                for column in self._execution._layout.columns or ():
                    instead.update(self._signals_in(f'"{column.name}"') if column.section != "inputs" else {})
            elif (signals := self._signals_in(text)) and (expression := self._translator.translated(text)):
                values = [0] * self._resets + [int(Fraction(step.terms[text])) for step in steps]
                yield _comparison(f"term_{at}", text, expression, values)
            elif signals:
                instead.update(signals)
            else:
                self._note(f"the testbench does not check {quoted(text)}, which names no signal")
        for at, (name, _, values) in enumerate(self._values(instead)):
            yield _comparison(f"signal_{at}", name, str(self._translator.translated(f'"{name}"')), values)

    def _check_of_assumption(self, text: str) -> str | None:
        self._signals_in(text)
        if (expression := self._translator.translated(text)) is None:
            self._note(f"the testbench does not check the assumption {quoted(text)}, for its operators")
            return None
        return _check(text, expression, "1")

    def lines(self) -> Iterator[str]:
        yield from self._heading()
        yield f"module {MODULE};"
        yield from _indented(self._declarations())
        yield ""
        yield from _indented(self._cycle())
        yield ""
        yield "  initial begin"
        yield from _indented(_indented(self._run()))
        yield "  end"
        yield "endmodule"
        yield "// synthesis translate_on"

    def _heading(self) -> Iterator[str]:
        command = ["iverilog", "-g2012", "-s", MODULE, *self._module.compiler_arguments]
        yield f"{TESTBENCH_HEADING}: a witness for {_comment(self._module.name)}. To replay it:"
        yield f"//   {_comment(shlex.join(command))} THIS_FILE && vvp a.out"
        yield from (f"// Note: {_comment(note)}." for note in self._notes)
        yield "// synthesis translate_off"
        yield "`timescale 1ns / 1ps"

    def _declarations(self) -> Iterator[str]:
        module, clock = self._module, self._module.clock
        yield f"localparam WIDTH = {self._translator.width};"
        yield "localparam signed [WIDTH-1:0] ZERO = 0;"
        yield f"integer step = {-self._resets}, mismatches = 0;"
        yield "reg signed [WIDTH-1:0] seen;"
        yield "reg clock;"
        connections = [f".{identifier(clock.name)}(clock)"] if clock and clock.name in module.ports else []
        for at, (name, signal) in enumerate(self._inputs.items()):
            yield f"reg {_declared(f'in_{at}', signal.shape)};"
            connections.append(f".{identifier(name)}(in_{at})")
        for at in range(len(self._translator.pasts)):
            yield f"reg signed [WIDTH-1:0] past_{at} = 0;"
        for argument in self._arguments:
            if "force" in argument.filling:
                yield f"reg [{argument.width - 1}:0] {argument.name.replace('x', 'held')};"
        parameters = ", ".join(f".{identifier(name)}({value})" for name, value in module.overrides.items())
        yield f"{identifier(module.name)} {f'#({parameters}) ' if parameters else ''}{INSTANCE} ("
        yield from (
            f"  {text}{',' if at else ''}" for at, text in reversed(list(enumerate(reversed(connections))))
        )
        yield ");"
        for name, sign in ("min", "<"), ("max", ">"):
            yield f"function automatic signed [WIDTH-1:0] {name}(input signed [WIDTH-1:0] a, b);"
            yield f"  {name} = a {sign} b ? a : b;"
            yield "endfunction"

    def _cycle(self) -> Iterator[str]:
        arguments, active = self._arguments, self._active_level
        formals = [f"input {'signed ' if x.checking else ''}[{x.width - 1}:0] {x.name}" for x in arguments]
        yield "task power_up;"
        yield from _indented(self._power_up())
        yield "endtask"
        yield ""
        yield f"task cycle({', '.join(['input is_first', *formals])});"
        yield f"  #1 if (!is_first) clock = {active};"
        yield from _indented(argument.driving for argument in arguments if argument.driving)
        yield "  #1 if (is_first) power_up;"
        yield f"  #20 clock = {1 - active};"
        yield from _indented(argument.filling for argument in arguments if argument.filling)
        yield "  #20 if (step >= 0) begin"
        yield from _indented(_indented([*(x.checking for x in arguments if x.checking), *self._assumptions]))
        yield from (f"    past_{at} <= {past};" for at, past in enumerate(self._translator.pasts))
        yield "  end"
        yield "  step = step + 1;"
        yield "endtask"

    def _power_up(self) -> Iterator[str]:
        """A register is forced for a moment, since only one process may assign some. A word of a memory
        cannot be forced."""
        latches, table = self._before.design.circuit.latches, self._table
        cone = self._before.circuit.cone(self._watched).latches
        free = [name for name, x in self._before.latches.items() if latches[x].reset is None]
        bits_of: dict[str, list[str]] = {}
        for name in self._before.latches:
            bits_of.setdefault(table.declared_part(name) or "", []).append(name)
        needed = {name for name in free if self._before.latches[name] in cone}
        whole, parts = dict[str, Signal](), dict[str, Signal]()
        for register in dict.fromkeys(table.declared_part(name) or "" for name in free):
            if register in table.signals:
                signal, bits = table.signals[register], bits_of[register]
                if len(bits) < len(signal.bits):
                    parts.update({x: table.find(x) or signal for x in bits if x in needed})
                elif signal.shape.is_packed:
                    whole[register] = signal
                elif not needed.isdisjoint(bits):
                    parts.update(_packed_parts(register, signal))
        first = self._path._replace(stem=self._path.stem[:1])
        (values,) = values_along(self._circuit, [*whole.values(), *parts.values()], first)
        for (name, signal), value in zip([*whole.items(), *parts.items()], values, strict=True):
            target = f"force {reference_to(name)}" if name in whole else reference_to(name)
            yield f"{target} = {_literal(value, len(signal.bits))};"
        yield "#1;"
        yield from (f"release {reference_to(name)};" for name in whole)

    def _run(self) -> Iterator[str]:
        starts, at = {0: "reset"}, self._resets
        for part, steps in self._execution.parts():
            if steps:
                starts[at], at = part, at + len(steps)
        for cycle in range(len(self._path.stem)):
            checkpoint()
            if cycle in starts:
                yield f"// {starts[cycle]}"
            yield self._call(cycle, is_first=cycle == 0)
        if self._execution.loop:
            yield "// the loop once more"
            yield from map(self._call, range(self._resets + len(self._execution.stem), len(self._path.stem)))
        if not self._module.places.keys().isdisjoint(self._execution.steps()[0].terms):
            yield "// a clocked assertion judges a step at the edge that ends it"
            yield f"#1 clock = {self._active_level};"
            yield "#1;"
        yield 'if (mismatches != 0) $fatal(1, "FAIL: %0d values differ from the witness", mismatches);'
        yield '$display("PASS: %0d steps are as in the witness", step);'
        yield "$finish;"

    def _call(self, cycle: int, is_first: bool = False) -> str:
        values = (_literal(argument.values[cycle], argument.width) for argument in self._arguments)
        return f"cycle({', '.join([str(int(is_first)), *values])});"


def _comparison(name: str, text: str, expression: str, values: list[int]) -> _Argument:
    width = max(value.bit_length() for value in values) + 1
    return _Argument(name, width, values, checking=_check(text, expression, name))


def _check(text: str, expression: str, expected: str) -> str:
    shown = _comment(text).replace("\\", "\\\\").replace('"', '\\"').replace("%", "%%")
    report = f'$display("step %0d: {shown} is %0d, and not %0d", step, seen, {expected});'
    return f"seen = {expression};\nif (seen !== {expected}) begin\n  mismatches++;\n  {report}\nend"


def _packed_parts(name: str, signal: Signal) -> Iterator[tuple[str, Signal]]:
    """From the least significant."""
    if signal.shape.is_packed:
        yield name, signal
    else:
        parts = list(signal.parts())
        for selector, part in reversed(parts) if signal.shape.fields else parts:
            yield from _packed_parts(name + selector, part)


def _declared(name: str, shape: Shape) -> str:
    """What follows `reg` in the declaration of a variable that fits a port."""
    while not shape.is_packed:
        if shape.element is None:
            raise UnsupportedError("a testbench cannot drive an input that is an unpacked structure; pack it")
        name, shape = f"{name} {shape.declared_range}", shape.element
    return f"[{shape.width - 1}:0] {name}"


def _literal(value: int, width: int) -> str:
    return f"{width}'h{value % (1 << width):x}"


def _comment(text: str) -> str:
    """A user's text, on one line and in ASCII."""
    return "".join(letter if " " <= letter <= "~" else "?" for letter in text)


def _indented(lines: Iterator[str] | list[str]) -> Iterator[str]:
    return (f"  {line}" if line else "" for text in lines for line in text.split("\n"))
