"""What one engine made of one case."""

from typing import NamedTuple

from quaksmt.model.growing import Word

STATUSES = ("holds", "fails", "value", "unknown", "timeout", "memout", "unsupported", "error")


class Outcome(NamedTuple):
    status: str
    """One of `STATUSES`."""
    value: str = ""
    """In lowest terms, when the status is "value"."""
    witness: Word | None = None
    note: str = ""
    """Why there is no answer."""
    seconds: float | None = None
    """Of the whole process; None if none was run."""
    memory_mb: float | None = None

    @property
    def answer(self) -> str | None:
        """ "holds", "fails" or the value, as in the column `expected`; None if there is no answer."""
        return self.status if self.status in ("holds", "fails") else self.value or None
