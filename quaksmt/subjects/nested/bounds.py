"""What is known of a top value so far."""

from math import inf

from quaksmt.engines.search import Threshold
from quaksmt.model.errors import InternalError
from quaksmt.model.growing import GrowingWord, Word
from quaksmt.model.lasso import Lasso
from quaksmt.model.nested import NestedAutomaton
from quaksmt.model.numbers import Value
from quaksmt.subjects.nested.calls import best_calls
from quaksmt.subjects.nested.growing_calls import growing_value


class NestedBounds:
    """With a `threshold`, it is enough to know on which side of it the top value lies."""

    def __init__(self, automaton: NestedAutomaton, upper: Value, threshold: Threshold | None = None) -> None:
        self.automaton, self.threshold = automaton, threshold
        self.lower: Value = -inf
        self.upper = upper
        self.witness: Word | None = None
        """A word with the lower bound, if one is known."""
        self.reason: str | None = None

    @property
    def are_enough(self) -> bool:
        is_decided = self.threshold and self.threshold.is_met_by(self.lower) == self.threshold.is_met_by(
            self.upper
        )
        return bool(is_decided) or self.lower == self.upper

    def offer(self, word: Lasso, at_least: Value = -inf) -> Value:
        """Evaluate a word that a search calls accepted."""
        value, _ = best_calls(self.automaton, word)
        if value == -inf or not at_least <= value <= self.upper:
            raise InternalError(f"the word {word} does not have the value that was found for it")
        if value > self.lower or (value == self.lower and not isinstance(self.witness, Lasso)):
            self.lower, self.witness = value, word
        return value

    def approach(self, supremum: Value, word: GrowingWord | None) -> None:
        """Words come as close to `supremum` as one likes. `word` is kept if it can be shown to get there."""
        if supremum > self.lower:
            is_shown = (
                word and self.automaton._is_deterministic and growing_value(self.automaton, word) == supremum
            )
            self.lower, self.witness = supremum, word if is_shown else None
