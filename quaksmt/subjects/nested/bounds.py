"""The bounds on a nested automaton, which evaluate each word that they are offered."""

from math import inf

from quaksmt.engines.bounds import Bounds
from quaksmt.engines.search import Threshold
from quaksmt.model.errors import InternalError
from quaksmt.model.growing import GrowingWord, Word
from quaksmt.model.lasso import Lasso
from quaksmt.model.nested import NestedAutomaton
from quaksmt.model.numbers import Value
from quaksmt.subjects.nested.calls import best_calls
from quaksmt.subjects.nested.growing_calls import growing_value


class NestedBounds(Bounds[Word]):
    def __init__(self, automaton: NestedAutomaton, upper: Value, threshold: Threshold | None = None) -> None:
        super().__init__(threshold)
        self.automaton, self.upper = automaton, upper

    @property
    def is_cleared(self) -> bool | None:
        """Some word attains each supremum, even where none can be shown to."""
        return (self.threshold is not None and self.threshold.is_met_by(self.lower)) or super().is_cleared

    def offer_lasso(self, word: Lasso, at_least: Value = -inf) -> Value:
        """Evaluate a word that a search calls accepted."""
        value, _ = best_calls(self.automaton, word)
        if value == -inf or value < at_least:
            raise InternalError(f"the word {word} does not have the value that was found for it")
        self.offer(value, word)
        return value

    def approach(self, supremum: Value, word: GrowingWord | None) -> None:
        """Words come as close to `supremum` as one likes. `word` is kept if it can be shown to get there."""
        if supremum > self.lower:
            is_shown = (
                word and self.automaton._is_deterministic and growing_value(self.automaton, word) == supremum
            )
            self.offer(supremum, word if is_shown else None)
