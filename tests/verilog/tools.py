"""What the tests of Verilog share."""

import re
import shlex
import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple

import pytest

import quaksmt as qs

needs_iverilog = pytest.mark.skipif(shutil.which("iverilog") is None, reason="iverilog is not installed")


class Ended(NamedTuple):
    status: int
    out: str
    err: str


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)


def write_module(body, others=""):
    """The file m.sv with the module m, whose body starts on line 2."""
    ports = "input clk, input rst, input a, input b, input [3:0] d, output logic [7:0] y"
    write({"m.sv": f"module m({ports});\n{body}\nendmodule\n{others}\n"})


def loaded(body, others="", **keywords):
    write_module(body, others)
    return qs.load("m.sv", top="m", **keywords)


def extremes(system, term="y"):
    """The least and the greatest value that a term ever has."""
    return qs.bottom_value(system.measure(term, "Inf")).value, qs.top_value(system.measure(term, "Sup")).value


def slow_but_first(cases):
    """Each reading starts Yosys, so `make test` takes only one case of a table, which is by name."""
    return [
        pytest.param(*case, id=name, marks=[pytest.mark.slow] if number else [])
        for number, (name, case) in enumerate(cases.items())
    ]


def replayed(testbench):
    """What Icarus Verilog prints for a testbench, under the command that its heading gives."""
    command = re.search(r"//   (iverilog .*) THIS_FILE", Path(testbench).read_text())[1]
    compiled = subprocess.run([*shlex.split(command), testbench], capture_output=True, text=True)
    assert compiled.returncode == 0, compiled.stderr
    return subprocess.run(["vvp", "a.out"], capture_output=True, text=True, timeout=60).stdout
