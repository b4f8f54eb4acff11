"""Where the user may have meant another question, the answer comes with a warning."""

import warnings

import pytest

import quaksmt as qs
from quaksmt.cli import main
from tests.shared import needs_spot

CAPITAL = qs.Automaton([("Fault", 9, 0, 0), ("!Fault", 4, 0, 0)], "LimSup", propositions=["Fault"])
DOOR = qs.Automaton([("open", 4, "shut", "ajar"), ("close", 2, "ajar", "shut")], "LimSup")
STARVING = """@PARENT
final: all
request : 1, p -> q
grant : 0, q -> p
idle : 0, q -> lost
idle : 0, lost -> lost
@CHILD 1
final: done
request : 1, w -> w
idle : 1, w -> w
grant : 0, w -> done
"""


@needs_spot
def test_a_known_name_is_no_operator():
    healthy = qs.ltl("G !Fault")
    assert qs.top_value(qs.restrict(CAPITAL, healthy)) == 4
    assert qs.top_value(qs.restrict(CAPITAL + 0, healthy)) == 4
    assert qs.is_included(CAPITAL + 5 * healthy, CAPITAL * 0 + 9)
    model = qs.loads("mdp module m Fault : bool; [] true -> (Fault' = true); [] true -> true;\nendmodule")
    assert qs.top_value(qs.restrict(model.measure("Fault", "Sup"), healthy)) == 0
    assert qs.product(CAPITAL, healthy, "sum").propositions == ("Fault",)


@needs_spot
def test_a_name_that_an_earlier_translation_cut_is_pointed_out():
    saved = qs.loads(qs.dumps(qs.ltl("G !Fault"), format="hoa"))
    with pytest.warns(UserWarning, match='"Fault" and another has "ault"'):
        qs.restrict(CAPITAL, saved)


@needs_spot
def test_an_operator_stays_one_and_a_missing_proposition_is_named():
    named = qs.Automaton([("GF", 9, 0, 0), ("busy", 4, 0, 0)], "LimInf")
    assert qs.top_value(qs.restrict(named, qs.ltl("GF busy"))) == 4
    with pytest.warns(UserWarning, match='"fault", which the automaton lacks; did you mean "Fault"'):
        qs.restrict(CAPITAL, qs.ltl("G !fault"))


@needs_spot
@pytest.mark.parametrize("term", ["GF p{0}", "(GF p{0} -> GF p{1})"])
def test_many_terms_of_fairness_are_translated_apart(term):
    steps = qs.Automaton([(f"p{n}", n, 0, 0) for n in range(17)], "LimSup")
    stride = term.count("GF")
    fair = qs.ltl(" & ".join(term.format(n, n + 1) for n in range(0, 16, stride)))
    assert len(fair._conjuncts) == 16 // stride
    assert qs.bottom_value(qs.restrict(steps, fair)) == (15 if stride == 1 else 1)


@needs_spot
def test_a_long_formula_is_sent_whole():
    assert qs.top_value(qs.ltl("G F a" + " " * 300_000, timeout=60)) == 1


@needs_spot
def test_a_formula_in_an_expression_keeps_the_timeout(capsys):
    counters = " & ".join(f"G(a{n} -> X X X b{n})" for n in range(14))
    assert main(["top", f'ltl("{counters}")', "--timeout", "0.1"]) == 3
    assert "timeout" in capsys.readouterr().out


@pytest.mark.parametrize(
    "subject",
    [
        DOOR,
        DOOR + 1,
        qs.loads("mdp module m x : bool; [open] true -> true; [close] true -> true;\nendmodule").measure(
            "1", "Sup"
        ),
        qs.NestedAutomaton(
            qs.Automaton([("open", 1, 0, 0)], "Sup"),
            [qs.Automaton([("open", 1, 0, 0)], "Sup", final=[0])],
            "Sup/Max",
        ),
    ],
)
def test_a_claim_about_no_word_is_pointed_out(subject):
    nothing = qs.Automaton([("open", 0, 0, 0)], "Sup", final=[])
    with pytest.warns(UserWarning, match="is accepted, so the answer says nothing"):
        assert qs.is_universal(qs.restrict(subject, nothing), 100)
    with warnings.catch_warnings(action="error"):
        assert qs.is_universal(qs.restrict(subject, qs.Automaton([("open", 0, 0, 0)], "Sup", final="all")), 1)


def test_the_sink_is_pointed_out():
    with pytest.warns(UserWarning, match='comes from the sink: the state "ajar" has no transition on "open"'):
        qs.is_universal(DOOR, 3)
    with pytest.warns(UserWarning, match='no letter "opne"'):
        qs.evaluate(DOOR, qs.Lasso(loop=["opne"]))
    with pytest.warns(UserWarning, match='second automaton has no letter "close"'):
        qs.product(DOOR, qs.Automaton([("open", 1, 0, 0)], "LimSup"), "sum")


def test_a_complete_automaton_falls_only_on_a_letter_of_the_other():
    complete = qs.Automaton([("a", 1, 0, 1), ("a", 4, 1, 1)], "DSum:1/2")
    with warnings.catch_warnings(action="error"):
        assert qs.top_value(complete) == 5
    other = qs.Automaton([("a", 0, 0, 1), ("b", 9, 1, 1)], "DSum:1/2")
    with pytest.warns(UserWarning) as caught:
        assert not qs.is_included(other, complete)
    assert any('the state "1" has no transition on "b"' in str(warning.message) for warning in caught)


def test_two_edges_on_one_letter_do_not_make_up_for_a_missing_one():
    edges = [("a", 5, 0, 1), ("a", 2, 0, 0), ("a", 3, 0, 2), ("a", 2, 2, 2)]
    with pytest.warns(UserWarning, match='the state "1" has no transition on "a"'):
        assert qs.top_value(qs.Automaton(edges, "DSum:1/2")) == 7


def test_a_printed_word_is_evaluated():
    assert qs.evaluate(DOOR, str(qs.top_value(DOOR).witness)) == 4


def test_a_call_that_never_returns_is_pointed_out():
    with pytest.warns(UserWarning, match=r"never returns on request \(idle\)\^ω"):
        assert qs.top_value(qs.loads(STARVING, "Sup/SumPlus")) == 1
    with warnings.catch_warnings(action="error"):
        assert qs.top_value(qs.loads(STARVING.replace("idle : 0, q -> lost\n", ""), "Sup/SumPlus")) == 1
