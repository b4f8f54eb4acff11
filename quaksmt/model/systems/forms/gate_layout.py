"""An execution of a circuit in its designer's terms: whole words, their hierarchy, and the cycles of reset.

The steps of an execution hold the latches and inputs as engines see them. What is shown comes from running
the design anew from power-up.
"""

import re
import warnings
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import TYPE_CHECKING

from quaksmt.model.circuits.circuit import Trace
from quaksmt.model.circuits.signals import Signal
from quaksmt.model.systems.execution import Execution, Layout, Step
from quaksmt.model.systems.forms.free_values import caveats_of
from quaksmt.model.systems.table import SIGNAL_SECTIONS, Column, Section

if TYPE_CHECKING:
    from quaksmt.model.systems.forms.gates import GateSystem

_MOST_REGISTERS = 24
"""A table shows so many, and takes those that are nearest to the question."""
_MOST_BITS_SHOWN = 4_000_000
"""Steps times bits. Beyond this, a waveform leaves out signals."""

Shown = Mapping[Section, Mapping[str, Signal]]


def layout_of(system: "GateSystem", named: Collection[int], execution: Execution) -> Layout:
    """The outputs among the `named` literals matter, and so do the inputs and latches in their cone."""
    cone = system.cone_of(named)
    focus = {name for own in (system.inputs, system.latches) for name, x in own.items() if x in cone}
    focus.update(name for name, literal in system.outputs.items() if literal in named)
    if system.top_module is not None:
        roots = [*named, *system.circuit.constraints, *system.circuit.fairness]
        layout = _of_words(system, _words_that_matter(system, roots, focus), execution)
        return layout._replace(caveats=caveats_of(system, roots, execution))
    if system.reset is None:
        return Layout(focus=focus)
    before, first = system.at_power_up, execution.steps()[0]
    sections = (before.inputs, first.inputs), (before.latches, first.state), (before.outputs, first.outputs)
    bits = {
        section: {name: Signal((x,)) for name, x in literals.items() if name in recorded}
        for section, (literals, recorded) in zip(SIGNAL_SECTIONS, sections, strict=True)
    }
    return _with_values(Layout(focus=focus), system, bits, execution)


def with_all_signals(system: "GateSystem", execution: Execution) -> Execution:
    """An execution of Verilog, laid out with every port, register and wire, or with as many as is quick."""
    before, count = system.at_power_up, len(execution.steps())
    signals = dict(before.signal_names.table.signals)
    if count * _size(before, signals.values()) > _MOST_BITS_SHOWN:
        table, columns = before.signal_names.table, execution._layout.columns or ()
        roots = [bit for column in columns for bit in (table.find(column.name) or Signal(())).bits]
        outside = before.circuit.latches.keys() - before.circuit.cone(roots).latches.keys()
        signals = table.independent_of(outside, before.circuit.aig)
        warnings.warn(
            "the execution is long, so only signals that bear on the question are written", stacklevel=1
        )
        if count * _size(before, signals.values()) > _MOST_BITS_SHOWN:
            return execution
    shown: dict[Section, dict[str, Signal]] = {section: {} for section in SIGNAL_SECTIONS}
    for name, signal in signals.items():
        shown[_section_of(system, name)].update(_words_in(name, signal))
    return execution._with_layout(_of_words(system, shown, execution))


def path_from_power_up(system: "GateSystem", execution: Execution) -> Trace:
    """The steps of an execution, after any cycles of reset, as a path of the design `at_power_up`."""
    path = system.path_of(execution)
    return path if system.reset is None else system.reset.trace_from_power_up(path.initial, path.stem)


def values_along(system: "GateSystem", signals: Sequence[Signal], path: Trace) -> Iterator[list[int]]:
    """The value of each signal in each step of a path from power-up."""
    watched = list({bit for signal in signals for bit in signal.bits})
    place = {literal: at for at, literal in enumerate(watched)}
    places = [[place[bit] for bit in signal.bits] for signal in signals]
    circuit = system.at_power_up.design.circuit.cone(watched)
    for bits, _ in circuit.run(circuit.started(path.initial), path.stem, watched):
        yield [signal.value([bits[at] for at in own]) for signal, own in zip(signals, places, strict=True)]


