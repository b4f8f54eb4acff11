import operator
from decimal import Decimal
from fractions import Fraction

import pytest

import quaksmt as qs

POWER = qs.loads("hi : 8, q -> q\nlo : 5/2, q -> q", "Sup")
BOUNDS = qs.Extremum(lower=Fraction(1), upper=Fraction(3), reason="timeout")
ORDERS = [operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge]


@pytest.mark.parametrize("order", ORDERS)
def test_an_extremum_compares_as_its_value(order):
    top, bottom = qs.top_value(POWER), qs.bottom_value(POWER)
    for number in (8, 8.0, Decimal(8), Fraction(5, 2), 9, float("inf")):
        assert (order(top, number), order(number, top)) == (order(8, number), order(number, 8))
    assert order(top, bottom) == order(8, 2.5)
    assert order(top, top._replace(witness=None)) == order(8, 8)


@pytest.mark.parametrize("order", ORDERS)
def test_bounds_answer_only_what_they_settle(order):
    assert (order(BOUNDS, 0), order(BOUNDS, 4)) == (order(2, 0), order(2, 4))
    with pytest.raises(qs.QuaksmtError, match="only bounds"):
        order(BOUNDS, 2)


def test_a_verdict_compares_as_its_answer():
    holds, unknown = qs.is_nonempty(POWER, 8), qs.Verdict(holds=None, engine="sat", reason="timeout")
    assert [holds == answer for answer in (True, False)] == [True, False]
    with pytest.raises(qs.QuaksmtError, match="unknown"):
        operator.eq(unknown, False)


def test_a_value_function_equals_its_names():
    halving = POWER.with_value_function("DSum:1/2").value_function
    assert [name for name in ("Sup", "sup", "LimSup", "Sub", "", 8) if POWER.value_function == name] == [
        "Sup",
        "sup",
    ]
    assert [name for name in ("DSum:0.5", "DSum:1/3", "DSum") if name != halving] == ["DSum:1/3", "DSum"]


def test_what_is_equal_finds_the_same_entry():
    table = {8: "top", "Sup": "name", True: "holds"}
    keys = qs.top_value(POWER), POWER.value_function, qs.is_nonempty(POWER, 8)
    assert [table[key] for key in keys] == ["top", "name", "holds"]


def test_float_takes_a_value_but_no_bounds():
    assert float(qs.bottom_value(POWER)) == 2.5
    with pytest.raises(qs.QuaksmtError, match="only bounds"):
        float(BOUNDS)
