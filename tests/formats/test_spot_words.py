import subprocess
import sys
from importlib.util import find_spec

import pytest

import quaksmt as qs
from quaksmt.formats import witnesses

HOA = 'HOA: v1 Start: 0 AP: 3 "a" "b.c" "x; y | z" Acceptance: 1 Inf(0) --BODY-- State: 0 {} --END--'
ONLY_A = qs.loads(HOA.format("[0] 0 {0} [!0] 0"))._tables.alphabet
ALL = qs.loads(HOA.format("[0&1] 0 {0} [2] 0"))._tables.alphabet


@pytest.mark.parametrize(
    ("text", "stem", "loop"),
    [
        ("a; cycle{b; c}", "a", "b c"),
        (" cycle { b }\n", "", "b"),
        ("cycle;a;cycle{cycle}", "cycle a", "cycle"),
        ("a b(c d)", "a b", "c d"),
        ("( c )^w", "", "c"),
    ],
)
def test_named_letters(text, stem, loop):
    assert witnesses.read(text) == qs.Lasso(stem.split(), loop.split())


@pytest.mark.filterwarnings("error")
def test_formulas_become_valuations():
    word = witnesses.read('!a & b.c; cycle{a & !"x; y | z"}', ONLY_A)
    assert word == qs.Lasso(['!a&"b.c"'], ['a&!"x; y | z"'])


@pytest.mark.parametrize(
    ("step", "letter"),
    [
        ("1", '!a&!"b.c"&!"x; y | z"'),
        ("(a & b.c) | !a", 'a&"b.c"&!"x; y | z"'),
    ],
)
def test_a_choice_among_valuations_is_told(step, letter):
    with pytest.warns(UserWarning, match="stands for several valuations"):
        assert witnesses.read(f"cycle{{{step}}}", ALL).loop == (letter,)


@pytest.mark.parametrize(
    "text", ["cycle{}", "a;; cycle{a}", "a cycle{a}", "cycle{a", "cycle{0}", "cycle{a & !a}", "cycle{a &}"]
)
def test_what_is_no_word(text):
    with pytest.raises(qs.QuaksmtError):
        witnesses.read(text, ALL)


@pytest.mark.skipif(find_spec("spot") is None, reason="Spot is not installed")
def test_objects_and_witnesses_of_spot():
    script = """if True:
        import sys, quaksmt as qs
        from quaksmt.formats import witnesses
        qs.is_universal(qs.load(sys.argv[1]), 1)
        assert "spot" not in sys.modules
        import spot
        smaller, bigger = spot.translate("G F (a | b) & X c"), spot.translate("F G a | G (b xor c)")
        word = str(smaller.intersecting_word(spot.complement(bigger)))
        for automaton in map(qs.loads, (smaller, bigger)):
            print(qs.evaluate(automaton, witnesses.read(word, automaton._tables.alphabet)))
        try:
            qs.loads(spot.formula("G a"))
        except qs.QuaksmtError as error:
            print(error)
    """
    command = [sys.executable, "-c", script, "-"]
    done = subprocess.run(command, input=HOA.format("[t] 0"), capture_output=True, text=True, check=True)
    assert done.stdout == '1\n0\n"Ga" has no form as HOA; if it is a formula, give spot.translate(formula)\n'
