"""The reference against answers that were computed elsewhere."""

from fractions import Fraction

import pytest

from quaksmt import Lasso, loads, reference
from tests.shared import needs_shared, vectors

pytestmark = needs_shared


def answer(vector):
    automaton = loads(vector["first"], vector["value"])
    match vector["problem"]:
        case "eval":
            return reference.evaluate(automaton, Lasso(vector["stem"], vector["loop"]))
        case "top" | "bottom" as problem:
            return getattr(reference, f"{problem}_value")(automaton).value
        case "included":
            return reference.is_included(automaton, loads(vector["second"], vector["second_value"])).holds
        case "universal":
            return reference.is_universal(automaton, vector["threshold"]).holds
        case problem:
            return getattr(reference, f"is_{problem}")(automaton).holds


@pytest.mark.parametrize(
    "problem", ["eval", "top", "bottom", "included", "universal", "constant", "safe", "live"]
)
def test_every_vector_gets_its_answer(problem):
    assert vectors(problem)
    for vector in vectors(problem):
        expected = vector["expect"]
        assert answer(vector) == (expected if isinstance(expected, bool) else Fraction(expected)), vector
