"""What is known so far about a top value. All the searches for it share one `Bounds`.

A search is `Work[None]`. It offers the traces and proofs that it finds, aims at what is still open, and
ends when it can do no more. Whoever runs it stops it once the bounds are settled, and has them at a timeout.

| Question | Goal | Bar | The answer |
|---|---|---|---|
| top | `goal` | | `lower`, `upper` |
| bottom | `goal.negated()` | | `-upper`, `-lower` |
| is some value at least t? | `goal` | `Bar(t)` | `is_cleared` |
| is every value at least t? | `goal.negated()` | `Bar(-t, is_strict=True)` | the opposite of `is_cleared` |
"""

from fractions import Fraction
from math import inf

from quaksmt.engines.circuits.goals import Delay, Goal
from quaksmt.engines.search import Bar
from quaksmt.model.circuits.circuit import Trace
from quaksmt.model.errors import InternalError
from quaksmt.model.numbers import Value, spell


class Bounds:
    """The top value lies between `lower` and `upper`. It is -∞ if the circuit has no execution."""

    def __init__(self, goal: Goal, bar: Bar | None = None) -> None:
        """With a `bar`, the only question is whether some execution clears it."""
        self.goal, self.bar = goal, bar
        self.lower: Value = -inf
        self.upper: Value = _ceiling(goal)
        self.trace: Trace | None = None
        """It is worth `lower`; a finite path is worth at least that, however it goes on. It is None while no
        execution is known, and if delays grow without bound but no single execution was found to show it."""
        self.engine: str | None = None
        """The one that moved a bound last."""
        self.reasons: list[str] = []
        """Why searches have given up."""

    def offer(self, value: Value, trace: Trace | None, engine: str) -> None:
        """The top value is at least `value`, as `trace` shows."""
        if value > self.lower or (value == self.lower and self.trace is None and trace is not None):
            self.lower, self.trace, self.engine = value, trace, engine
            self._check()

    def cap(self, value: Value, engine: str) -> None:
        """It is proved that no execution is worth more than `value`."""
        if value < self.upper:
            self.upper, self.engine = value, engine
            self._check()

    @property
    def is_cleared(self) -> bool | None:
        """Does some execution clear the bar? None while that is open."""
        assert self.bar is not None
        if self.trace is not None and self.bar.is_cleared_by(self.lower):
            return True
        return None if self.bar.is_cleared_by(self.upper) else False

    @property
    def is_settled(self) -> bool:
        return self.lower == self.upper if self.bar is None else self.is_cleared is not None

    def _check(self) -> None:
        if self.lower > self.upper:
            raise InternalError(
                f"{self.engine} crossed the bounds {spell(self.lower)} and {spell(self.upper)}"
            )


def _ceiling(goal: Goal) -> Value:
    if isinstance(goal, Delay):
        return Fraction(0) if goal.is_negated else inf
    return goal.value_function.bounds(goal.unit * goal.weight.low, goal.unit * goal.weight.high)[1]
