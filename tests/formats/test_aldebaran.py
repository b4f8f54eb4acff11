"""Aldebaran's .aut, as mCRL2 and CADP write it."""

from fractions import Fraction

import pytest

import quaksmt as qs

LABELS = ['"tau"', "i", '""', '"a|b(x|y)"', '"b(x|y) | a"', "a", '"f(0,1)(2,3)"', '"g(a|b)"']


def ring(labels):
    lines = (f"({at},{label},{(at + 1) % len(labels)})\n" for at, label in enumerate(labels))
    return qs.loads(f"des (0,{len(labels)},{len(labels)})\n{''.join(lines)}")


@pytest.mark.parametrize("engine", ["explicit", "symbolic", "reference"])
@pytest.mark.parametrize(
    ("weight", "count"),
    [("[]", 3), ("[tau]", 1), ("[i]", 1), ("[a]", 3), ("a", 3), ("[b*]", 2), ("[a|b(x|y)]", 2), ("[f*]", 1)],
)
def test_what_a_pattern_matches(weight, count, engine):
    mean = qs.top_value(ring(LABELS).measure(weight, "LimSupAvg"), engine=engine)
    assert mean.value == Fraction(count, len(LABELS))


def test_an_execution_keeps_the_labels_of_the_file():
    share = ring(LABELS[:4]).measure("[]", "LimSupAvg")
    execution = qs.top_value(share).witness
    assert {step.action for step in execution.loop} == {"tau", "i", None, "a|b(x|y)"}
    assert qs.evaluate(share, execution) == Fraction(3, 4)


@pytest.mark.parametrize(("target", "top"), [("1 1/2 2", 2), ("3 0/1 1 1/3 2", 2), ("1 1/1 3", 1)])
def test_a_distribution_leads_to_each_state_with_some_probability(target, top):
    text = f"des (0,4,4)\n(0,flip,{target})\n(1,a,0)\n(2,a,0)\n(3,a,0)\n"
    assert qs.top_value(qs.loads(text).measure("state", "Sup")).value == top


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("des (0 1/2 1,1,2)\n(0,a,1)", ":1:.*distribution"),
        ("des (0,1,2)\n(0,a,1 3/2 0)", ":2:.*more than 1"),
        ("des (0,1,2)\n(0,a,1 1/0 0)", ":2:.*zero"),
        ("des (0,1,2)\n(0,a,1 1/2 2)", ":2:.*state 2"),
        ('des (0,1,2)\n(0,"a",1)(1,"b",0)', ":2:.*no transition"),
        ("des (0,1,2)\n(0,a,1 1/2 0)(1,b,0)", ":2:.*no transition"),
        ("des (0,1,2)\n(0,,1)", ":2:.*no transition"),
    ],
)
def test_a_fault_has_its_line(text, complaint):
    with pytest.raises(qs.QuaksmtError, match=complaint):
        qs.loads(text)
