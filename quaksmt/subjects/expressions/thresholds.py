"""Basic atoms: branch and bound over their finitely many values.

A *box* gives each quantity a range of values. Its words are no better than its upper corner, and all of them
reach its lower corner. Whether any word reaches a corner is one Büchi inclusion: the atoms that count for
reach their thresholds, and those that count against reach nothing higher than theirs. If no word does, the
box is empty, and so is every box above that corner.

If the lower corner is itself not wanted, that inclusion can only prune. It gets a budget, past which the box
is halved, so that a hard question that does not matter cannot hold up those that do.
"""

from bisect import bisect_left
from fractions import Fraction
from functools import cache
from operator import le
from typing import NamedTuple

from quaksmt.constructions.threshold import accepted_words, as_buchi
from quaksmt.engines.options import Options
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InternalError, LimitError
from quaksmt.model.work import checkpoint
from quaksmt.subjects.expressions import tuning
from quaksmt.subjects.expressions.goals import SearchGoal
from quaksmt.subjects.expressions.languages import word_between
from quaksmt.subjects.expressions.setting import Vector

NAME = "thresholds"

Corner = tuple[int, ...]
"""For each quantity, a place among its values."""


class _Box(NamedTuple):
    low: Corner
    high: Corner


def search(goal: SearchGoal, options: Options) -> None:
    """Offer words to `goal` until it wants no other, or has been told what is left open."""
    _BranchAndBound(goal, options).run()


class _BranchAndBound:
    def __init__(self, goal: SearchGoal, options: Options) -> None:
        self._goal, self._setting, self._options = goal, goal.setting, options
        self._atoms = [self._setting.aligned[quantity.atom] for quantity in self._setting.quantities]
        self._values = [
            [sign * weight for weight in atom._tables.weights][::sign]
            for atom, (_, sign, _) in zip(self._atoms, self._setting.quantities, strict=True)
        ]
        self._filters = list(map(accepted_words, self._setting.filters))
        self._reaching = cache(self._words_reaching)
        self._reached: list[Corner] = []
        self._unreachable: list[Corner] = []
        self._budget = tuning.PRUNING_BUDGET

    def run(self) -> None:
        boxes = [_Box((0,) * len(self._values), tuple(len(values) - 1 for values in self._values))]
        try:
            while boxes:
                checkpoint()
                boxes[-1:] = self._refined(boxes[-1])
        except LimitError as error:
            for box in boxes:
                self._goal.leave_open(self._vector(box.high), str(error))

    def _refined(self, box: _Box) -> list[_Box]:
        """What remains to be searched of `box` after one step, the most promising part last."""
        if not self._wants(box.high):
            return []
        low = self._raised(box)
        if any(_is_below(corner, low) for corner in self._unreachable):
            return []
        if reached := [corner for corner in self._reached if _is_below(low, corner)]:
            return self._halves(_Box(low, box.high), reached[-1])
        alphabet, budget = (
            self._setting.aligned[0]._tables.alphabet,
            None if self._wants(low) else self._budget,
        )
        answer = word_between(*self._languages(low), alphabet, self._options, budget)
        if answer.witness is not None:
            corner = tuple(map(bisect_left, self._values, self._goal.offer(answer.witness)))
            if not _is_below(low, corner):
                raise InternalError(f"the witness {answer.witness} from {answer.engine} misses a threshold")
            self._reached.append(corner)
            return [_Box(low, box.high)]
        if answer.holds:
            self._unreachable.append(low)
        elif budget is not None:
            self._budget += budget // 4  # where every inclusion is slow, pruning must still come to pay
            return self._halves(_Box(low, box.high), low)
        else:
            self._goal.leave_open(self._vector(box.high), answer.reason or "an inclusion is unknown")
        return []

    def _raised(self, box: _Box) -> Corner:
        """The lower corner, without the values that are unwanted even if all others are at their best."""

        def least_wanted(q: int) -> int:
            places = range(box.high[q] + 1)
            return bisect_left(places, True, box.low[q], key=lambda n: self._wants(_with(box.high, q, n)))

        return tuple(map(least_wanted, range(len(box.low))))

    def _halves(self, box: _Box, reached: Corner) -> list[_Box]:
        """Cut where a word is known to fall short most. Cutting no lower than the middle makes it a
        bisection."""
        low, high = box
        q = max(range(len(low)), key=lambda q: high[q] - reached[q])
        assert high[q] > reached[q], "what a known word reaches is not wanted"
        cut = max(reached[q], (low[q] + high[q]) // 2)
        return [_Box(low, _with(high, q, cut)), _Box(_with(low, q, cut + 1), high)]

    def _languages(self, corner: Corner) -> tuple[list[Automaton], list[Automaton]]:
        """The languages that a word must be in, and those that it must not be in, to reach `corner`."""
        inside, outside, implied = [], [], set()
        for q, place in enumerate(corner):
            atom, sign, _ = self._setting.quantities[q]
            if place and sign > 0:
                inside.append(self._reaching(atom, self._values[q][place]))
                implied.add(id(self._atoms[q]))
            elif place:
                outside.append(self._reaching(atom, -self._values[q][place - 1]))
        filters = zip(self._setting.filters, self._filters, strict=True)
        return inside + [words for source, words in filters if id(source) not in implied], outside

    def _words_reaching(self, atom: int, threshold: Fraction) -> Automaton:
        return as_buchi(self._setting.aligned[atom], threshold)

    def _wants(self, corner: Corner) -> bool:
        return self._goal.wants(self._vector(corner))

    def _vector(self, corner: Corner) -> Vector:
        return [values[place] for values, place in zip(self._values, corner, strict=True)]


def _is_below(corner: Corner, other: Corner) -> bool:
    return all(map(le, corner, other))


def _with(corner: Corner, quantity: int, place: int) -> Corner:
    return (*corner[:quantity], place, *corner[quantity + 1 :])
