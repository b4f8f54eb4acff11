"""Assumptions, the past, all ports at once, items in order and shortest waits, on small cases."""

import pickle
from fractions import Fraction
from math import inf
from pathlib import Path

import pytest

import quaksmt as qs
from quaksmt.model.errors import InputError, UnsupportedError

pytestmark = pytest.mark.filterwarnings("error")
proving = pytest.mark.parametrize("engine", ["explicit", "symbolic", "auto"])

ARBITER = qs.load(Path(__file__).parents[2] / "examples" / "arbiter.aag")
QUEUE = qs.loads("""mdp
module queue
  n : [0..4];
  [push] n<4 -> (n'=n+1);
  [pop] n>0 -> (n'=n-1);
  [both] n>0 -> true;
endmodule""")
WORKERS = qs.loads("""mdp
module slow x : [0..3]; [] x<3 -> (x'=x+1); [] x=3 -> (x'=0); endmodule
module idle y : [0..1]; [] true -> true; endmodule""")
# It may linger in state 1 for as long as it likes.
LINGERING = qs.loads("des (0,4,3)\n(0,ask,1)\n(1,stay,1)\n(1,serve,2)\n(2,rest,2)\n")


@proving
def test_an_assumption_with_the_past_bounds_the_latency_of_an_item(engine):
    never_stalls_twice = QUEUE.assume("!(past([push]) & [push] & n>1)")
    ends = "[push] | [both]", "[pop] | [both]"
    assert qs.top_value(never_stalls_twice.delay(*ends), engine=engine) == 2
    assert qs.top_value(never_stalls_twice.delay(*ends, in_order=True), engine=engine) == 7
    assert qs.bottom_value(QUEUE.delay(*ends, value_function="Inf", in_order=True), engine=engine) == 1
    assert qs.bottom_value(QUEUE.delay(*ends, value_function="Inf"), engine=engine) == 0


@proving
def test_the_past_is_zero_at_first_and_may_be_nested(engine):
    assert qs.bottom_value(WORKERS.measure("past(x+1)", "Inf"), engine=engine) == 0
    assert qs.top_value(WORKERS.measure("x/2 - past(past(x/2))", "Sup"), engine=engine) == 1
    assert qs.bottom_value(WORKERS.measure("past(-x)", "LimInf"), engine=engine) == -3


@proving
def test_a_path_that_an_assumption_ends_is_no_execution_and_no_deadlock(engine):
    assert (
        qs.top_value(WORKERS.assume("x<2 | !moves(idle)").assume("x<3").measure("x", "Sup"), engine=engine)
        == 1
    )


@pytest.mark.parametrize("engine", ["explicit", "sat", "symbolic"])
def test_a_witness_says_who_moves_even_if_the_term_does_not_depend_on_it(engine):
    best = qs.top_value(WORKERS.assume("past(x<0) => moves(slow)").measure("x", "Sup"), engine=engine)
    assert best.lower == 3
    assert all("moves(slow)" in step.inputs for step in best.witness.steps())


@proving
def test_weak_fairness_ends_starvation_but_sets_no_bound(engine):
    starving = qs.top_value(WORKERS.delay("x=1", "x=3"), engine=engine)
    assert (starving.value, starving.cause) == (inf, "starvation")
    fair = WORKERS.fair("moves(slow) | !enabled(slow)")
    unbounded = qs.top_value(fair.delay("x=1", "x=3"), engine=engine)
    assert (unbounded.value, unbounded.cause) == (inf, "unbounded")
    assert qs.top_value(fair.delay("x=1", "x=3", weight="moves(slow)"), engine=engine) == 2


@pytest.mark.parametrize("engine", ["symbolic", "auto"])
def test_an_endless_shortest_wait_beside_a_counter_that_it_does_not_read(engine):
    names = "i0 start\ni1 done\nl0 started\nl1 low\nl2 middle\nl3 high\n"
    ring = "8 12 1\n10 8\n12 10\n"
    system = qs.loads(f"aag 6 2 4 0 0\n2\n4\n6 1\n{ring}{names}").fair("done")
    waits = system.delay("!started", "done & started", value_function="Inf")
    assert qs.top_value(waits, engine=engine) == inf


@proving
def test_the_worst_port_is_named(engine):
    held = ARBITER.assume("past(req[*] & !grant[*]) => req[*]")
    assert qs.top_value(held.delay("req[*]", "grant[*]"), engine=engine) == 4
    only_one = ARBITER.assume("req[1:0] = 0 & !req[3]")
    worst = qs.top_value(only_one.delay("req[*]", "grant[*]"), engine=engine)
    assert (worst.value, worst.index) == (4, 2)
    busy = ARBITER.assume("req[0] & req[1] & !req[2] & req[3]")
    least = qs.bottom_value(busy.measure("grant[*]", "LimInfAvg"), engine=engine)
    assert (least.value, least.index) == (0, 2)


@proving
def test_the_shortest_wait_may_be_long_and_weighed(engine):
    clock = qs.loads("mdp module m t : [0..40]; [] true -> (t'=mod(t+1, 41)); endmodule")
    wait = clock.delay("t=1 | t=3", "t=40", weight="1/3", value_function="Inf")
    assert qs.bottom_value(wait, engine=engine) == qs.top_value(wait, engine=engine) == Fraction(37, 3)
    assert qs.is_universal(wait, 12, engine=engine) and not qs.is_nonempty(wait, 13, engine=engine)


