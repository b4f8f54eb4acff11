"""The operators by which automata and expressions make larger expressions, and constraints."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from quaksmt.model.expression import Expression
    from quaksmt.model.numbers import Number


class Arithmetic:
    __slots__ = ()

    def __add__(self, other: "Arithmetic | Number") -> "Expression":
        return _apply("+", self, other)

    def __radd__(self, other: "Number") -> "Expression":
        return _apply("+", other, self)

    def __sub__(self, other: "Arithmetic | Number") -> "Expression":
        return _apply("-", self, other)

    def __rsub__(self, other: "Number") -> "Expression":
        return _apply("-", other, self)

    def __mul__(self, factor: "Number") -> "Expression":
        return _apply("*", self, factor)

    def __rmul__(self, factor: "Number") -> "Expression":
        return _apply("*", factor, self)

    def __truediv__(self, divisor: "Number") -> "Expression":
        return _apply("/", self, divisor)

    def __neg__(self) -> "Expression":
        return _apply("-", self)

    def __le__(self, other: "Arithmetic | Number") -> "Expression":
        return _apply("<=", self, other)

    def __ge__(self, other: "Arithmetic | Number") -> "Expression":
        return _apply(">=", self, other)

    def __lt__(self, other: "Arithmetic | Number") -> "Expression":
        return _apply("<", self, other)

    def __gt__(self, other: "Arithmetic | Number") -> "Expression":
        return _apply(">", self, other)


def _apply(operator: str, *operands: object) -> "Expression":
    from quaksmt.model.expression import Expression

    return Expression(operator, *operands)
