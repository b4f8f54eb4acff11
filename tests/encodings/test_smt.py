import shutil
import subprocess
import sys
from itertools import product
from pathlib import Path

import pytest
import z3
from hypothesis import given, settings
from hypothesis import strategies as st

from quaksmt import Automaton, Lasso, QuaksmtError, reference
from quaksmt.constructions.alignment import align
from quaksmt.encodings.smt import SmtLassoFormula
from tests.strategies import AVERAGES, BASIC, DISCOUNTED, automata

GROUPS = [BASIC, BASIC, BASIC, AVERAGES[:1], AVERAGES[1:], *([name] for name in DISCOUNTED)]
HOSTILE = 'b\n(assert false)\r"|@#; ω'


def formula_for(smaller, bigger):
    smaller, bigger = align(smaller, bigger)
    return SmtLassoFormula(smaller, bigger, [w for w in smaller._tables.weights if w > bigger.domain[0]])


def solved(script):
    context = z3.Context()
    question, _, request = script.partition("(check-sat)\n")
    verdict = z3.Z3_eval_smtlib2_string(context.ref(), question + "(check-sat)")
    return verdict + (z3.Z3_eval_smtlib2_string(context.ref(), request) if verdict == "sat\n" else "")


def refutes(word, smaller, bigger):
    return reference.evaluate(smaller, word) > reference.evaluate(bigger, word)


def hostile_pair(value_function):
    smaller = [("a", -1, "p", HOSTILE), (HOSTILE, "5/2", HOSTILE, HOSTILE), ("c", -1, "p", "p")]
    bigger = [("a", -1, "q", "q"), (HOSTILE, 2, "q", "q"), ("c", 3, "q", "q")]
    if value_function == "Inf":
        smaller[0] = ("a", 0, "p", HOSTILE)
    return Automaton(smaller, value_function), Automaton(bigger, value_function)


@settings(max_examples=60)
@given(st.sampled_from(GROUPS).flatmap(lambda group: st.tuples(automata(group, 3), automata(group, 3))))
def test_the_formula_is_satisfiable_exactly_when_a_lasso_of_that_length_refutes(pair):
    formula = formula_for(*pair)
    letters = sorted({*pair[0].alphabet, *pair[1].alphabet})
    words = (Lasso(word[:cut], word[cut:]) for word in product(letters, repeat=2) for cut in range(2))
    found = formula.decode(2, solved(formula.script(2)))
    assert refutes(found, *pair) if found else not any(refutes(word, *pair) for word in words)


@pytest.mark.parametrize("solver", ["z3", "cvc5"])
@pytest.mark.parametrize("value_function", ["Inf", "LimSup", "LimInfAvg", "DSum:2/3"])
def test_outside_solvers_accept_the_script_and_their_models_decode(solver, value_function, tmp_path):
    command = shutil.which(solver) or shutil.which(solver, path=Path(sys.executable).parent)
    if command is None:
        pytest.skip(f"{solver} is not installed")
    pair = hostile_pair(value_function)
    formula, script = formula_for(*pair), tmp_path / "question.smt2"
    script.write_text(formula.script(3), encoding="ascii")
    result = subprocess.run([command, script], capture_output=True, text=True, check=True)
    assert not result.stderr
    assert refutes(formula.decode(3, result.stdout), *pair)


def test_the_output_of_get_model_decodes_too():
    pair = hostile_pair("LimSup")
    formula = formula_for(*pair)
    script = formula.script(2).rpartition("(get-value")[0] + "(get-model)"
    assert refutes(formula.decode(2, solved(script)), *pair)


@pytest.mark.parametrize(
    ("output", "complaint"),
    [
        ("unknown\n", "answered unknown"),
        ("", "no value"),
        ("sat\n((loop_1_0 true) (bit_0_0 true))", "bit_0_1 no value"),
        ("sat\n((loop_1_0 false) (bit_0_0 true) (bit_0_1 false))", "no loop"),
    ],
)
def test_output_that_is_no_model_is_refused(output, complaint):
    with pytest.raises(QuaksmtError, match=complaint):
        formula_for(*hostile_pair("LimSup")).decode(1, output)
