"""What a search is after, and what it has found so far."""

from abc import ABC, abstractmethod
from fractions import Fraction
from math import inf

from quaksmt.engines.bounds import Bounds
from quaksmt.engines.search import Threshold
from quaksmt.model.errors import InternalError
from quaksmt.model.growing import Word
from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import Value
from quaksmt.subjects.expressions.setting import Setting, Vector

POSITIVE = Threshold(Fraction(0), is_strict=True)


class SearchGoal(ABC):
    def __init__(self, setting: Setting) -> None:
        self.setting = setting

    @abstractmethod
    def wants(self, vector: Vector) -> bool:
        """Would a word with these values be news? Higher values are never less wanted, and what is no longer
        wanted never is again."""

    @abstractmethod
    def leave_open(self, vector: Vector, reason: str) -> None:
        """Some words, none of them above `vector`, will not be searched."""

    @abstractmethod
    def _keep(self, word: Word, vector: Vector) -> None: ...

    def offer(self, word: Word) -> Vector:
        """Evaluate an accepted word, and keep it if it is wanted."""
        if (vector := self.setting.vector_on(word)) is None:
            raise InternalError(f"the word {word} should be accepted, and is not")
        if self.wants(vector):
            self._keep(word, vector)
        return vector


class Ascent(SearchGoal):
    """The top value of the setting's one term; or, with a `threshold`, any word that clears it."""

    def __init__(self, setting: Setting, threshold: Threshold | None = None, above: Value = -inf) -> None:
        """The top value is of interest only if it is `above` a number."""
        super().__init__(setting)
        (self.term,) = setting.terms
        self.threshold, self.bounds = threshold, Bounds[Word](threshold)
        self._at_first = threshold or Threshold(above, is_strict=True)
        self.unsearched: Value = self.term.worth(setting.extremes()[1])
        """No word that is still to be searched is higher."""
        self.bounds.cap(self.unsearched)
        self._open: Value = -inf

    @property
    def target(self) -> Threshold:
        """What another word must meet. While the witness is no lasso, one that does as well is wanted."""
        lower, has_lasso = self.bounds.lower, isinstance(self.bounds.witness, Lasso)
        if self.threshold is not None:
            return Threshold(inf) if has_lasso else self.threshold
        return self._at_first if lower == -inf else Threshold(lower, is_strict=has_lasso)

    def wants(self, vector: Vector) -> bool:
        return self.target.is_met_by(self.term.worth(vector))

    def leave_open(self, vector: Vector, reason: str) -> None:
        self.leave_open_up_to(self.term.worth(vector), reason)

    def leave_open_up_to(self, bound: Value, reason: str) -> None:
        if bound > self._open:
            self._open, self.bounds.reasons = bound, [reason]

    def concluded(self) -> Bounds[Word]:
        """The bounds, once the search has ended. Words that were never wanted were not searched either."""
        bounds, left = self.bounds, max(self.unsearched, self._open)
        if self.threshold is None or (bounds.witness is None and self.threshold.is_met_by(left)):
            bounds.cap(max(bounds.lower, left, self._at_first.value))
        elif bounds.witness is None:
            bounds.exclude(self.threshold, bounds.engine)
        return bounds

    def _keep(self, word: Word, vector: Vector) -> None:
        self.bounds.offer(self.term.at(vector), word)
