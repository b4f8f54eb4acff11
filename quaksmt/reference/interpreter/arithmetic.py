"""The operators of terms, by their definitions. False is 0 and true is 1.

Only roots, logarithms and the wording of errors are left to the `calculate` that the engines use.
"""

import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from math import floor, prod
from typing import TypeVar

from quaksmt.model.long_numbers import bits
from quaksmt.model.systems.operators import Operator, calculate
from quaksmt.model.systems.powers import MAX_BITS, Irrational, NoValueError, Real, too_large
from quaksmt.model.systems.terms import Place

_Situation = TypeVar("_Situation")
Function = Callable[[_Situation], Real]
"""The value of an expression in a state or on a step."""


def _quotient(x: Real, y: Real) -> Real:
    if isinstance(x, Irrational) or isinstance(y, Irrational) or y == 0:
        return calculate(Operator.QUOTIENT, [x, y])
    return Fraction(x) / y


def _remainder(x: Real, y: Real) -> Real:
    assert isinstance(x, int) and isinstance(y, int)
    return x - y * (x // y) if y > 0 else calculate(Operator.MOD, [x, y])


def _power(x: Real, y: Real) -> Real:
    if isinstance(y, int) and not isinstance(x, Irrational) and x != 0 and bits(x) * abs(y) <= MAX_BITS:
        return Fraction(x) ** y
    return calculate(Operator.POWER, [x, y])


def _integer_power(x: Real, y: Real) -> Real:
    return _power(x, y) if y >= 0 else calculate(Operator.INTEGER_POWER, [x, y])


def _condition(x: Real) -> Real:
    return x if x in (0, 1) else calculate(Operator.CONDITION, [x])


_DEFINITIONS: dict[str, Callable[..., Real]] = {
    "+": lambda *values: sum(values),
    "*": lambda *values: prod(values),
    "min": lambda *values: min(values),
    "max": lambda *values: max(values),
    "neg": operator.neg,
    "/": _quotient,
    "//": lambda x, y: floor(_quotient(x, y)),
    "mod": _remainder,
    "pow": _power,
    "^": _integer_power,
    "log": lambda x, y: calculate(Operator.LOG, [x, y]),
    "floor": floor,
    "ceil": lambda x: -floor(-x),
    "round": lambda x: floor(x + Fraction(1, 2)),
    "condition": _condition,
    "!": operator.not_,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
    "<=>": operator.eq,
}


def applied(
    sign: str, operands: Sequence[Function[_Situation]], place: Place, *, can_fail: bool = True
) -> Function[_Situation]:
    """Apply an operator to functions. As in PRISM, a connective or a choice evaluates only what it needs."""
    if sign == "?":
        return _choice(operands)
    if sign == "=>":
        premise, conclusion = operands
        return lambda situation: conclusion(situation) if premise(situation) else 1
    if sign in ("&", "|"):
        return _connective(operands, decisive=int(sign == "|"))
    definition = _DEFINITIONS[sign]

    def checked(situation: _Situation) -> Real:
        try:
            value = definition(*[operand(situation) for operand in operands])
            if isinstance(value, Irrational):
                return value
            if bits(value) > MAX_BITS:
                raise too_large()
        except NoValueError as error:
            raise place.error(str(error)) from None
        return value.numerator if value.denominator == 1 else value

    # The weighed bits of a bus are most of the work on a long witness.
    if sign == "*" and len(operands) == 2 and not can_fail:
        left, right = operands
        return lambda situation: left(situation) * right(situation)
    return checked


def _choice(operands: Sequence[Function[_Situation]]) -> Function[_Situation]:
    cases = list(zip(operands[::2], operands[1::2], strict=False))

    def choose(situation: _Situation) -> Real:
        for condition, value in cases:
            if condition(situation):
                return value(situation)
        return operands[-1](situation)

    return choose


def _connective(operands: Sequence[Function[_Situation]], decisive: int) -> Function[_Situation]:
    def connect(situation: _Situation) -> Real:
        for operand in operands:
            if operand(situation) == decisive:
                return decisive
        return 1 - decisive

    return connect
