"""How the weights of a run become one number."""

from enum import Enum
from fractions import Fraction
from typing import NamedTuple

from quaksmt.model.errors import InputError, quoted, suggestion
from quaksmt.model.numbers import exact, spell


class Kind(Enum):
    INF = "Inf"
    SUP = "Sup"
    LIM_INF = "LimInf"
    LIM_SUP = "LimSup"
    LIM_INF_AVG = "LimInfAvg"
    LIM_SUP_AVG = "LimSupAvg"
    DSUM = "DSum"


_DUALS = {Kind.INF: Kind.SUP, Kind.LIM_INF: Kind.LIM_SUP, Kind.LIM_INF_AVG: Kind.LIM_SUP_AVG}
_DUALS |= {dual: kind for kind, dual in _DUALS.items()}


class ValueFunction(NamedTuple):
    """A kind, and for a discounted sum its discount. It equals its names, and `str` gives the usual one.

    >>> halving = ValueFunction.parse("dsum:0.5")
    >>> str(halving), halving == "DSum:1/2", halving == "Sup"
    ('DSum:1/2', True, False)
    """

    kind: Kind
    discount: Fraction = Fraction(1)

    @staticmethod
    def parse(name: object) -> "ValueFunction":
        """Read a name such as "LimSup" or "DSum:1/2", in any letter case."""
        if isinstance(name, ValueFunction):
            return name
        if is_nested_name(str(name)):
            raise InputError(
                f"{quoted(name)} is for nested automata; for a flat one give a name such as LimSup"
            )
        head, colon, tail = (part.strip() for part in str(name).partition(":"))
        kind = next((kind for kind in Kind if kind.value.lower() == head.lower()), None)
        if kind is None or (colon and kind is not Kind.DSUM):
            names = ["DSum:p/q" if kind is Kind.DSUM else kind.value for kind in Kind]
            raise InputError(f"there is no value function {quoted(name)}; {suggestion(head, names)}")
        if kind is not Kind.DSUM:
            return ValueFunction(kind)
        if not tail or not 0 < (discount := exact(tail, "discount")) < 1:
            raise InputError(f"{quoted(name)} needs a discount strictly between 0 and 1, as in DSum:1/2")
        return ValueFunction(kind, discount)

    @property
    def is_basic(self) -> bool:
        return self.kind in (Kind.INF, Kind.SUP, Kind.LIM_INF, Kind.LIM_SUP)

    @property
    def is_average(self) -> bool:
        return self.kind in (Kind.LIM_INF_AVG, Kind.LIM_SUP_AVG)

    @property
    def is_discounted(self) -> bool:
        return self.kind is Kind.DSUM

    def negated(self) -> "ValueFunction":
        """Its value on negated weights is minus this one's."""
        return self._replace(kind=_DUALS.get(self.kind, self.kind))

    def repeating(self, weight: Fraction) -> Fraction:
        """The value of a run that has `weight` at every step."""
        return weight / (1 - self.discount) if self.is_discounted else weight

    def __eq__(self, other: object) -> bool:
        try:
            return tuple.__eq__(self, ValueFunction.parse(other) if isinstance(other, str) else other)
        except InputError:
            return False

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(str(self))

    def __str__(self) -> str:
        return f"DSum:{spell(self.discount)}" if self.is_discounted else self.kind.value

    def __repr__(self) -> str:
        return f"<{self}>"


def is_nested_name(name: str) -> bool:
    """A slash before a word parts an outer function from an inner one; before a digit it is a fraction's."""
    return any(part.strip()[:1].isalpha() for part in name.split("/")[1:])


INF = ValueFunction(Kind.INF)
SUP = ValueFunction(Kind.SUP)
LIM_INF = ValueFunction(Kind.LIM_INF)
LIM_SUP = ValueFunction(Kind.LIM_SUP)
