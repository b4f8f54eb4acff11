"""The proof of an answer, as a value and as a file."""

from collections.abc import Mapping
from typing import Any

from quaksmt.model.record import Record

FORMAT = 1
"""A later release may write a higher one, and must still check all those below."""


class Certificate(Record):
    """What `check` verifies. `dump` writes it, and `content` is the JSON that docs/certificate-format.md
    describes."""

    content: Mapping[str, Any]

    def __hash__(self) -> int:
        return hash(self.content["question"])

    def __repr__(self) -> str:
        return (
            f"<Certificate: {self.content['question']} {self.content['answer']}, "
            f"{len(self.content['parts'])} parts>"
        )
