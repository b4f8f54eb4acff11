"""Whether a witness rests on a value that Verilog leaves open: a register that is never reset, or an `x`.

The witness is run again with other such values, one signal in each of the 64 lanes of a simulation. If what
the question reads then differs, the witness certainly rests on that signal.
"""

import re
from collections.abc import Sequence
from random import Random
from typing import TYPE_CHECKING, NamedTuple

from quaksmt.model.circuits.aig import FALSE
from quaksmt.model.systems.execution import Execution
from quaksmt.model.work import checkpoint

if TYPE_CHECKING:
    from quaksmt.model.systems.forms.gates import GateSystem

_LANES = 64
_ALL = (1 << _LANES) - 1
_MOST_NAMED = 4


class FreeValue(NamedTuple):
    signal: str
    is_x: bool
    """If not, it is a register's value in step 0."""


def caveats_of(system: "GateSystem", watched: Sequence[int], execution: Execution) -> list[str]:
    found, caveats = free_values_under(system, watched, execution), []
    if registers := _listed([value.signal for value in found if not value.is_x]):
        way_out = "reset it" if system.reset else "name the reset with --reset"
        caveats.append(
            f"the witness rests on the value with which {registers} starts, which is free since nothing "
            f"resets it; {way_out}, give it an initial value, or assume one"
        )
    if wires := _listed([value.signal or "an expression" for value in found if value.is_x]):
        caveats.append(
            f"the witness rests on an x in {wires}, which may be any value in each step; give it a value in "
            "the source, or assume that case away"
        )
    return caveats


def free_values_under(system: "GateSystem", watched: Sequence[int], execution: Execution) -> list[FreeValue]:
    """The free values that change one of the `watched` literals along an execution."""
    circuit = system.circuit.cone(watched)
    netlist, count = circuit.netlist(watched), len(circuit.latches)
    names = {literal: name for own in (system.inputs, system.latches) for name, literal in own.items()}
    suspects = {x: value for x in netlist.variables if (value := _free_value(system, x, names.get(x, "")))}
    distinct = list(dict.fromkeys(suspects.values()))
    if not distinct:
        return []
    # Lane 0 is the witness. The first lane of a signal has all its bits flipped, and any other has some.
    owners = [distinct[lane % len(distinct)] for lane in range(_LANES - 1)]
    lanes = {value: sum(2 << at for at, x in enumerate(owners) if x == value) for value in owners}
    random, flips = Random(0), []
    for variable in netlist.variables:
        own = lanes.get(suspects[variable], 0) if variable in suspects else 0
        flips.append(own & (random.getrandbits(_LANES) | -own))

    steps, differing = execution.steps(), 0
    starts = (steps[0].state.get(names.get(x, ""), latch.reset) for x, latch in circuit.latches.items())
    state = [(_ALL if start else 0) ^ flip for start, flip in zip(starts, flips, strict=False)]
    inputs = [(names[x], flip) for x, flip in zip(netlist.variables[count:], flips[count:], strict=True)]
    for step in steps:
        checkpoint()
        values = netlist.simulate(state + [(_ALL if step.inputs.get(x) else 0) ^ flip for x, flip in inputs])
        state = list(values[:count])
        for by_lane in values[count:]:
            differing |= by_lane ^ (_ALL if by_lane & 1 else 0)
    return [value for value, own in lanes.items() if own & differing]


def _free_value(system: "GateSystem", variable: int, name: str) -> FreeValue | None:
    """What a latch or an input stands for, if it is a free value."""
    before, table = system.at_power_up, system.signal_names.table
    assert before.top_module is not None
    if variable in system.circuit.latches:
        is_free = system.circuit.latches[variable].reset is None
    else:
        name = re.sub(r"@-[0-9]+$", "", name)
        if (original := before.inputs.get(name, FALSE)) in before.top_module.unknowns:
            return FreeValue(before.top_module.unknowns[original], is_x=True)
        is_free = name in before.latches
    return FreeValue(table.declared_part(name) or "$past", is_x=False) if is_free else None


def _listed(names: Sequence[str]) -> str:
    shown = [*names[:_MOST_NAMED], *(["others"] if len(names) > _MOST_NAMED else [])]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))
