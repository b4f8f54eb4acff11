"""How the weights of a nested automaton's calls become one number."""

from enum import Enum
from fractions import Fraction
from typing import NamedTuple

from quaksmt.model.errors import InputError, quoted, suggestion
from quaksmt.model.numbers import exact, spell
from quaksmt.model.value_function import ValueFunction, is_nested_name


class Inner(Enum):
    MIN = "Min"
    MAX = "Max"
    SUM_B = "SumB"
    SUM_PLUS = "SumPlus"
    SUM_MINUS = "SumMinus"


class NestedFunction(NamedTuple):
    """The `inner` function gives each call a value, and the `outer` one runs over those. It equals its names.

    >>> NestedFunction.parse("limsup/sumb:10") == "LimSup/SumB:10"
    True
    """

    outer: ValueFunction
    inner: Inner
    bound: Fraction = Fraction(0)

    @staticmethod
    def parse(name: "AnyFunction | str") -> "NestedFunction":
        if isinstance(name, NestedFunction):
            return name
        if not is_nested_name(str(name)):
            raise InputError(
                f"{quoted(name)} is no value function of a nested automaton; "
                "give Outer/Inner, as in Sup/SumPlus"
            )
        head, _, tail = (
            str(name).rpartition("/") if str(name).lower().startswith("dsum") else str(name).partition("/")
        )
        outer = ValueFunction.parse(head)
        if outer.is_discounted:
            raise InputError(
                "calls cannot be discounted; give a basic value function or an average as the outer one"
            )
        word, colon, bound = map(str.strip, tail.partition(":"))
        inner = next(
            (inner for inner in Inner if word.lower().removesuffix("_f") == inner.value.lower()), None
        )
        if inner is None:
            raise InputError(
                f"there is no inner function {quoted(word)}; {suggestion(word, [i.value for i in Inner])}"
            )
        if inner is not Inner.SUM_B:
            if colon:
                raise InputError(f"{inner.value} takes no bound; leave it out, or use SumB")
            return NestedFunction(outer, inner)
        if not bound or exact(bound, "bound") < 0:
            raise InputError(f"SumB needs a bound of 0 or more, as in {outer}/SumB:10")
        return NestedFunction(outer, inner, exact(bound))

    @property
    def has_finitely_many_values(self) -> bool:
        return self.inner not in (Inner.SUM_PLUS, Inner.SUM_MINUS)

    def __eq__(self, other: object) -> bool:
        try:
            return tuple.__eq__(self, NestedFunction.parse(other) if isinstance(other, str) else other)
        except InputError:
            return False

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(str(self))

    def __str__(self) -> str:
        return f"{self.outer}/{self.inner.value}" + (
            f":{spell(self.bound)}" if self.inner is Inner.SUM_B else ""
        )

    def __repr__(self) -> str:
        return f"<{self}>"


AnyFunction = ValueFunction | NestedFunction


def parse_function(name: str) -> AnyFunction:
    return NestedFunction.parse(name) if is_nested_name(name) else ValueFunction.parse(name)
