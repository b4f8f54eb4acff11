"""PRISM's language and Aldebaran: what they mean, and what is said of a slip."""

import gzip
import pickle
from fractions import Fraction

import pytest

import quaksmt as qs
from tests.shared import EXAMPLES


def model(commands="[] x < 3 -> (x' = x + 1); [] x = 3 -> true;", before="", after=""):
    return f"mdp\n{before}\nmodule m\n  x : [0..3];\n  {commands}\nendmodule\n{after}\n"


def peak(text, weight="x", engine="auto", **constants):
    return qs.top_value(qs.loads(text, constants=constants).measure(weight, "Sup"), engine=engine).value


@pytest.mark.parametrize("engine", ["explicit", "symbolic", "reference"])
@pytest.mark.parametrize(
    ("weight", "value"),
    [
        ("x / 2", Fraction(3, 2)),
        ("0.1 * x", Fraction(3, 10)),
        ("floor(-x / 2) + x", 1),
        ("ceil(x / 2)", 2),
        ("min(x) + max(1)", 4),
        ("mod(-x, 4)", 3),
        ("pow(2, x) - x", 5),
        ("min(x, 2, 5)", 2),
        ("x > 1 => x = 0", 1),
        ("x = 1 ? 7 : x = 2 ? 9 : 0", 9),
        ("2 - x - 1", 1),
    ],
)
def test_the_operators(weight, value, engine):
    assert peak(model(), weight, engine) == value


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (model("[] x < 3 -> (x' = x + 1)"), r"<text>:6:1: .*;"),
        (model("[] x + 1 -> true;"), r"<text>:5:\d+: "),
        (model("[] y < 3 -> true;"), '"y"'),
        (model(before="const int A; const int B;"), "A.*B"),
        (model(before="formula f = g; formula g = f + 1;", after='label "l" = f > 0;'), "circle"),
        (model("[] true -> (x' = x + 1);"), r"outside its range.*after 3 steps"),
        (model("[] true -> (x' = floor(1 / x));"), "zero"),
        (model().replace("mdp", "ctmc"), "continuous"),
        ('{"jani-version": 1}', "JANI"),
        ("MODULE main\nVAR x : boolean;", "SMV"),
        ("active proctype p() { skip }", "Promela"),
        ("des (0, 1, 2)\n(0, a, 7)\n", "<text>:2"),
    ],
)
def test_a_slip_has_its_place_and_cause(text, complaint):
    with pytest.raises(qs.QuaksmtError, match=complaint):
        peak(text)


@pytest.mark.parametrize("engine", ["explicit", "sat", "symbolic"])
def test_every_engine_finds_an_update_that_leaves_its_range(engine):
    with pytest.raises(qs.QuaksmtError, match="outside its range"):
        peak(model("[] true -> (x' = x + 1);"), "-x", engine)


def test_two_modules_may_not_write_one_variable():
    both = "".join(f"module {name} [go] true -> (g' = 1); endmodule\n" for name in "ab")
    with pytest.raises(qs.QuaksmtError, match="both write g"):
        peak(f"mdp\nglobal g : [0..1];\n{both}", "g")


def test_a_delay_has_no_negative_weight():
    with pytest.raises(qs.QuaksmtError, match="negative"):
        qs.top_value(qs.loads(model()).delay("x=0", "x=3", "1 - x"))


def test_constants_are_given_and_checked():
    text = model("[] x < N -> (x' = x + 1); [] true -> true;", "const int N;")
    assert peak(text, N=2) == 2
    with pytest.raises(qs.QuaksmtError, match='"M"'):
        peak(text, N=2, M=1)


def test_a_dead_end_repeats_with_a_warning():
    with pytest.warns(UserWarning, match="deadlock"):
        assert peak(model("[] x < 2 -> (x' = x + 1);"), '"deadlock" ? x : 0') == 2


def test_a_branch_of_probability_0_is_not_taken():
    assert peak(model("[] true -> 0 : (x' = 3) + 1 : (x' = 1);")) == 1


def test_two_systems_are_refused():
    one, other = (qs.loads(text).measure("x", "Sup") for text in (model(), model(after="// another")))
    with pytest.raises(qs.QuaksmtError, match="two different systems"):
        qs.is_included(one, qs.loads(model("[] true -> true;")).measure("x", "Sup"))
    assert qs.is_included(one, pickle.loads(pickle.dumps(one)))
    assert qs.top_value(other) == 3


def test_a_pattern_picks_actions():
    system = qs.loads('des (0, 3, 2)\n(0, "put(1)", 1)\n(0, "put(2)", 1)\n(1, get, 0)\n')
    assert qs.top_value(system.measure("[put(*)]", "LimSupAvg")).value == Fraction(1, 2)


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: gzip.compress(text.encode()),
    ],
)
def test_a_model_is_read_however_it_was_saved(saved, tmp_path):
    (tmp_path / "lock").write_bytes(saved((EXAMPLES / "lock.nm").read_text()))
    assert qs.top_value(qs.load(tmp_path / "lock").delay("p=1", "p=2")).value == 4
