"""Files with @PARENT and @CHILD."""

import pytest

import quaksmt as qs

PARENT = "@PARENT\nfinal: all\na : 1, p -> p\nb : 0, p -> p\n"
CHILD = "@CHILD 1\nfinal: d\na : 1, c -> c\nb : 0, c -> d\n"


@pytest.mark.parametrize(
    "text",
    [
        PARENT + "@CHILD 0\n" + CHILD,
        CHILD + PARENT.replace("b : 0", "b : SILENT"),
        ("# a title\n\n  @parent  # the parent\n" + PARENT[8:] + "@CHILD 0\nfinal: all\n" + CHILD).replace(
            "\n", "\r\n"
        ),
        (PARENT + CHILD).replace("->", "→").replace(": 1,", ": 1.0,").encode("utf-16"),
    ],
)
def test_however_it_was_saved(text):
    parent = qs.Automaton([("a", 1, "p", "p"), ("b", 0, "p", "p")], "Sup")
    child = qs.Automaton([("a", 1, "c", "c"), ("b", 0, "c", "d")], "Sup", final=["d"])
    for children in [child], [None, child], {1: child}:
        assert qs.loads(text, "sup/max_f") == qs.NestedAutomaton(parent, children, "Sup/Max")


@pytest.mark.parametrize(
    ("text", "function", "message"),
    [
        (
            PARENT.replace("b : 0", "b : 2") + CHILD,
            "Sup/Max",
            ":4: the parent calls child 2, which does not exist",
        ),
        (PARENT + CHILD.replace("final: d\n", ""), "Sup/Max", ":5: child 1 has no final state"),
        (
            PARENT + CHILD.replace("final: d", "final: e"),
            "Sup/Max",
            ':6: the final state "e" is in no transition',
        ),
        (PARENT + CHILD, "Sup/SumMinus", ":7: child 1 has the weight 1, which has the wrong sign"),
        (PARENT + CHILD.replace("b : 0", "b : -1"), "Sup/SumPlus", ":8: child 1 has the weight -1"),
        (PARENT + CHILD, "Sup/SumB", ":1: SumB needs a bound"),
        (PARENT + CHILD, "Sup", ':1: "Sup" is no value function of a nested automaton'),
        (PARENT + CHILD, None, "does not say how its calls are valued"),
        (PARENT + CHILD + CHILD, "Sup/Max", ":9: this section repeats that of line 5"),
        (PARENT + CHILD + "@CHILDREN", "Sup/Max", ':9: "@CHILDREN" is no section'),
        ("title\n" + PARENT + CHILD, "Sup/Max", ':1: "title" stands before the first section'),
        (CHILD, "Sup/Max", "there is no parent"),
        (PARENT + CHILD.replace("1\n", "0\n", 1), "Sup/Max", ":5: child 0 stands for no call"),
        (PARENT[8:], "Sup/Max", "is for nested automata"),
    ],
)
def test_a_slip_is_located(text, function, message):
    with pytest.raises(qs.QuaksmtError, match=message):
        qs.loads(text, function)


def test_a_child_of_one_state_is_no_dummy():
    automaton = qs.loads(PARENT + "@CHILD 1\nfinal: all\na : 7, c -> c", "Sup/Max")
    assert qs.top_value(automaton) == 7


def test_a_flat_letter_may_look_like_a_section():
    assert qs.loads("@PARENT : 1, p -> p", "Sup").alphabet == ("@PARENT",)
