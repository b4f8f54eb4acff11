"""A circuit that starts in the states after its reset.

The cycles of reset are unrolled once, so engines never see them. Each latch then has a function of the
power-up values and of the inputs during reset. Nearly always that is a constant, which becomes its initial
value, or a variable that no other latch reads, so that it starts free. Any other latch is read through a
multiplexer, which gives the function in step 0 and the latch ever after. Its variables become inputs that
matter only in step 0. No constraint is needed, so a question pays only for the latches in its cone.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from quaksmt.kernel import Netlist
from quaksmt.model.circuits.aig import FALSE, TRUE
from quaksmt.model.circuits.circuit import Circuit, Latch, Trace, Valuation
from quaksmt.model.circuits.design import Design
from quaksmt.model.work import checkpoint

FIRST_STEP = "$first"
"""The name of the latch that is true only in step 0."""


class Reset(NamedTuple):
    """How a design comes from power-up to its step 0."""

    before: Design
    """The design as it is at power-up."""
    active: Mapping[int, bool]
    """The value of each reset input during reset."""
    cycles: Sequence[Mapping[int, int]]
    """For each cycle of reset, the variable that stands for each other input."""
    power_up: Mapping[int, int]
    """Likewise for the value of each latch that is free at power-up."""
    kept: Mapping[int, int]
    """For a latch that starts free, the literal of those variables that is its value."""

    def trace_from_power_up(self, initial: Valuation, steps: Sequence[Valuation]) -> Trace:
        """The path of the design `before` that has the cycles of reset, and then these steps."""
        true = {x & ~1 for latch, x in self.kept.items() if (latch in initial) != bool(x & 1)} | steps[0]
        during = frozenset(x for x, value in self.active.items() if value)
        after, inputs = self.active.keys() - during, frozenset(self.before.inputs) - self.active.keys()
        cycles = (during | {x for x, copy in cycle.items() if copy in true} for cycle in self.cycles)
        return Trace(
            frozenset(latch for latch, copy in self.power_up.items() if copy in true),
            (*cycles, *(step & inputs | after for step in steps)),
        )


def after_reset(
    design: Design, names: Mapping[int, str], active: Mapping[int, bool], cycles: int, watched: Iterable[int]
) -> tuple[Design, Reset, dict[int, int]]:
    """The design from step 0 on, the way there, and what each of the `watched` literals has become.

    Inputs and latches keep their literals and positions, and new ones come after them. They are called
    after the `names` of the old: `x@-1` is x in the last cycle of reset.
    """
    circuit, aig = design.circuit, design.circuit.aig
    power_up = {x: aig.variable() for x, latch in circuit.latches.items() if latch.reset is None}
    copies = [{x: aig.variable() for x in design.inputs if x not in active} for _ in range(cycles)]
    starts = _values_after(circuit, power_up, active, copies)
    kept = _independent(circuit, starts)
    computed = {x: start for x, start in starts.items() if start not in (FALSE, TRUE) and x not in kept}

    replacements = {x: FALSE if value else TRUE for x, value in active.items()}
    resets = {x: None if x in kept else start == TRUE for x, start in starts.items()}
    symbols, added = dict(design.symbols), {}
    if computed:
        is_first = aig.variable()
        added[is_first], symbols["l", len(starts)] = Latch(FALSE, True), FIRST_STEP
        replacements.update({x: aig.select(is_first, start, x) for x, start in computed.items()})
    inputs, needed = list(design.inputs), set(aig.cone(list(computed.values()), [], [])[0])
    for cycle, variables in [(-cycles, power_up), *enumerate(copies, -cycles)]:
        for original, copy in variables.items():
            if copy in needed:
                symbols["i", len(inputs)] = f"{names[original]}@{cycle}"
                inputs.append(copy)

    groups = circuit.constraints, circuit.fairness, design.outputs, design.bad, *design.justice
    old = list({*watched, *circuit.nexts, *design.inputs, *starts, *(x for group in groups for x in group)})
    new = dict(zip(old, aig.substituted(old, replacements), strict=True))
    constraints, fairness, outputs, bad, *justice = (tuple(new[x] for x in group) for group in groups)
    latches = {x: Latch(new[latch.next], resets[x]) for x, latch in circuit.latches.items()}
    circuit = Circuit(aig, {**latches, **added}, constraints, fairness)
    return (
        Design(circuit, tuple(inputs), outputs, bad, tuple(justice), symbols, design.comment),
        Reset(design, active, copies, power_up, kept),
        new,
    )


def _values_after(
    circuit: Circuit,
    power_up: Mapping[int, int],
    active: Mapping[int, bool],
    cycles: Sequence[Mapping[int, int]],
) -> dict[int, int]:
    """The literal that each latch holds after the cycles of reset."""
    step: Netlist = circuit.netlist()
    values = [
        power_up[x] if latch.reset is None else int(latch.reset) for x, latch in circuit.latches.items()
    ]
    for copies in cycles:
        checkpoint()
        inputs = [int(active[x]) if x in active else copies[x] for x in step.variables[len(values) :]]
        values = list(step.instantiate(circuit.aig, values + inputs))
    return dict(zip(circuit.latches, values, strict=True))


def _independent(circuit: Circuit, starts: Mapping[int, int]) -> dict[int, int]:
    """The latches that hold a variable, or its negation, on which no other latch depends."""
    aig = circuit.aig
    shared = set(aig.cone([x for x in starts.values() if aig.operands(x)], [], [])[0])
    holders: dict[int, int] = {}
    for latch, start in starts.items():
        is_variable = start not in (FALSE, TRUE) and not aig.operands(start)
        if is_variable and holders.setdefault(start & ~1, latch) != latch:
            shared.add(start & ~1)
    return {latch: starts[latch] for variable, latch in holders.items() if variable not in shared}
