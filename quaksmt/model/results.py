"""What the questions answer."""

from collections.abc import Mapping
from fractions import Fraction

from quaksmt.model.display import Displayable
from quaksmt.model.errors import UndecidedError
from quaksmt.model.lasso import Lasso
from quaksmt.model.record import Record


class Verdict(Record, Displayable):
    """Yes, no or unknown, with the evidence."""

    holds: bool | None
    """None when the answer is unknown."""
    engine: str
    """What decided the question."""
    witness: Lasso | None = None
    values: tuple[Fraction, ...] = ()
    """The exact values on the witness."""
    reason: str | None = None
    """Why the answer is unknown."""
    stats: Mapping[str, int] = {}
    """Counters of the search, for the curious. Their names may change."""

    _asides = ("stats",)

    def __bool__(self) -> bool:
        if self.holds is None:
            raise UndecidedError(
                f"the answer is unknown ({self.reason}); test `.holds` for True, False or None"
            )
        return self.holds


class Extremum(Record, Displayable):
    """A top or bottom value, or the bounds that are known for it."""

    lower: Fraction
    upper: Fraction
    witness: Lasso | None = None
    """A word with that value; while the bounds of a bottom value differ, a word with the upper one."""
    reason: str | None = None
    """Why the bounds differ."""

    @property
    def value(self) -> Fraction | None:
        """None while the bounds differ."""
        return self.lower if self.lower == self.upper else None
