"""The gates that we make of Yosys's cells compute what a simulator does."""

from pathlib import Path
from random import Random

import pytest

import quaksmt as qs
from quaksmt.formats.verilog.testbench import as_testbench
from quaksmt.model.circuits.circuit import Trace
from quaksmt.model.systems.forms.gate_layout import path_from_power_up, values_along
from tests.shared import needs_yosys
from tests.verilog.random_designs import RandomDesign
from tests.verilog.tools import needs_iverilog, replayed

pytestmark = [needs_yosys, needs_iverilog, pytest.mark.filterwarnings("ignore:.*looks like a reset")]


def random_execution(system, names, random, length=60):
    """An execution on random inputs, whose terms are the signals with these names."""
    circuit = system._source

    def some(variables):
        density = random.choice([0.1, 0.5, 0.5, 0.9])
        return frozenset(variable for variable in variables if random.random() < density)

    trace = Trace(some(circuit.latches.values()), tuple(some(circuit.inputs.values()) for _ in range(length)))
    execution = qs.Execution(circuit.steps(trace, ()))
    signals = list(map(circuit.at_power_up.signal_names.table.find, names))
    rows = list(values_along(circuit, signals, path_from_power_up(circuit, execution)))[-length:]
    steps = zip(execution.steps(), rows, strict=True)
    return execution._with_steps(
        step._replace(terms=dict(zip(names, row, strict=True))) for step, row in steps
    )


def simulated(seed, text=None):
    """The simulator's verdict on an execution of a random design. It may be given another `text`."""
    design = RandomDesign(seed)
    Path("random.sv").write_text(str(design))
    system = qs.load("random.sv", reset="rst", reset_cycles=1 + seed % 2)
    execution = random_execution(system, [vector.name for vector in design.readable], Random(seed))
    Path("testbench.sv").write_text(as_testbench(execution, system))
    Path("random.sv").write_text(text or str(design))
    return replayed("testbench.sv")


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, 12))])
def test_a_simulator_agrees_on_every_signal(seed):
    assert simulated(seed).startswith("PASS: 60 steps")


@pytest.mark.slow
def test_a_simulator_notices_another_design():
    assert "FAIL" in simulated(0, str(RandomDesign(0)).replace(" + ", " - "))
