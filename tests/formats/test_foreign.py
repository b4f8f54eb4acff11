import pytest

import quaksmt as qs


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ('<?xml version="1.0"?>\n<!-- a -> b -->\n<Structure type="FiniteStateAutomaton">\n', "GOAL"),
        ("<structure><stateSet/></structure>", "GOAL"),
        ("never { /* G p */\naccept_init:\n  do\n  :: (p) -> goto accept_init\n  od;\n}\n", "never claim"),
        ("#define p (x > 1)\n/* G p */\nnever always {\nskip\n}", "never claim"),
        ("DRA v2 explicit\nStates: 1\n", "ltl2dstar"),
        ('digraph "" {\n0 -> 0\n}', "DOT"),
    ],
)
@pytest.mark.parametrize("format", [None, "ba", "hoa"])
def test_a_foreign_format_is_named(text, name, format):
    with pytest.raises(qs.QuaksmtError, match=f"this is .*{name}.*HOA"):
        qs.loads(text, format=format)


@pytest.mark.parametrize("letter", ["never", "never{", "<structure>", "digraph", "DRA", ".model"])
def test_a_letter_may_look_like_one(letter):
    assert qs.loads(f"{letter} : 1, q -> q", "Sup").alphabet == (letter,)
    assert qs.loads(f"{letter},q->q").alphabet == (letter,)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("; by Yosys\n1 sort bitvec 1\n2 input 1 clk\n", "BTOR2"),
        ("# by ABC\n.model top\n.inputs a\n.end\n", "BLIF"),
        (".inputs a b\n.outputs c\n", "BLIF"),
    ],
)
def test_a_foreign_circuit_is_named(text, name):
    with pytest.raises(qs.QuaksmtError, match=f"this is .*{name}.*AIGER"):
        qs.loads(text)
