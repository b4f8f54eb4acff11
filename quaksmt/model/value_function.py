"""How the weights of a run become one number."""

import re
from collections.abc import Mapping
from enum import Enum
from fractions import Fraction
from typing import NamedTuple

from quaksmt.model.alphabet import Alphabet
from quaksmt.model.errors import InputError, UnsupportedError, nearest, quoted, suggestion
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

    Some letters may have a factor of their own. A weight is multiplied by the factors of all the letters
    before it (Boker and Hefetz, arXiv 2307.08780).

    >>> patient = ValueFunction.parse("DSum:1/2,idle=0.9")
    >>> print(patient, patient.factor_of("idle"), patient.factor_of("work"))
    DSum:1/2,idle=9/10 9/10 1/2
    """

    kind: Kind
    usual_factor: Fraction = Fraction(1)
    own_factors: tuple[tuple[str, Fraction], ...] = ()
    """The letters whose factor is not the usual one, in alphabetical order."""

    @staticmethod
    def discounted(usual: Fraction, own: Mapping[str, Fraction]) -> "ValueFunction":
        for letter, factor in own.items():
            if not 0 < factor < 1:
                raise InputError(
                    f"the factor of {quoted(letter)} is {spell(factor)}; give one strictly between 0 and 1"
                )
        return ValueFunction(
            Kind.DSUM, usual, tuple(sorted(pair for pair in own.items() if pair[1] != usual))
        )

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
        # A comma that no letter follows is left in the number, whose error suggests a decimal point.
        usual, comma, own = tail.partition(",") if "=" in tail else (tail, "", "")
        if not usual or "=" in usual or not 0 < (discount := exact(usual.strip(), "discount")) < 1:
            raise InputError(f"{quoted(name)} needs a discount strictly between 0 and 1, as in DSum:1/2")
        return ValueFunction.discounted(discount, _read_factors(comma + own))

    @property
    def discount(self) -> Fraction:
        """The factor of every letter. Code that knows only one factor asks here, and so refuses several."""
        if self.own_factors:
            raise UnsupportedError(
                f"under {self} the discount depends on the letter, and here only one factor will do; "
                f"give one, as in DSum:{spell(self.usual_factor)}"
            )
        return self.usual_factor

    @property
    def factors(self) -> list[Fraction]:
        """The distinct ones, in increasing order."""
        return sorted({self.usual_factor, *(factor for _, factor in self.own_factors)})

    def factor_of(self, name: str) -> Fraction:
        return next((factor for own, factor in self.own_factors if own == name), self.usual_factor)

    def factors_by_label(self, alphabet: Alphabet) -> list[Fraction]:
        factors = [self.usual_factor] * len(alphabet)
        for name, factor in self.own_factors:
            for label in alphabet.admitting(name):
                factors[label] = factor
        return factors

    def require_letters(self, alphabet: Alphabet) -> None:
        """Refuse a factor that would apply to no letter."""
        for name, _ in self.own_factors:
            if alphabet.propositions is not None:
                raise UnsupportedError(
                    f"{self} needs named letters, and this automaton reads propositions; give one factor"
                )
            if not alphabet.admitting(name):
                way_out = nearest(name, alphabet.spellings())
                raise InputError(f"{self} has a factor for {quoted(name)}, which is no letter; {way_out}")

    @property
    def is_basic(self) -> bool:
        return self.kind in (Kind.INF, Kind.SUP, Kind.LIM_INF, Kind.LIM_SUP)

    @property
    def is_average(self) -> bool:
        return self.kind in (Kind.LIM_INF_AVG, Kind.LIM_SUP_AVG)

    @property
    def is_discounted(self) -> bool:
        return self.kind is Kind.DSUM

    @property
    def is_integral(self) -> bool:
        """Is it a discounted sum whose every factor is 1/d for some d? Inclusion is decidable for those."""
        return self.is_discounted and all(factor.numerator == 1 for factor in self.factors)

    def negated(self) -> "ValueFunction":
        """The function whose value on negated weights is minus this one's."""
        return self._replace(kind=_DUALS.get(self.kind, self.kind))

    def repeating(self, weight: Fraction) -> Fraction:
        """The value of a run that has `weight` at every step."""
        return weight / (1 - self.discount) if self.is_discounted else weight

    def bounds(self, lightest: Fraction, heaviest: Fraction) -> tuple[Fraction, Fraction]:
        """The least and the greatest value of a run whose weights lie between these."""
        if not self.is_discounted:
            return lightest, heaviest
        horizons = [1 / (1 - factor) for factor in self.factors]
        return min(lightest * steps for steps in horizons), max(heaviest * steps for steps in horizons)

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
        own = "".join(f",{letter}={spell(factor)}" for letter, factor in self.own_factors)
        return f"DSum:{spell(self.usual_factor)}{own}" if self.is_discounted else self.kind.value

    def __repr__(self) -> str:
        return f"<{self}>"


def is_nested_name(name: str) -> bool:
    """A slash before a word parts an outer function from an inner one; before a digit it is a fraction's."""
    return any(part.strip()[:1].isalpha() for part in name.partition(",")[0].split("/")[1:])


def _read_factors(text: str) -> dict[str, Fraction]:
    """Read the factors in ",idle=9/10,send(1,2)=1/3". A letter may hold commas and equals signs, and a number
    neither."""
    factors: dict[str, Fraction] = {}
    pattern, position = re.compile(r"(?s),(.+?)=([^,=]*)(?=,|\Z)"), 0
    while position < len(text):
        if not (match := pattern.match(text, position)):
            raise InputError(f"{quoted(text[position:])} is no factor of a letter; write it like ,idle=9/10")
        if (letter := match[1].strip()) in factors:
            raise InputError(f"the letter {quoted(letter)} has two factors; keep one")
        factors[letter], position = exact(match[2].strip(), "factor"), match.end()
    return factors


INF = ValueFunction(Kind.INF)
SUP = ValueFunction(Kind.SUP)
LIM_INF = ValueFunction(Kind.LIM_INF)
LIM_SUP = ValueFunction(Kind.LIM_SUP)
