"""What a search is after, and what it has found so far."""

from abc import ABC, abstractmethod
from fractions import Fraction
from math import inf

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
    """The top value of the setting's one term; or, with a `threshold`, any word that clears it.

    While the best word is no lasso, one that does as well is still wanted.
    """

    def __init__(self, setting: Setting, threshold: Threshold | None = None, above: Value = -inf) -> None:
        """The top value is of interest only if it is `above` a number."""
        super().__init__(setting)
        (self.term,) = setting.terms
        self.threshold = threshold
        self.target = threshold or Threshold(above, is_strict=True)
        self.word: Word | None = None
        self.value: Value = -inf
        """That of the best word; or a supremum of discounted sums, which no accepted word need have."""
        self.unsearched: Value = self.term.worth(setting.extremes()[1])
        """No word that is still to be searched is higher."""
        self._open: Value = -inf
        self.reason: str | None = None
        self.engine = "bounds"

    @property
    def upper(self) -> Value:
        """Every word is at most this high, or else misses the threshold, or is not `above`."""
        if self.threshold and self.word is not None:  # Then the search need not have gone on.
            return self.term.worth(self.setting.extremes()[1])
        return max(self.value, self.unsearched, self._open)

    def wants(self, vector: Vector) -> bool:
        return self.target.is_met_by(self.term.worth(vector))

    def leave_open(self, vector: Vector, reason: str) -> None:
        self.leave_open_up_to(self.term.worth(vector), reason)

    def leave_open_up_to(self, bound: Value, reason: str) -> None:
        if bound > self._open:
            self._open, self.reason = bound, reason

    def approach(self, supremum: Fraction) -> None:
        """Words come as close to `supremum` as one likes, although none may have it."""
        if self.threshold is None and supremum > self.value:
            self.word, self.value, self.target = None, supremum, Threshold(supremum)

    def _keep(self, word: Word, vector: Vector) -> None:
        value, is_lasso = self.term.at(vector), isinstance(word, Lasso)
        if is_lasso or value > self.value:
            self.word, self.value = word, value
        if self.threshold is None:
            self.target = Threshold(value, is_strict=is_lasso)
        elif is_lasso:
            self.target = Threshold(inf)
