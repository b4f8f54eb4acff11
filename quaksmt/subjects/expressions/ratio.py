"""The least c with a ≤ c·b on every word, by Dinkelbach's iteration (Management Science 13, 1967).

The *excess* at c is the top value of a - c·b. If it is above 0, a word that shows this has a quotient above
c, and that is the next c. The first c without an excess is the ratio.

A supremum of discounted sums may have no word. But the excess is convex in c, so it stays above 0 at least
until the line through its last two values has come down to 0.
"""

import time
from contextlib import suppress
from fractions import Fraction
from math import inf

from quaksmt.engines.bounds import Bounds
from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import scheduled
from quaksmt.model.errors import LimitError, UnsupportedError
from quaksmt.model.expression import Expression
from quaksmt.model.growing import Word
from quaksmt.model.numbers import Value, finite, spell
from quaksmt.model.results import Extremum
from quaksmt.subjects.expressions.goals import POSITIVE
from quaksmt.subjects.expressions.plan import ascend
from quaksmt.subjects.expressions.setting import Setting

_SIDES = ("first", "second")


def ratio(dividend: Expression, divisor: Expression, options: Options) -> Extremum:
    iteration = _Iteration(dividend, divisor, options)
    try:
        iteration.refuse_negative_sides()
        iteration.guess()
        while not iteration.bounds.is_settled and iteration.improve():
            pass
    except LimitError as error:
        iteration.bounds.reasons = [str(error)]
    return iteration.extremum()


class _Iteration:
    def __init__(self, dividend: Expression, divisor: Expression, options: Options) -> None:
        self._sides, self._options = (dividend, divisor), options
        self._setting = Setting(self._sides)
        self._excesses: list[tuple[Fraction, Fraction]] = []
        """Each c whose excess is known exactly, with that excess."""
        self.bounds = Bounds[Word]()
        self.bounds.offer(Fraction(0), None)

    def extremum(self) -> Extremum:
        if (word := self.bounds.witness) is None:
            return self.bounds.extremum()
        return self.bounds.extremum(values=self._values_on(word), atoms=self._setting.atom_values(word))

    def refuse_negative_sides(self) -> None:
        """This may be undecidable where the ratio is not, so it gets only a part of the time."""
        options = self._options
        if options.deadline is not None:
            options = options._replace(deadline=(2 * time.monotonic() + options.deadline) / 3)
        for side in self._sides:
            if self._floor(side) < 0:
                word = None
                with suppress(UnsupportedError), scheduled(options):
                    word = ascend(self._aimed_at(-side), POSITIVE, options).witness
                if word is not None:
                    self._values_on(word)

    def guess(self) -> None:
        """The dividend's own best word is a good start, and takes no product with the divisor."""
        if len(self._setting.atoms) > 1 and len((alone := Setting(self._sides[:1])).atoms) == 1:
            with suppress(UnsupportedError):
                word = ascend(alone, None, self._options).witness
                if word is not None and all(self._setting.total(side, word) > -inf for side in self._sides):
                    self._offer(word)

    def improve(self) -> bool:
        """One round. Has it raised the lower bound?"""
        c, (dividend, divisor) = finite(self.bounds.lower), self._sides
        setting = self._aimed_at(dividend - c * divisor)
        # Only the first round needs a word that has no excess: it is the witness of the ratio 0.
        self._learn(c, ascend(setting, None, self._options, above=Fraction(0) if c else -inf))
        if self.bounds.lower == c < self.bounds.upper:
            self._learn(c, ascend(setting, POSITIVE, self._options))
        return self.bounds.lower > c

    def _learn(self, c: Fraction, excess: Bounds[Word]) -> None:
        self.bounds.reasons = excess.reasons or self.bounds.reasons
        if excess.witness is not None:
            self._offer(excess.witness)
        if excess.upper <= 0:
            self.bounds.cap(c)
        elif (floor := self._floor(self._sides[1])) > 0:
            self.bounds.cap(c + finite(excess.upper) / floor)
        if excess.threshold is None and excess.upper == excess.lower > 0:
            self._excesses.append((c, finite(excess.lower)))
            self.bounds.offer(self._crossing(), None)

    def _offer(self, word: Word) -> None:
        above, below = self._values_on(word)
        self.bounds.offer(above / below if below else inf if above else Fraction(0), word)

    def _crossing(self) -> Value:
        """Where the line through the last two excesses is 0."""
        if len(self._excesses) < 2:
            return Fraction(0)
        (earlier, higher), (later, lower) = self._excesses[-2:]
        return later + lower * (later - earlier) / (higher - lower) if higher > lower else inf

    def _values_on(self, word: Word) -> tuple[Fraction, ...]:
        values = tuple(finite(self._setting.total(side, word)) for side in self._sides)
        for name, value in zip(_SIDES, values, strict=True):
            if value < 0:
                raise UnsupportedError(
                    f"the {name} side of the ratio is {spell(value)} on the word {word}, and neither may be "
                    "negative; write costs as positive numbers, with cheapest for a choice among them"
                )
        return values

    def _floor(self, side: Expression) -> Fraction:
        """A lower bound that takes no search."""
        opposite = self._aimed_at(-side)
        return -opposite.terms[0].at(opposite.extremes()[1])

    def _aimed_at(self, objective: Expression) -> Setting:
        return self._setting.aimed_at(objective, [c for side in self._sides for c in side._constraints()])
