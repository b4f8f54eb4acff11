"""What one engine made of one case."""

from typing import NamedTuple

from quaksmt.model.growing import Word

STATUSES = ("holds", "fails", "value", "unknown", "timeout", "memout", "unsupported", "error")
_NO_SPOT = "Spot is not installed"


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
    certificate: str = ""
    """If one was asked for: "checked", "rejected" or "none". Unless it is checked, the note says why."""
    proof: bytes = b""
    """The certificate's file, on its way from the worker to the campaign's folder."""

    @property
    def answer(self) -> str | None:
        """ "holds", "fails" or the value, as in the column `expected`; None if there is no answer."""
        return self.status if self.status in ("holds", "fails") else self.value or None

    @property
    def is_final(self) -> bool:
        """Does it say something about the case? If only the cluster was at fault, the job runs again."""
        if self.seconds is not None:
            return True
        # Folders of the first release call a job unsupported if its worker lacked Spot.
        return self.status != "error" and not self.note.startswith(_NO_SPOT)
