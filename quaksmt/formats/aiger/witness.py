"""An execution in AIGER's witness format: a property, the initial latches, and the inputs of each step."""

import warnings
from collections.abc import Sequence
from itertools import chain, cycle, islice

from quaksmt.model.circuits.circuit import Valuation
from quaksmt.model.circuits.design import Design
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.systems.execution import Execution
from quaksmt.model.systems.forms.gate_layout import path_from_power_up
from quaksmt.model.systems.forms.gates import GateSystem
from quaksmt.model.systems.transition_system import TransitionSystem
from quaksmt.model.work import checkpoint

_MOST_SIGNAL_VALUES = 2**22
"""How many values of latches and inputs may be simulated, beyond the execution's own, to close its loop."""


def as_witness(execution: Execution, source: TransitionSystem) -> str:
    """The witness names a property that the execution violates; if possible, one that was asked about."""
    if not isinstance(source, GateSystem):
        raise UnsupportedError("only a circuit has a witness in AIGER's format; write .csv or .vcd")
    # AIGER's file is the circuit at power-up. For Verilog, the netlist that we write starts after reset.
    if source.top_module is None:
        design, trace = source.at_power_up.design, path_from_power_up(source, execution)
    else:
        design, trace = source.design, source.path_of(execution)
    circuit, steps, path = design.circuit, execution.steps(), list(trace.stem)
    initial, loop = circuit.started(trace.initial), path[len(path) - len(steps) + len(execution.stem) :]

    asked = _properties_named(design, list(steps[-1].terms))
    violated = _bad_states_reached(design, initial, path)
    if loop and design.justice and (not violated or any(name.startswith("j") for name in asked)):
        path, start = _closed(design, initial, path, loop)
        violated = _justice_met(design, initial, path, start) + violated
    if not violated:
        warnings.warn(
            "this execution shows no bad state or justice property of the circuit, so its .aiw is only a "
            "stimulus, and `aigsim -c` will not accept it; to see the signals, write .vcd",
            stacklevel=1,
        )
    name = min(violated, key=lambda name: name not in asked, default="j0" if loop else "b0")
    vectors = (_vector(design.inputs, step) for step in path)
    return "\n".join(["1", name, _vector(list(circuit.latches), initial), *vectors, ".", ""])


def _vector(literals: Sequence[int], true: Valuation) -> str:
    checkpoint()
    return "".join(["1" if literal in true else "0" for literal in literals])


def _bad_section(design: Design) -> tuple[str, Sequence[int]]:
    """The outputs are the bad states of a file that states no property."""
    return ("b", design.bad) if design.bad or design.justice else ("o", design.outputs)


def _properties_named(design: Design, terms: Sequence[str]) -> set[str]:
    """The positions, such as b1, of the properties that these terms name by position or by symbol."""
    section, bad = _bad_section(design)
    named = set()
    for kind, own, count in ("b", section, len(bad)), ("j", "j", len(design.justice)):
        for position in range(count):
            symbol = design.symbols.get((own, position), "")
            if not {f"{kind}{position}", f"{own}{position}", symbol, *symbol.split()}.isdisjoint(terms):
                named.add(f"{kind}{position}")
    return named


def _bad_states_reached(design: Design, initial: Valuation, path: Sequence[Valuation]) -> list[str]:
    bad = _bad_section(design)[1]
    seen = _ever_true(design, initial, path, bad)
    return [f"b{position}" for position, literal in enumerate(bad) if literal in seen]


def _justice_met(design: Design, initial: Valuation, path: Sequence[Valuation], start: int) -> list[str]:
    seen = _ever_true(design, initial, path, [literal for own in design.justice for literal in own], start)
    return [f"j{position}" for position, own in enumerate(design.justice) if seen.issuperset(own)]


def _ever_true(
    design: Design, initial: Valuation, path: Sequence[Valuation], literals: Sequence[int], start: int = 0
) -> set[int]:
    """The `literals` that are true in some step from `start` on."""
    seen = set[int]()
    for number, (values, _) in enumerate(design.circuit.run(initial, path, literals)):
        if number >= start:
            seen.update(literal for literal, value in zip(literals, values, strict=True) if value)
    return seen


def _closed(
    design: Design, initial: Valuation, path: list[Valuation], loop: list[Valuation]
) -> tuple[list[Valuation], int]:
    """A path that repeats the loop until all latches are as they were, and the step where its cycle starts.

    The loop of an execution closes only on the latches that can influence the question.
    """
    circuit, stem = design.circuit, path[: len(path) - len(loop)]
    most_rounds = 1 + _MOST_SIGNAL_VALUES // (len(loop) * (len(circuit.latches) + len(design.inputs) + 1))
    run = circuit.run(initial, chain(stem, cycle(loop)))
    states = chain([initial], (state for _, state in run))
    first_round: dict[Valuation, int] = {}
    for rounds, state in enumerate(islice(states, len(stem), None, len(loop))):
        if first_round.setdefault(state, rounds) < rounds:
            return stem + loop * rounds, len(stem) + len(loop) * first_round[state]
        if rounds == most_rounds:
            break
    raise UnsupportedError(
        f"in AIGER's witness every latch must repeat, and after {most_rounds:,} rounds of the loop some that "
        "have no influence on the question still have not; write .vcd or .csv"
    )
