"""What is known so far about the top value of a system's quantity. All the searches for it share one
`Bounds`.

A search is `Work[None]`. It offers the executions and proofs that it finds, aims at what is still open, and
ends when it can do no more. Whoever runs it stops it once the bounds are settled, and has them at a timeout.

| Question | Quantity | Threshold | The answer |
|---|---|---|---|
| top | as it is | | `lower`, `upper` |
| bottom | negated | | `-upper`, `-lower` |
| is some value at least t? | as it is | `Threshold(t)` | `is_cleared` |
| is every value at least t? | negated | `Threshold(-t, is_strict=True)` | the opposite of `is_cleared` |
"""

from collections.abc import Callable
from math import inf
from typing import TYPE_CHECKING, NamedTuple

from quaksmt.engines.search import Threshold
from quaksmt.model.errors import InternalError
from quaksmt.model.numbers import Value, spell
from quaksmt.model.systems.execution import Execution

if TYPE_CHECKING:
    from quaksmt.engines.circuits.invariants import Invariant


class Offer(NamedTuple):
    """A lower bound, and a function that spells out an execution which has it."""

    value: Value
    witness: Callable[[], Execution]


class Bounds:
    """The top value lies between `lower` and `upper`. It is -∞ if the system has no execution."""

    def __init__(self, threshold: Threshold | None = None, *, is_negated: bool = False) -> None:
        """With a `threshold`, the only question is whether some execution clears it."""
        self.threshold, self.is_negated = threshold, is_negated
        self.lower: Value = -inf
        self.upper: Value = inf
        self.witness: Callable[[], Execution] | None = None
        """Gives an execution that is worth `lower`, or meets the threshold. It is None while none is
        known, and if `lower` is a supremum that no execution was found to attain."""
        self.offers: list[Offer] = []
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
        """Would an execution that is worth `value` raise the lower bound, or give it a witness?"""
        return value > self.lower or (value == self.lower > -inf and self.witness is None)

    def offer(self, value: Value, witness: Callable[[], Execution] | None, engine: str) -> None:
        """The top value is at least `value`."""
        if self.would_gain(value):
            self.lower, self.witness, self.engine = value, witness, engine
            if witness:
                self.offers.append(Offer(value, witness))
            self._check()

    def cap(self, value: Value, engine: str, proof: "Invariant | None" = None) -> None:
        """It is proved that no execution is worth more than `value`."""
        if value < self.upper:
            self.upper, self.engine, self.proof = value, engine, proof
            self._check()

    def exclude(self, threshold: Threshold, engine: str, proof: "Invariant | None" = None) -> None:
        """It is proved that no execution clears `threshold`."""
        if threshold == self.threshold:
            self._is_missed, self.engine, self.proof = True, engine, proof
        self.cap(threshold.value, engine, proof)

    @property
    def is_cleared(self) -> bool | None:
        """Does some execution clear the threshold? None while that is open."""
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

    def __str__(self) -> str:
        return "between {} and {}".format(*map(spell, self.ends))

    def _check(self) -> None:
        if self.lower > self.upper:
            raise InternalError(f"{self.engine} crossed the bounds: the value cannot be {self}")
