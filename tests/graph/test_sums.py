from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from quaksmt.graph.sums import PartialSum

DISCOUNTS = st.sampled_from([Fraction(1, 2), Fraction(2, 3), Fraction(9, 10)])
NUMBERS = st.integers(-6, 6) | st.fractions(-6, 6, max_denominator=36)


@given(st.lists(NUMBERS, max_size=4), st.sampled_from([1, 50]), DISCOUNTS, NUMBERS)
def test_a_stretch_gives_its_sum_in_lowest_terms(pattern, repeats, discount, future):
    terms, expected = pattern * repeats, Fraction(future)
    for term in reversed(terms):
        expected = term + discount * expected
    found = PartialSum.of(terms, discount).before(Fraction(future))
    assert found.as_integer_ratio() == expected.as_integer_ratio()
