from contextlib import closing

import pytest
from hypothesis import given, settings

import quaksmt as qs
from quaksmt.encodings.dimacs import Dimacs
from quaksmt.engines.inclusion import Inclusion
from quaksmt.model.work import finish
from quaksmt.solvers.sat import Solver
from tests.strategies import automata

HOSTILE = "b\n-1 0\rp cnf ω"
SMALLER = qs.Automaton([("a", 0, 0, 0), (HOSTILE, 2, 0, 0), ("c", 1, 0, 0)], "LimSup")
BIGGER = qs.Automaton([("a", 0, 0, 0), (HOSTILE, 1, 0, 0), ("c", 1, 0, 0)], "LimSup")


def model_of(text):
    """The literals of a model, or None. The header must be right."""
    (_, _, variables, count), *clauses = (line.split() for line in text.splitlines() if line[0] != "c")
    assert len(clauses) == int(count)
    with closing(Solver()) as solver:
        for *literals, end in clauses:
            assert end == "0"
            assert all(0 < abs(int(literal)) <= int(variables) for literal in literals)
            solver.add(list(map(int, literals)))
        model = finish(solver.solve())
    return model and " ".join(str(v if v in model else -v) for v in range(1, int(variables) + 1))


@settings(max_examples=30)
@given(automata(), automata())
def test_the_file_asks_what_the_engine_asks(smaller, bigger):
    formula = Dimacs(*Inclusion.of(smaller, bigger), 2)
    word = formula.decode(model_of(formula.text()) or "s UNSATISFIABLE")
    assert (word is None) == (qs.is_included(smaller, bigger, engine="sat", max_length=2).holds is None)
    assert word is None or qs.evaluate(smaller, word) > qs.evaluate(bigger, word)


@pytest.mark.parametrize(
    "layout", ["c (hello) 7\ns SATISFIABLE\nv {}\nv 0\n", "SAT\n{} 0\n", "sat\n{}", "{}"]
)
def test_every_layout_of_a_model_decodes(layout):
    formula = Dimacs(*Inclusion.of(SMALLER, BIGGER), 2)
    assert formula.text().isascii()
    assert HOSTILE in formula.decode(layout.format(model_of(formula.text()))).loop


@pytest.mark.parametrize(
    ("output", "complaint"),
    [
        ("", "no model"),
        ("s SATISFIABLE\n", "no model"),
        ("Segmentation fault\n", "no model"),
        ("s UNKNOWN\n", "did not finish"),
        ("v 1 99999 0", "not a literal"),
        ("v 1 two 0", "not a literal"),
        ("v 1 2 0", "falsifies clause"),
    ],
)
def test_output_that_is_no_model_is_refused(output, complaint):
    with pytest.raises(qs.QuaksmtError, match=complaint):
        Dimacs(*Inclusion.of(SMALLER, BIGGER), 2).decode(output)
