"""What one engine made of one case."""

from typing import NamedTuple

from quaksmt.model.growing import Word

STATUSES = ("holds", "fails", "value", "unknown", "timeout", "memout", "unsupported", "error")
_NO_SPOT = "Spot is not installed"


class Outcome(NamedTuple):
    status: str
    """The status is one of `STATUSES`."""
    value: str = ""
    """The value in lowest terms, if the status is "value"."""
    witness: Word | None = None
    note: str = ""
    """Why there is no answer."""
    seconds: float | None = None
    """The wall time of the whole process, or None if none was run."""
    memory_mb: float | None = None
    certificate: str = ""
    """If a certificate was asked for: "checked", "rejected" or "none". The note gives any cause."""
    proof: bytes = b""
    """The certificate's file, on its way from the worker to the campaign's folder."""

    @property
    def answer(self) -> str | None:
        """The answer as the column `expected` has it, or None if there is none."""
        return self.status if self.status in ("holds", "fails") else self.value or None

    @property
    def is_final(self) -> bool:
        """Does this say something about the case? If only the cluster was at fault, the job runs again."""
        if self.seconds is not None:
            return True
        # Folders of the first release call a job unsupported if its worker lacked Spot.
        return self.status != "error" and not self.note.startswith(_NO_SPOT)
