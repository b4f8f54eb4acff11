"""What a source means from cycle to cycle, what its names mean, and what is refused."""

import warnings

import pytest

import quaksmt as qs
from quaksmt.model.errors import InputError, UnsupportedError
from tests.shared import needs_yosys
from tests.verilog.tools import extremes, loaded, slow_but_first, write

pytestmark = [needs_yosys, pytest.mark.filterwarnings("ignore:the witness rests on")]

# The pieces of a table are blocks of one design, which is read once. Each drives its own `y`.
VALUES = {
    "never reset": ("reg [2:0] r; always @(posedge clk) r <= r; assign y = r;", 0, 7),
    "initial value": ("reg [2:0] r = 5; always @(posedge clk) r[1] <= a; assign y = r;", 5, 7),
    "two states": ("bit [2:0] r; always @(posedge clk) r <= r; assign y = r;", 0, 0),
    "nonblocking initial": ("reg [2:0] r; initial r <= 2; always @(posedge clk) r <= r; assign y = r;", 2, 2),
    "reset": ("always @(posedge clk) if (rst) y <= 3; else if (y < 6) y <= y + 1;", 3, 6),
    "input during reset": ("always @(posedge clk) if (rst) y <= d;", 0, 15),
    "asynchronous": (
        "reg r; always @(posedge clk, posedge a) if (a) r <= 0; else r <= 1; assign y = a & r;",
        0,
        0,
    ),
    "x": ("assign y = a ? 2'bx1 : 2'd1;", 1, 3),
    "x is anew": ("wire w = 1'bx; reg r; always @(posedge clk) r <= w; assign y = r != w;", 0, 1),
    "x is one value": ("wire w = 1'bx; assign y = w ^ w;", 0, 0),
    "floating": ("wire w; assign w = a ? 1'b0 : 1'bz, y = w + 2 * (w & a);", 0, 1),
    "undriven": ("wire [1:0] w; assign y = w;", 0, 3),
    "read out of range": ("wire [3:0] w = 0; assign y = w[d[1:0] +: 2];", 0, 2),
    "word out of range": ("reg [1:0] r[3] = '{1, 1, 1}; assign y = r[d[1:0]];", 0, 3),
    "write out of range": (
        "reg [1:0] r[4] = '{0, 0, 0, 0}; always @(posedge clk) r[{1'b1, d}] <= 1; assign y = r[d[1:0]];",
        0,
        0,
    ),
    "memory from a file": ('reg [3:0] r[4]; initial $readmemh("r.hex", r); assign y = r[d[1:0]];', 1, 7),
    "division by 0": ("assign y = 8'd1 / d;", 0, 255),
    "division by a constant": ("assign y = d / 4 * 16 + d % 3;", 0, 50),
    "unsigned power": ("wire [1:0] base = 3, power = base ** -1; assign y = power;", 0, 0),
    "two items match": (
        "always_comb begin y = 0; unique case (1) a: y[0] = 1; b: y[1] = 1; default:; endcase end",
        0,
        2,
    ),
    "no item matches": ("always_comb unique case (a) 0: y = 1; endcase", 0, 255),
    "all items": ("always_comb case (d[1:0]) 0: y = 4; 1: y = 2; 2: y = 3; 3: y = 2; endcase", 2, 4),
    "delays": ("wire #1 w = a; reg r = 0; always @(posedge clk) r <= #1 w; assign #2 y = r;", 0, 1),
    "hidden from synthesis": (
        "assign y = 1;\n// synthesis translate_off\ninitial #5 $finish;\n// synthesis translate_on\n",
        1,
        1,
    ),
}
NAMES = """
typedef enum logic [1:0] {IDLE, BUSY = 2} state_t;
localparam DEPTH = 9;
state_t state;
struct packed { logic signed [2:0] skew; logic [1:0] len; } hdr;
logic [1:0][2:0] grid;
wire [0:3] rising = 4'b1000;
wire [7:4] offset = 4'b0001;
assign state = a ? BUSY : IDLE, hdr = {d[2:0], 2'd1}, grid = 6'o52, y = 0;
for (genvar i = 0; i < 2; i++) begin : lane
  leaf #(i + 3) u();
end
"""
LEAF = "module leaf #(parameter N = 0); wire [3:0] count = N; endmodule"


