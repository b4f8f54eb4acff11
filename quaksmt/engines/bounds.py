"""What is known so far about a top value. All the searches for it narrow one `Bounds`.

A search offers the witnesses and proofs that it finds, aims at what is still open, and ends when it can do no
more. Whoever runs it stops it once the bounds are settled, and has them at a timeout.

| Question | Subject | Threshold | The answer |
|---|---|---|---|
| top | as it is | | `lower`, `upper` |
| bottom | negated | | `-upper`, `-lower` |
| is some value at least t? | as it is | `Threshold(t)` | `is_cleared` |
| is every value at least t? | negated | `Threshold(-t, is_strict=True)` | the opposite of `is_cleared` |
"""

from collections.abc import Callable
from math import inf
from typing import TYPE_CHECKING, Any, Generic, NamedTuple

from quaksmt.engines.search import Threshold
from quaksmt.model.errors import InternalError
from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import Value, spell
from quaksmt.model.results import Extremum

if TYPE_CHECKING:
    from typing_extensions import TypeVar

    from quaksmt.engines.circuits.invariants import Invariant
    from quaksmt.model.systems.execution import Execution

    _Witness = TypeVar("_Witness", default=Callable[[], Execution])
    """A word; or for a system, a function that spells out an execution, since that may take long."""
else:
    from typing import TypeVar

    _Witness = TypeVar("_Witness")


class Offer(NamedTuple, Generic[_Witness]):
    """A lower bound, with its witness."""

    value: Value
    witness: _Witness


class Bounds(Generic[_Witness]):
    """The top value lies between `lower` and `upper`. It is -∞ if there is no word or execution."""

    def __init__(self, threshold: Threshold | None = None, *, is_negated: bool = False) -> None:
        """With a `threshold`, the only question is whether some witness clears it."""
        self.threshold, self.is_negated = threshold, is_negated
        self.lower: Value = -inf
        self.upper: Value = inf
        self.witness: _Witness | None = None
        """It is worth `lower`, or meets the threshold. It is None while none is known, and if `lower` is a
        supremum that nothing was found to attain."""
        self.offers: list[Offer[_Witness]] = []
        """All the witnesses so far. The earlier ones are mostly shorter."""
        self.proof: Invariant | None = None
        """The invariant behind `upper`, or behind the excluded threshold, if a solver has found one."""
        self.engine = "bounds"
        """The engine that moved a bound last."""
        self.reasons: list[str] = []
        """Why searches have given up."""
        self.enough: Value = inf
        """The searches may stop once `lower` is so high."""
        self._is_missed = False

    def would_gain(self, value: Value) -> bool:
        """Would a witness that is worth `value` raise the lower bound, or give it a witness?"""
        return value > self.lower or (value == self.lower > -inf and self.witness is None)

    def offer(self, value: Value, witness: _Witness | None, engine: str | None = None) -> None:
        """The top value is at least `value`. Of two words that answer the question, a lasso is kept."""
        is_plainer = isinstance(witness, Lasso) and not isinstance(self.witness, Lasso)
        will_do = value == self.lower or (self.threshold is not None and self.threshold.is_met_by(value))
        if self.would_gain(value) or (is_plainer and will_do):
            self.lower, self.witness, self.engine = value, witness, engine or self.engine
            if witness:
                self.offers.append(Offer(value, witness))
            self._check()

    def cap(self, value: Value, engine: str | None = None, proof: "Invariant | None" = None) -> None:
        """Record a proof that nothing is worth more than `value`."""
        if value < self.upper:
            self.upper, self.engine, self.proof = value, engine or self.engine, proof
            self._check()

    def exclude(self, threshold: Threshold, engine: str, proof: "Invariant | None" = None) -> None:
        """Record a proof that nothing clears `threshold`."""
        if threshold == self.threshold:
            self._is_missed, self.engine, self.proof = True, engine, proof
        self.cap(threshold.value, engine, proof)

    @property
    def is_cleared(self) -> bool | None:
        """Does some witness clear the threshold? None while that is open."""
        assert self.threshold is not None
        if self.lower > self.threshold.value or (self.witness and self.threshold.is_met_by(self.lower)):
            return True
        return None if self.threshold.is_met_by(self.upper) and not self._is_missed else False

    @property
    def is_settled(self) -> bool:
        if self.threshold is None:
            return self.lower >= min(self.upper, self.enough)
        return self.is_cleared is not None

    @property
    def reason(self) -> str:
        """Why the bounds are not settled."""
        return "; ".join(dict.fromkeys(self.reasons))

    @property
    def ends(self) -> tuple[Value, Value]:
        """The lower and the upper bound on the value that was asked for."""
        return (-self.upper, -self.lower) if self.is_negated else (self.lower, self.upper)

    def extremum(self, **evidence: Any) -> Extremum:
        """These bounds as an answer. The `evidence` gives other fields, or a witness that is spelt out."""
        (lower, upper), reason = self.ends, None if self.lower == self.upper else self.reason or None
        return Extremum(lower=lower, upper=upper, reason=reason, witness=self.witness)._replace(**evidence)

    def __str__(self) -> str:
        return "between {} and {}".format(*map(spell, self.ends))

    def _check(self) -> None:
        if self.lower > self.upper:
            raise InternalError(f"{self.engine} crossed the bounds: the value cannot be {self}")
