"""The source's `assume` and `assert`."""

import pytest

import quaksmt as qs
from quaksmt.model.errors import UnsupportedError
from tests.shared import needs_yosys
from tests.verilog.tools import extremes, loaded

pytestmark = needs_yosys
COUNTER = "reg [2:0] n = 0; always @(posedge clk) n <= n + 1; assign y = n;\n"
ASSERTIONS = """
always @(posedge clk) clocked: assert (n != 3);
always_comb immediate: assert (n != 4);
concurrent: assert property (@(posedge clk) n != 5) else $error("five");
disabled: assert property (@(posedge clk) disable iff (n == 3) n != 3);
remembering: assert property (@(posedge clk) n != 2 || $past(n) == 1);
implication: assert property (@(posedge clk) n == 2 |=> n == 3);
property never_six; @(posedge clk) n != 6; endproperty
named: assert property (never_six);
other_edge: assert property (@(negedge clk) n != 3);
cover property (@(posedge clk) a ##1 b);
"""


def test_each_assertion_has_its_answer_and_its_step():
    system = loaded(COUNTER + ASSERTIONS)
    results = {own.name: own for own in qs.verify(system).properties}
    assert {name: own.holds for name, own in results.items()} == {
        **dict.fromkeys(["clocked", "immediate", "concurrent"], False),
        **dict.fromkeys(["disabled", "remembering"], True),
        **dict.fromkeys(["implication", "named", "other_edge"]),
    }
    assert results["implication"].reason.startswith("m.sv:9:")
    assert "named property" in results["named"].reason
    for name, step in ("clocked", 3), ("immediate", 4), ("concurrent", 5):
        assert len(qs.verify(system, properties=name).witness.stem) - 1 == step
    assert extremes(system) == (0, 7)


@pytest.mark.slow
@pytest.mark.parametrize(("edge", "holds"), [("posedge", True), ("negedge", None)])
def test_the_defaults_of_a_module_apply(edge, holds):
    defaults = f"default clocking @({edge} clk); endclocking default disable iff (n == 0);"
    assert qs.verify(loaded(f"{COUNTER}{defaults} assert property (n > 0);")).holds is holds


@pytest.mark.slow
def test_an_assumption_holds_in_the_step_that_it_samples():
    body = "assign y = d; always @(posedge clk) assume (d < 9); assume property (@(posedge clk) d > 1);"
    assert extremes(loaded(body)) == (2, 8)
    assert extremes(loaded(body, ignore_properties=True)) == (0, 15)


@pytest.mark.slow
def test_nothing_is_assumed_or_asserted_during_reset():
    body = "always @(posedge clk) if (rst) y <= d; always @* begin assume (d == 0); assert (!rst); end"
    system = loaded(body, reset="rst")
    assert extremes(system) == (0, 15)
    assert qs.verify(system).holds


@pytest.mark.slow
def test_an_assumption_that_yosys_cannot_take_is_refused_and_the_way_out_works():
    body = "assign y = a + b;\nassume property (@(posedge clk) a |-> !b);"
    with pytest.raises(UnsupportedError, match=r"m.sv:3:1 .*--ignore-properties.*--assume"):
        loaded(body)
    assert extremes(loaded(body, ignore_properties=True).assume("a => !b")) == (0, 1)


@pytest.mark.slow
def test_a_failure_that_rests_on_a_free_register_gets_a_warning():
    with pytest.warns(UserWarning, match="rests on the value with which y starts"):
        assert qs.verify(loaded("always @(posedge clk) begin y <= y; assert (y != 9); end")).holds is False
