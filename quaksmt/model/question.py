"""The questions that can be asked, and proved by a certificate."""

from enum import StrEnum


class Question(StrEnum):
    """Each is named as its command is."""

    INCLUDED = "included"
    EQUIVALENT = "equivalent"
    UNIVERSAL = "universal"
    NONEMPTY = "nonempty"
    CONSTANT = "constant"
    SAFE = "safe"
    LIVE = "live"
    TOP = "top"
    BOTTOM = "bottom"

    @property
    def subjects(self) -> int:
        """The number of automata, or other subjects, that the question is about."""
        return 2 if self in (Question.INCLUDED, Question.EQUIVALENT) else 1

    @property
    def has_threshold(self) -> bool:
        return self in (Question.UNIVERSAL, Question.NONEMPTY)

    @property
    def is_extremum(self) -> bool:
        """Is the answer a value, rather than yes or no?"""
        return self in (Question.TOP, Question.BOTTOM)

    def is_universal_claim(self, holds: bool | None) -> bool:
        """Does the answer `holds` say something of all words? The opposite answer has a witness."""
        return holds == (self is not Question.NONEMPTY)