@pytest.fixture(scope="module")
def blocks(tmp_path_factory):
    pieces = (f"if (1) begin : b{at} logic [7:0] y; {x[0]} end" for at, x in enumerate(VALUES.values()))
    with pytest.MonkeyPatch.context() as patch, warnings.catch_warnings(action="ignore"):
        patch.chdir(tmp_path_factory.mktemp("blocks"))
        write({"r.hex": "1\n2\n7\n3\n"})
        return loaded("\n".join([*pieces, NAMES]), LEAF, reset="rst")


@pytest.mark.parametrize("name", VALUES)
def test_the_values_of(name, blocks):
    assert extremes(blocks, f"b{list(VALUES).index(name)}.y") == VALUES[name][1:]


@pytest.mark.parametrize(
    ("term", "least", "greatest"),
    [
        ("state", 0, 2),
        ("state = BUSY <=> a", 1, 1),
        ("DEPTH", 9, 9),
        ("hdr.skew", -4, 3),
        ("hdr.len", 1, 1),
        ("grid[1]", 5, 5),
        ("grid[0][1]", 1, 1),
        ("rising[0] + rising[0:1]", 3, 3),
        ("offset[4]", 1, 1),
        ("lane[1].u.count - lane[0].u.N", 1, 1),
    ],
)
def test_a_name_of_the_source(term, least, greatest, blocks):
    assert extremes(blocks, term) == (least, greatest)


@pytest.mark.parametrize(
    ("term", "message"),
    [
        ("stat", 'did you mean "state"'),
        ("count", r'did you mean "lane\[.\].u.count"'),
        ("hdr.lem", 'did you mean "len"'),
        ("offset[0]", r"its range, \[7:4\]"),
        ("clk", "follows the clock"),
    ],
)
def test_a_wrong_name(term, message, blocks):
    with pytest.raises(InputError, match=message):
        blocks.measure(term, "Sup")


REFUSED = {
    "second clock": (
        "always @(posedge clk) y[0] <= b; always @(posedge a) y[1] <= b;",
        "second clock.* on a",
    ),
    "gated clock": ("wire gated = clk & a; always @(posedge gated) y <= d;", "y has a gated .* gated"),
    "both edges": ("always @(posedge clk) y[0] <= b; always @(negedge clk) y[1] <= b;", "both edges of clk"),
    "clock as data": ("always @(posedge clk) y <= clk;", "clk is also read as data"),
    "latch": ("always_latch if (a) y = d;", "y is a level-sensitive latch"),
    "loop": ("wire w = !(w & a); assign y = w;", "combinational loop.* w"),
    "two drivers": ("wire w = a; assign w = b, y = w;", "w has several drivers"),
    "tri-state": ("wire w; assign w = a ? b : 1'bz, y = w; pullup (w);", "w has several drivers"),
    "delayed process": ("initial begin y = 0; #5 y = 3; end", "m.sv:2:22: .* timing control; rewrite"),
    "second event": ("always @(posedge clk) begin y <= 3; @(posedge clk) y <= 1; end", "timing control"),
    "wait": ("always @(posedge clk) wait (a) y <= 1;", "m.sv:2:23: .* timing control"),
    "observed nonblocking": ("reg r = 1; initial begin r <= 0; y <= r; end", "m.sv:2:26: .* non-blocking"),
}


@pytest.mark.parametrize(("body", "message"), slow_but_first(REFUSED))
def test_what_cannot_be_modelled_is_refused(body, message):
    with pytest.raises(UnsupportedError, match=message):
        loaded(body)


@pytest.mark.slow
def test_the_cycles_of_reset_come_before_step_0():
    body = "reg [2:0] r; always @(posedge clk) r <= {r[1:0], !rst}; assign y = r;"
    assert extremes(loaded(body, reset="rst", reset_cycles=2), "!y[0] ? y : 0") == (0, 4)


@pytest.mark.slow
@pytest.mark.parametrize(("reset", "message"), [((), "rst looks like a reset"), ("!rst", "stays in reset")])
def test_an_overlooked_reset_gets_a_warning(reset, message):
    with pytest.warns(UserWarning, match=f"{message}.*give --reset rst"):
        loaded("always @(posedge clk) y <= rst ? 0 : d;", reset=reset)


def test_only_a_witness_that_rests_on_a_free_value_gets_a_warning(blocks):
    def ask(name):
        qs.top_value(blocks.measure(f"b{list(VALUES).index(name)}.y", "Sup"))

    with pytest.warns(UserWarning, match=r"rests on the value with which b0\.[ry] starts"):
        ask("never reset")
    with pytest.warns(UserWarning, match=r"rests on an x in b\d+\.[wy]"):
        ask("undriven")
    with warnings.catch_warnings(action="error"):
        ask("reset")
