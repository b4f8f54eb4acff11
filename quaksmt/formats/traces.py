"""The formats of `--trace`. To add one, write its function and give it a line in `TRACE_WRITERS`."""

from collections.abc import Callable

from quaksmt.formats import executions, graphviz, waveforms
from quaksmt.formats.aiger.witness import as_witness
from quaksmt.model.systems.execution import Execution
from quaksmt.model.systems.system import System

TraceWriter = Callable[[Execution, System], str | bytes]


def _picture(format: str) -> TraceWriter:
    return lambda execution, _: graphviz.image(executions.as_dot(execution), format)


def _testbench(execution: Execution, system: System) -> str:
    from quaksmt.formats.verilog.testbench import as_testbench

    return as_testbench(execution, system)


TRACE_WRITERS: dict[str, TraceWriter] = {
    "csv": lambda execution, system: executions.as_csv(system._source.with_all_signals(execution)),
    "vcd": lambda execution, system: waveforms.as_vcd(system._source.with_all_signals(execution)),
    "sv": _testbench,
    "aiw": lambda execution, system: as_witness(execution, system._source),
    "dot": lambda execution, _: executions.as_dot(execution),
    **{format: _picture(format) for format in graphviz.IMAGE_FORMATS},
}
"""By the suffix of the file."""
