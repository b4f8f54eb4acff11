import copy
import pickle
from fractions import Fraction

import pytest

import quaksmt as qs
from quaksmt.model.expression import MAX_ATOMS, MAX_NESTING
from quaksmt.model.objective import Objectives

A = qs.loads("a : 1, q -> q\nb : 0, q -> q", "LimInfAvg")
B = qs.loads("a : 2, q -> q\nb : 5, q -> q", "DSum:1/2")


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        (3 - A, "3 - A"),
        (A - (B - 1), "A - (B - 1)"),
        (A - B - 1, "A - B - 1"),
        (-(A + B) * 2, "-(A + B) * 2"),
        (0.5 * A + B / 3, "1/2 * A + B / 3"),
        (A / Fraction(2, 3), "A / (2/3)"),
        (A - -1 * B, "A - -1 * B"),
        (qs.minimum(A, qs.maximum(B, 1), -2), "min(A, max(B, 1), -2)"),
    ],
)
def test_it_prints_as_it_is_written(expression, text):
    assert str(expression) == text.replace("A", "LimInfAvg(#1)").replace("B", "DSum(#2, 1/2)")


def test_it_pickles_even_at_the_limit_of_nesting():
    deep = A
    for _ in range(MAX_NESTING):
        deep = 1 + deep
    assert pickle.loads(pickle.dumps(deep)) == deep == copy.deepcopy(deep)
    assert hash(pickle.loads(pickle.dumps(A - B))) == hash(A - B)
    assert A - B != B - A
    with pytest.raises(qs.QuaksmtError, match="limit of 100"):
        deep + 1


def test_it_is_immutable():
    with pytest.raises(AttributeError):
        (A + 1)._operator = "-"


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: A * B, "cannot be multiplied"),
        (lambda: A / B, "divided by an automaton"),
        (lambda: A / 0, "by zero"),
        (lambda: A + "b.txt", "cannot stand in an expression"),
        (lambda: A + float("inf"), "finite"),
        (lambda: qs.minimum(), "no automaton"),
        (lambda: qs.maximum(1, 2), "no automaton"),
        (lambda: qs.minimum(*[A] * (MAX_ATOMS + 1)), "limit of 64 atoms"),
        (lambda: (A + 1)._restricted(B), "needs a language"),
    ],
)
def test_misuse_is_refused(build, message):
    with pytest.raises(qs.QuaksmtError, match=message):
        build()


def test_jupyter_gets_escaped_text(tmp_path):
    qs.dump(A, path := tmp_path / "<b>.txt")
    html = (qs.load(path) + 1)._repr_mimebundle_()["text/html"]
    assert "&lt;b&gt;.txt" in html
    assert "<b>" not in html


def test_pushing_signs_inward_keeps_the_value():
    expression = 1 - 2 * qs.minimum(A - B, qs.maximum(B, 3) / 2) + A - A
    objectives = Objectives([expression])
    (term,) = objectives.terms
    for values in ([0, 1], [7, -2], [Fraction(9, 2), 4]):
        vector = objectives.vector(values)
        expected = expression._value(lambda atom, values=values: Fraction(values[atom is B]))
        assert term.at(vector) == term.branch_at(vector).at(vector) == expected
        assert max(branch.at(vector) for branch in term.branches()) == expected


def test_an_atom_that_cancels_counts_neither_for_nor_against():
    assert [quantity.atom for quantity in Objectives([A + B - A]).quantities] == [1]
