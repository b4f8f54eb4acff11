"""The value of a growing word of one phase in a deterministic nested automaton.

Each part runs into a cycle on a repeated piece, after at most `tail` turns, and the lengths of those cycles
divide `period`. So from some round on the run repeats, but for the number of turns on its cycles. A call that
gains on such a cycle grows with the round, and any other keeps its value. Over one repetition the number of
calls is linear in the round and their total quadratic, so three repetitions show the limit of the mean.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import count
from math import ceil, inf, lcm
from typing import NamedTuple

from quaksmt.model.growing import GrowingWord
from quaksmt.model.nested import NestedAutomaton, Part, used_weights
from quaksmt.model.nested_function import Inner
from quaksmt.model.numbers import Value, finite
from quaksmt.model.value_function import Kind
from quaksmt.model.work import checkpoint


class _Returned(NamedTuple):
    value: Fraction
    grows: bool


class _Stretch(NamedTuple):
    """A piece, as one round reads it."""

    letters: Sequence[str]
    turns: int
    round: int


def growing_value(automaton: NestedAutomaton, word: GrowingWord) -> Value:
    assert automaton.is_deterministic and len(word.phases) == 1
    run, function = _Run(automaton, word), automaton.value_function
    calls: list[list[_Returned]] = []
    visits: dict[tuple[int, int], int] = {}
    last_final = repetition = end = 0
    for round in count():
        if not end and round >= run.settled:
            repetition = round - visits.setdefault((run.state, round % run.period), round)
            end = repetition and round + 3 * repetition
        if end and round == end:
            break
        if (outcome := run.next_round()) is None:
            return -inf
        calls.append(outcome[0])
        last_final = round if outcome[1] else last_final
    samples = [[c for row in calls[end - k * repetition :][:repetition] for c in row] for k in (3, 2, 1)]
    if not samples[0] or last_final < end - repetition:
        return -inf
    if function.outer.is_average:
        return _limit_of_mean(samples)
    endless = inf if function.inner is Inner.SUM_PLUS else -inf
    values = [endless if call.grows else call.value for call in samples[-1]]
    if function.outer.kind in (Kind.INF, Kind.SUP):
        values += (call.value for row in calls for call in row)
    return min(values) if function.outer.kind in (Kind.INF, Kind.LIM_INF) else max(values)


def _limit_of_mean(samples: Sequence[Sequence[_Returned]]) -> Value:
    first, second, third = (sum((call.value for call in sample), Fraction(0)) for sample in samples)
    more_calls = len(samples[1]) - len(samples[0])
    if runaway := third - 2 * second + first or (not more_calls and second - first):
        return inf if runaway > 0 else -inf
    return (second - first) / more_calls if more_calls else first / len(samples[0])


class _Run:
    """Round 0 is the stem."""

    def __init__(self, automaton: NestedAutomaton, word: GrowingWord) -> None:
        self._parts, self._function, self._word = automaton.parts, automaton.value_function, word
        orbits = [
            _orbit(part, state, piece.letters)
            for piece in word.phases[0]
            if piece.share
            for part in self._parts.values()
            for state in range(len(part.is_final))
        ]
        self.period = lcm(*(length for _, length in orbits))
        self._margin = max(tail for tail, _ in orbits) + self.period + 1
        weights = [weight for child in automaton.children.values() for weight in used_weights(child)]
        # So many cycles take a sum that moves at all past its bound.
        saturation = ceil(2 * self._function.bound * lcm(*(weight.denominator for weight in weights)))
        self.settled = 2 * (self._margin + self.period * (1 + saturation))
        self.state = self._place = 0

    def next_round(self) -> tuple[list[_Returned], bool] | None:
        """Its calls, and whether the parent is final in it; None if the word is rejected."""
        parent, calls, is_final = self._parts[0], [], False
        round = self._stretch(self._place).round
        while (stretch := self._stretch(self._place)).round == round:
            for offset in range(stretch.turns * len(stretch.letters)):
                checkpoint()
                is_final |= parent.is_final[self.state]
                if not (moves := parent.moves(self.state, stretch.letters[offset % len(stretch.letters)])):
                    return None
                ((child, self.state),) = moves
                if child:
                    if (returned := self._call(self._parts[int(child)], offset)) is None:
                        return None
                    calls.append(returned)
            self._place += 1
        return calls, is_final

    def _stretch(self, place: int) -> _Stretch:
        if place == 0:
            return _Stretch(self._word.stem, 1, 0)
        round, index = divmod(place - 1, len(self._word.phases[0]))
        piece = self._word.phases[0][index]
        return _Stretch(piece.letters, piece.turns(round + 1), round + 1)

    def _call(self, child: Part, start: int) -> _Returned | None:
        memory: Value | None = None
        state, grows, place = 0, False, self._place
        last_round = max(self._stretch(place).round, self.settled) + len(child.is_final) * self.period + 1
        while (stretch := self._stretch(place)).round <= last_round:
            on_its_cycle = start + self._margin * len(stretch.letters)
            for offset in range(start, stretch.turns * len(stretch.letters)):
                checkpoint()
                if not (moves := child.moves(state, stretch.letters[offset % len(stretch.letters)])):
                    return None
                ((weight, state),) = moves
                memory = self._function.after(memory, weight)
                grows |= (
                    offset >= on_its_cycle and weight != 0 and not self._function.has_finitely_many_values
                )
                if child.is_final[state]:
                    return _Returned(finite(self._function.returned(memory)), grows)
            place, start = place + 1, 0
        return None


def _orbit(part: Part, state: int | None, letters: Sequence[str]) -> tuple[int, int]:
    """After how many turns of `letters` the run from `state` is on a cycle, and how many turns that has."""
    seen: dict[int | None, int] = {}
    while state not in seen:
        checkpoint()
        seen[state] = len(seen)
        for letter in letters:
            state = None if state is None else next((target for _, target in part.moves(state, letter)), None)
    return seen[state], len(seen) - seen[state]