@proving
def test_waits_without_a_bound_are_found_by_their_cycles(engine):
    served = LINGERING.fair("[rest]")
    for wait in (
        served.delay("[ask]", "[serve]", value_function="Inf"),
        served.delay("[stay]", "[rest]", in_order=True),
        QUEUE.fair("[pop]").delay("true", "[pop]", in_order=True),
    ):
        top = qs.top_value(wait, engine=engine)
        assert (top.value, top.cause) == (inf, "unbounded")


def test_the_bounded_search_finds_witnesses_for_monitors():
    item = QUEUE.delay("[push] | [both]", "[pop] | [both]", in_order=True)
    assert qs.is_nonempty(item, 5, engine="sat").values[0] >= 5
    assert qs.is_nonempty(ARBITER.assume("req = 8").measure("grant[*]", "Sup"), 1, engine="sat").index == 3


def test_the_shortest_wait_is_an_atom_of_expressions():
    ends = "req[0]", "grant[0]"
    asking = ARBITER.fair("req[0]").assume("!(req[0] & grant[0])")
    jitter = asking.delay(*ends) - asking.delay(*ends, value_function="Inf")
    assert qs.top_value(jitter) == 3
    lingering = LINGERING.delay("[ask]", "[serve]", value_function="Inf")
    assert qs.top_value(qs.restrict(lingering, lingering <= 30)) == 30
    served = LINGERING.fair("[rest]")
    assert not qs.is_included(
        served.delay("[ask]", "[serve]", value_function="Inf"), served.measure("50", "Sup")
    )


def test_only_the_first_subject_restricts_a_comparison():
    low, free = WORKERS.assume("x<2").measure("x", "Sup"), WORKERS.measure("x", "Sup")
    assert qs.is_included(low, free)
    broken = qs.is_included(free, low)
    assert broken.values[1] == -inf == qs.evaluate(low, broken.witness)


def test_assumptions_survive_pickling_and_tell_systems_apart():
    system = WORKERS.assume("x<2").fair("x=1")
    assert pickle.loads(pickle.dumps(system)) == system != WORKERS.assume("x<2").assume("x=1")


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (
            lambda: ARBITER.assume("req[*] => token[*]"),
            "column 11: token has the indices 0 to 1, and req has 0 to 3",
        ),
        (lambda: ARBITER.delay("req[*]", "token[*]"), "token has the indices 0 to 1"),
        (lambda: ARBITER.assume("req[4]"), "no index 4; keep within its range"),
        (lambda: ARBITER.measure("req[5:1]", "Sup"), "no index 5"),
        (lambda: ARBITER.measure("req[1:2]", "Sup"), r"write req\[2:1\]"),
        (lambda: ARBITER.assume("clk[*]"), "plain number"),
        (lambda: WORKERS.assume("x[*]"), "plain number"),
        (lambda: ARBITER.assume("moves(m)"), "only a PRISM model"),
        (lambda: WORKERS.fair("moves(slw)"), "slow"),
        (lambda: WORKERS.measure("past(1/x)", "Sup"), r"past\(x\) / past\(y\)"),
        (lambda: WORKERS.assume("y=0 & x"), "column 7: this is a number, and no condition"),
        (lambda: qs.top_value(2 * ARBITER.measure("req[*]", "Sup")), r"as in req\[0\]"),
    ],
)
def test_bad_terms_get_their_place_cause_and_way_out(ask, message):
    with pytest.raises(InputError, match=message):
        ask()


def test_what_is_not_decided_in_order_is_refused():
    with pytest.raises(UnsupportedError, match="in order"):
        qs.bottom_value(QUEUE.delay("[push]", "[pop]", in_order=True))
    with pytest.raises(UnsupportedError, match="no weight"):
        QUEUE.delay("[push]", "[pop]", weight="n", in_order=True)


@pytest.mark.parametrize("engine", ["sat", "symbolic", "auto"])
@pytest.mark.parametrize("restriction", [qs.System.assume, qs.System.fair])
def test_a_condition_that_is_always_true_changes_nothing(restriction, engine):
    peak = restriction(QUEUE, "n = 2 | n != 2").measure("n", "Sup")
    assert qs.is_nonempty(peak, 3, engine=engine).holds


@proving
def test_a_power_of_the_past_is_encoded_by_a_table(engine):
    assert qs.top_value(QUEUE.measure("pow(1 - past(n), 2)", "Sup"), engine=engine).value == 9


def test_a_mean_delay_of_all_ports_is_that_of_the_worst():
    ports = qs.loads("aag 2 1 1 4 0\n2\n4 5\n1\n1\n1\n4\no0 req[0]\no1 req[1]\no2 gnt[0]\no3 gnt[1]\n")
    mean = ports.delay("req[*]", "gnt[*]", value_function="LimSupAvg")
    worst, best = qs.top_value(mean), qs.bottom_value(mean)
    assert (worst.value, worst.index, best.value, best.index) == (Fraction(1, 2), 1, 0, 0)
    assert qs.is_nonempty(mean, Fraction(1, 2)).index == 1
    assert qs.is_universal(mean, Fraction(1, 2)).index == 0
    assert qs.is_universal(mean, 0) and not qs.is_nonempty(mean, 1)