def _size(system: "GateSystem", signals: Iterable[Signal]) -> int:
    bits = [bit for signal in signals for bit in signal.bits]
    return len(bits) + len(system.circuit.cone(bits).latches)


def _section_of(system: "GateSystem", name: str) -> Section:
    assert system.top_module is not None
    direction = system.top_module.ports.get(name)
    return "state" if direction is None else "inputs" if direction == "input" else "outputs"


def _words_that_matter(system: "GateSystem", roots: Sequence[int], focus: Collection[str]) -> Shown:
    table = system.at_power_up.signal_names.table
    shown: dict[Section, dict[str, Signal]] = {section: {} for section in SIGNAL_SECTIONS}

    def words_with(bits: Iterable[str]) -> Iterator[tuple[str, str, Signal]]:
        seen = set[str]()
        for bit in bits:
            if (declared := table.declared_part(bit) or "") in table.signals:
                name, word = _word_around(bit, declared, table.signals[declared])
                if name not in seen:
                    seen.add(name)
                    yield declared, name, word

    ports = (name for own in (system.inputs, system.outputs) for name in own if name in focus)
    plain_ports = (name for name in ports if not re.search(r"@-[0-9]+$|\$x[0-9]+$", name))
    registers = islice(words_with(_latches_by_distance(system, roots)), _MOST_REGISTERS)
    for declared, name, word in *words_with(plain_ports), *registers:
        shown[_section_of(system, declared)][name] = word
    return shown


def _latches_by_distance(system: "GateSystem", roots: Sequence[int]) -> Iterator[str]:
    """The names of the latches in the cone of some literals, with the most direct influences first."""
    circuit, seen = system.design.circuit, set[int]()
    names = {latch: name for name, latch in system.latches.items()}
    while roots:
        reached = [x for x in circuit.aig.cone(roots, [], [])[0] if x in names and x not in seen]
        seen.update(reached)
        yield from map(names.__getitem__, reached)
        roots = [circuit.latches[latch].next for latch in reached]


def _is_word(signal: Signal) -> bool:
    """Is it shown as one number? Structures and memories are shown in parts, and unions whole."""
    shape = signal.shape
    while shape.is_packed and not shape.fields and shape.element:
        shape = shape.element
    return shape.is_packed and sum(field.shape.width for field in shape.fields) != shape.width


def _words_in(name: str, signal: Signal) -> Iterator[tuple[str, Signal]]:
    if _is_word(signal):
        yield name, signal
    else:
        for selector, part in signal.parts():
            yield from _words_in(name + selector, part)


def _word_around(bit: str, name: str, signal: Signal) -> tuple[str, Signal]:
    """The part of a signal that is shown as a word, and has the bit with this name."""
    for selector in re.findall(r"\[[^]]*\]|\.[^.[]+", bit.removeprefix(name)):
        if not _is_word(signal):
            is_field = selector.startswith(".")
            signal = (
                signal.field(selector[1:], name)
                if is_field
                else signal.elements(int(selector[1:-1]), None, name)
            )
            name += selector
    return name, signal


def _of_words(system: "GateSystem", shown: Shown, execution: Execution) -> Layout:
    module = system.top_module
    assert module is not None
    columns = [
        Column(
            section,
            name,
            [name],
            signal.shape.width,
            [(value, member) for member, value in signal.shape.members],
            (module.name, *name.split(".")[:-1]),
        )
        for section, signals in shown.items()
        for name, signal in signals.items()
    ]
    layout = Layout(columns, [column.name for column in columns], module.clock)
    return _with_values(layout, system, shown, execution)


def _with_values(layout: Layout, system: "GateSystem", shown: Shown, execution: Execution) -> Layout:
    signals = [signal for section in SIGNAL_SECTIONS for signal in shown[section].values()]
    as_cell, steps = bool if layout.columns is None else int, []
    for values in values_along(system, signals, path_from_power_up(system, execution)):
        cells = map(as_cell, values)
        inputs, state, outputs = (dict(zip(shown[x], cells, strict=False)) for x in SIGNAL_SECTIONS)
        steps.append(Step(state, None, inputs, outputs))  # type: ignore[arg-type]
    cycles = len(steps) - len(execution.steps())
    return layout._replace(reset_steps=steps[:cycles], shown_steps=steps[cycles:])
