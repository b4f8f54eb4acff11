"""PRISM's language where it is easily misread. The answers follow PRISM's parser and simulator."""

import pytest

import quaksmt as qs
from tests.systems.test_reading import model, peak

ENGINES = ["explicit", "symbolic"]
COUNTERS = """mdp
module a x : [0..3]; [go] x < 3 -> (x' = x + 1); [] true -> true; endmodule
module b y : [0..1]; [go] y < 1 -> (y' = 1); endmodule
module c z : [0..2]; [go] z < 2 -> (z' = z + 1); endmodule
module idle i : [0..1]; [] true -> true; endmodule
"""


@pytest.mark.parametrize(("weight", "value"), [("2^3^2", 512), ("-2^2", 4), ("2*x^2^0", 6), ("(2^3)^2", 64)])
def test_powers_group_to_the_right(weight, value):
    assert peak(model(after=f"formula f = {weight};"), "f") == peak(model(), weight) == value


@pytest.mark.parametrize(
    ("update", "renaming", "value"),
    [("min(2, 3)", "min=max", 3), ("func(floor, 1.5)", "floor=ceil", 2), ("least", "min=max, max=min", 3)],
)
def test_a_copy_renames_functions(update, renaming, value):
    text = model(
        f"[] true -> (x' = {update});",
        "formula least = min(1, 3);",
        f"module n = m [x=y, {renaming}] endmodule",
    )
    assert peak(text, "y") == value


def test_a_copy_of_a_copy_takes_both_renamings():
    text = model(
        "[tick] true -> (x' = A);",
        "const A = 1; const B = 2; const K = 3; module third = second [y=z, B=K, tock=tack] endmodule",
        "module second = m [x=y, A=B, tick=tock] endmodule",
    )
    assert [peak(text, weight) for weight in ("x", "y", "z", "[tack]")] == [1, 2, 3, 1]


@pytest.mark.parametrize(
    ("systems", "value"),
    [
        ('system "all" a ||| b ||| c ||| idle endsystem', 3),
        ('system "pair" a || c endsystem system "pair" ||| b ||| idle endsystem', 2),
        ('system "all" "pair" / {go} || b || idle endsystem system "pair" a || c endsystem', 2),
        ("system (idle |[go]| b / {go}) || a || c endsystem", 2),
        ("system (a {go<-run} |[run]| b {go<-run}) || c || idle endsystem", 1),
        ("system (idle |[go]| b) || a || c endsystem", 0),
    ],
)
def test_systems(systems, value):
    assert peak(COUNTERS + systems) == value


def test_interleaving_before_full_parallel_takes_the_rest():
    with pytest.warns(UserWarning, match="brackets"):
        assert peak(COUNTERS + "system a ||| b || c || idle endsystem") == 3


def test_the_first_of_two_named_systems_is_the_model():
    both = 'system "tight" a || b || c || idle endsystem system "loose" a ||| b ||| c ||| idle endsystem'
    with pytest.warns(UserWarning, match="first system"):
        assert peak(COUNTERS + both) == 1


@pytest.mark.parametrize(
    ("ending", "complaint"),
    [
        ("system a || b ||| c ||| idle endsystem", "brackets"),
        ("system a |[og]| b || c || idle endsystem", 'no module has the action "og"'),
        ("system (a || b || c || idle) / {og} endsystem", 'no module has the action "og"'),
        ("system (a || b || c || idle) {og<-go} endsystem", 'no module has the action "og"'),
        ("system (a || b || c || idle) {go} endsystem", "hide it"),
        ("system (a || b || c || idle) {go<-p, go<-q} endsystem", "twice"),
        ('system "s" a || "s" endsystem', "within itself"),
        ('system "s" a endsystem system "s" b endsystem', "two systems"),
        ("module d = e [x=v] endmodule module e = d [v=w] endmodule", "copy of itself"),
        ("module d = a [x=v] endmodule module e = d [x=w] endmodule", "shares the variable v"),
        ("formula f = 1; module d = a [x=v, f=g] endmodule", "renames the formula f"),
    ],
)
def test_what_prism_refuses_is_refused(ending, complaint):
    with pytest.raises(qs.QuaksmtError, match=f"<text>:6:.*{complaint}"):
        qs.loads(COUNTERS + ending)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("first", "second", "complaint"),
    [
        ("1.25", "-0.25", "negative"),
        ("0.5", "0.3", "add up"),
        ("0", "0", "add up"),
        ("1 - x", "x", "negative"),
        ("1 / (x + 1)", "0", "add up"),
    ],
)
def test_probabilities_must_be_a_distribution(first, second, complaint, engine):
    text = model(f"[] true -> {first} : (x' = 2) + {second} : (x' = 1);")
    with pytest.raises(qs.QuaksmtError, match=f"<text>:5:.*{complaint}"):
        peak(text, engine=engine)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    "commands",
    [
        "[] true -> 0.333333 : (x' = 2) + 0.666666 : (x' = 0);",
        "[] true -> (x' = 2); [] x = 1 -> 0.5 : (x' = 3);",
        "[] true -> 1 - x / 2 : (x' = 2) + x / 2 : (x' = 0);",
        "[] true -> 1 / (99 * x + 1) : (x' = 2) + 99 * x / (99 * x + 1) : (x' = 0);",
        "[] true -> true ? 1 : 0 : (x' = 2);",
    ],
)
def test_probabilities_need_be_right_only_where_they_are_used(commands, engine):
    assert peak(model(commands), engine=engine) == 2


@pytest.mark.parametrize("sweep", ["1:5", "1:2:9", range(3)])
def test_a_range_of_constants_is_named(sweep):
    with pytest.raises(qs.QuaksmtError, match="one value"):
        peak(model(before="const int N;"), N=sweep)
