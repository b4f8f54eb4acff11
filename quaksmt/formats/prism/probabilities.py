"""What remains of a command's probabilities: which updates are possible, and whether they are a
distribution."""

from fractions import Fraction

from quaksmt.model.systems.operators import Operator
from quaksmt.model.systems.terms import Place, Term, apply, number

TOLERANCE = Fraction(1, 100_000)
"""How far from 1 the probabilities may add up to. This is PRISM's default."""


def possibility_conditions(probabilities: list[tuple[Term, Place]]) -> list[Term]:
    """For each update of a command, the condition that its probability is above 0.

    Where the probabilities are no distribution, some condition has no value. So, as in PRISM, that is an
    error only in a reachable state in which the command is enabled.
    """
    checks = [
        apply(Operator.CHECK_SIGN, apply(Operator.AT_MOST, number(0), probability), place=place)
        for probability, place in probabilities
    ]
    total = apply(Operator.SUM, *(probability for probability, _ in probabilities))
    is_one = apply(
        Operator.AND,
        apply(Operator.AT_MOST, number(1 - TOLERANCE), total),
        apply(Operator.AT_MOST, total, number(1 + TOLERANCE)),
    )
    checks.append(apply(Operator.CHECK_SUM, is_one, place=probabilities[0][1]))
    open_checks = [check for check in checks if check.constant != 1]
    first, *others = (apply(Operator.LESS, number(0), term, place=place) for term, place in probabilities)
    return [apply(Operator.AND, *open_checks, first) if open_checks else first, *others]
