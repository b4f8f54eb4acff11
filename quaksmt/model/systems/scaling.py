"""Terms as integer arithmetic that cannot fail, which is all that a machine or a circuit has to do."""

from fractions import Fraction
from math import lcm, prod
from typing import NamedTuple

from quaksmt.model.systems.operators import Operator
from quaksmt.model.systems.terms import Application, Term, Type, apply, number

_MACHINE_LIMIT = 1 << 62


class Scaled(NamedTuple):
    """The value `numerator / denominator`. The numerator has a span, and so has each part of it. It is made
    of leaves, integers and `+ * neg // mod min max < <= = ! & | ?`, and every divisor is positive."""

    numerator: Term
    denominator: int


class Scaling:
    """Remembers the terms that it has scaled, so that what they share stays shared."""

    def __init__(self, limit: float = _MACHINE_LIMIT) -> None:
        self._limit = limit
        self._known: dict[Term, Scaled | None] = {}

    def __call__(self, term: Term) -> Scaled | None:
        """The term as an integer over a fixed denominator. None if it may fail or reaches the limit, or if a
        power, a logarithm or a divisor in it varies."""
        if term not in self._known:
            scaled = self._scaled(term)
            self._known[term] = scaled if scaled is not None and self._fits(scaled.numerator) else None
        return self._known[term]

    def _scaled(self, term: Term) -> Scaled | None:
        if term.span is None:
            return None
        if term.span[0] == term.span[1]:
            return Scaled(number(term.span[0].numerator), term.span[0].denominator)
        if not isinstance(term, Application):
            return Scaled(term, 1)
        operands = [scaled for operand in term.operands if (scaled := self(operand)) is not None]
        if len(operands) < len(term.operands):
            return None
        numerators, denominators = zip(*operands, strict=True)
        match term.operator:
            case (
                Operator.SUM
                | Operator.MIN
                | Operator.MAX
                | Operator.LESS
                | Operator.AT_MOST
                | Operator.EQUAL
                | Operator.CHOICE
            ):
                return self._on_one_denominator(term, operands)
            case Operator.PRODUCT:
                return self._checked(Operator.PRODUCT, list(numerators), prod(denominators))
            case Operator.QUOTIENT if isinstance(divisor := term.operands[1].constant, int | Fraction):
                factor = 1 / Fraction(divisor)
                return self._checked(
                    Operator.PRODUCT,
                    [numerators[0], number(factor.numerator)],
                    denominators[0] * factor.denominator,
                )
            case Operator.FLOOR:
                return self._checked(Operator.FLOOR_QUOTIENT, [numerators[0], number(denominators[0])], 1)
            case Operator.NEGATIVE | Operator.NOT | Operator.AND | Operator.OR | Operator.MOD:
                return self._checked(term.operator, list(numerators), denominators[0])
        return None

    def _on_one_denominator(self, term: Application, operands: list[Scaled]) -> Scaled | None:
        common = lcm(*(denominator for _, denominator in operands))
        numerators = []
        for place, (numerator, denominator) in enumerate(operands):
            is_test = term.operator is Operator.CHOICE and place % 2 == 0 and place + 1 < len(operands)
            factor = 1 if is_test else common // denominator
            if factor >= self._limit:
                return None
            if factor > 1:
                scaled = apply(Operator.PRODUCT, numerator, number(factor))
                numerator = scaled if scaled.constant is None else number(scaled.constant)
            numerators.append(numerator)
        return self._checked(term.operator, numerators, 1 if term.type is Type.BOOL else common)

    def _checked(self, operator: Operator, operands: list[Term], denominator: int) -> Scaled | None:
        return Scaled(apply(operator, *operands), denominator) if all(map(self._fits, operands)) else None

    def _fits(self, term: Term) -> bool:
        """Partial sums and products may be larger. They wrap around, and still give the right whole."""
        return term.span is not None and -self._limit < term.span[0] <= term.span[1] < self._limit
