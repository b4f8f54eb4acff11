"""The proof of an answer, as a value and as a file."""

from collections.abc import Mapping
from typing import Any

from quaksmt.model.record import Record

FORMAT = 1
"""A later release may write a higher one, and must still check all those below."""
VERIFY = "verify"
"""The question of a certificate for the safety properties of a system."""


class Certificate(Record):
    """What `check` verifies. `dump` writes it, and `content` is the JSON that docs/certificate-format.md
    describes."""

    content: Mapping[str, Any]
    _model: bytes | None = None
    """For `verify`, the circuit that the proof is about, in AIGER. It is None if that is the system's
    file."""

    _asides = ("_model",)

    def __hash__(self) -> int:
        return hash(self.content["question"])

    def __repr__(self) -> str:
        return (
            f"<Certificate: {self.content['question']} {self.content['answer']}, "
            f"{len(self.content['parts'])} parts>"
        )
