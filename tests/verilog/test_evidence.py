"""A witness as a table, a waveform and a testbench."""

from pathlib import Path

import pytest
from vcd.reader import TokenKind, tokenize

from tests.shared import needs_yosys
from tests.verilog.tools import needs_iverilog, replayed, slow_but_first, write_module

pytestmark = needs_yosys
MACHINE = """
enum logic [1:0] {IDLE, BUSY, DONE} phase;
reg [3:0] unrelated;
wire up = phase == BUSY;
counter u(clk, rst, up, y);
always @(posedge clk) if (rst) phase <= IDLE; else if (y >= 2) phase <= DONE; else if (a) phase <= BUSY;
always @(posedge clk) unrelated <= d;
"""
COUNTER = """module counter(input clk, rst, up, output reg [7:0] count);
always @(posedge clk) count <= rst ? 0 : count + up; endmodule"""


def test_the_table_has_words_and_the_waveform_has_clock_reset_and_hierarchy(run):
    write_module(MACHINE, COUNTER)
    value, heading, *rows = run("top m.sv --reset rst --weight y --value Sup --trace t.vcd").out.splitlines()
    assert (value, heading.split()) == ("3", ["step", "a", "u.count", "phase", "y"])
    assert "BUSY" in rows[1]

    scopes, names, values = [], {}, {}
    with Path("t.vcd").open("rb") as file:
        for token in tokenize(file):
            if token.kind is TokenKind.SCOPE:
                scopes.append(token.data.ident)
            elif token.kind is TokenKind.UPSCOPE:
                scopes.pop()
            elif token.kind is TokenKind.VAR:
                names[token.data.id_code] = ".".join([*scopes, token.data.reference])
            elif token.kind in (TokenKind.CHANGE_SCALAR, TokenKind.CHANGE_VECTOR):
                values.setdefault(names[token.data.id_code], []).append(int(token.data.value))
    assert values["m.clk"][:4] == [1, 0, 1, 0]
    assert values["m.rst"] == [1, 0]
    assert values["m.u.count"][-4:] == [0, 1, 2, 3]
    assert "m.unrelated" in values


REPLAYED = {
    "delay": (MACHINE, "top --reset rst --request phase=BUSY --grant phase=DONE --assume past(a)=>a"),
    "free register": ("always @(posedge clk) y <= y;", "top --weight y --value Sup"),
    "free memory": (
        "reg [3:0] r[4]; always @(posedge clk) r[0] <= 0; assign y = r[d[1:0]];",
        "top --weight y --value LimInf",
    ),
    "undriven wire": ("wire [1:0] w; assign y = w + a;", "top --weight y-past(y) --value Sup"),
    "undriven bit": (
        "reg [1:0] r; always @(posedge clk) r[0] <= a; assign y = r + 1;",
        "top --weight y-past(y) --value LimSup",
    ),
    "signed mean": ("wire signed [3:0] s = d; assign y = 0;", "bottom --weight s*past(s) --value LimInfAvg"),
}


@needs_iverilog
@pytest.mark.parametrize(("body", "question"), slow_but_first(REPLAYED))
def test_a_simulator_confirms_the_witness(body, question, run):
    write_module(body, COUNTER)
    assert run(f"{question} m.sv --top m --trace t.sv").status == 0
    assert replayed("t.sv").startswith("PASS")


@needs_iverilog
@pytest.mark.slow
def test_a_simulator_sees_the_assertion_fail(run):
    write_module(f"{MACHINE}always @(posedge clk) assert (y != 2);", COUNTER)
    assert run("verify m.sv --reset rst --trace t.sv").status == 1
    output = replayed("t.sv")
    assert "ERROR: m.sv:9" in output
    assert "PASS" in output


@pytest.mark.slow
def test_the_testbench_says_where_it_cannot_force_an_x(run):
    write_module("assign y = a ? 8'bx : 0;")
    assert "cannot force the x in y" in run("top m.sv --weight y --value Sup --trace t.sv").err


@pytest.mark.slow
def test_a_testbench_never_replaces_a_source(run):
    write_module("assign y = d;")
    source = Path("m.sv").read_text()
    assert run("top . --weight y --value Sup --trace m.sv").status == 2
    assert Path("m.sv").read_text() == source
