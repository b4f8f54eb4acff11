"""What the reference offers for each kind of subject. A module with these functions is a `Referee`."""

from fractions import Fraction
from typing import Any, Protocol, runtime_checkable

from quaksmt.model.numbers import Value
from quaksmt.model.results import Extremum, Verdict

ENGINE = "reference"


class Referee(Protocol):
    def evaluate(self, subject: Any, word: Any, /) -> Value: ...

    def top_value(self, subject: Any, /) -> Extremum: ...

    def bottom_value(self, subject: Any, /) -> Extremum: ...

    def is_nonempty(self, subject: Any, threshold: Fraction, /) -> Verdict: ...

    def is_universal(self, subject: Any, threshold: Fraction, /) -> Verdict: ...

    def is_constant(self, subject: Any, /) -> Verdict: ...

    def is_included(self, smaller: Any, bigger: Any, /) -> Verdict: ...

    def is_equivalent(self, first: Any, second: Any, /) -> Verdict: ...


@runtime_checkable
class RatioReferee(Protocol):
    def ratio(self, dividend: Any, divisor: Any, /) -> Extremum: ...


def verdict(holds: bool) -> Verdict:
    return Verdict(holds=holds, engine=ENGINE)


def extremum(value: Value) -> Extremum:
    return Extremum(lower=value, upper=value)
