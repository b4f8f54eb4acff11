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

from quaksmt.model.effects import Effect, Effects
from quaksmt.model.growing import GrowingWord
from quaksmt.model.nested import NestedAutomaton, Part, used_weights
from quaksmt.model.nested_function import Inner
from quaksmt.model.numbers import Value
from quaksmt.model.value_function import Kind
from quaksmt.model.work import checkpoint


class _Returned(NamedTuple):
    value: Fraction
    grows: bool


class _Rest(NamedTuple):
    """A call from some letter on."""

    effect: Effect
    last_gain: int
    """The last offset in this stretch with a weight other than 0; else -1."""
    grows_later: bool
    """Does it gain on a cycle in a later stretch?"""
    grows_from_start: bool | None
    """Or in this one, if this letter is its first? None at any other letter."""


class _PieceInRound(NamedTuple):
    """A piece, as one round reads it."""

    letters: Sequence[str]
    turns: int
    round: int


def growing_value(automaton: NestedAutomaton, word: GrowingWord) -> Value:
    assert automaton._is_deterministic and len(word.phases) == 1
    run, function = _RunByRounds(automaton, word), automaton.value_function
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


class _RunByRounds:
    """Round 0 is the stem."""

    def __init__(self, automaton: NestedAutomaton, word: GrowingWord) -> None:
        self._parts, self._function, self._word = automaton._parts, automaton.value_function, word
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
        turns = 2 * (self._margin + self.period * (1 + saturation))
        self.settled = -(-turns // min(piece.share for piece in word.phases[0] if piece.share))
        self._effects, self._rests = Effects(automaton), dict[int, dict[tuple[int, int, int], _Rest]]()
        self.state = self._place = 0

    def next_round(self) -> tuple[list[_Returned], bool] | None:
        """Read a round. Returns its calls, and whether the parent is final in it; None if the word is
        rejected."""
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
                    if (returned := self._call(int(child), offset)) is None:
                        return None
                    calls.append(returned)
            self._place += 1
        return calls, is_final

    def _stretch(self, place: int) -> _PieceInRound:
        if place == 0:
            return _PieceInRound(self._word.stem, 1, 0)
        round, index = divmod(place - 1, len(self._word.phases[0]))
        piece = self._word.phases[0][index]
        return _PieceInRound(piece.letters, piece.turns(round + 1), round + 1)

    def _call(self, number: int, start: int) -> _Returned | None:
        """Follow a call until it returns, or stands where an earlier call has stood."""
        child, rests = self._parts[number], self._rests.setdefault(number, {})
        state, place, offset, stretch = 0, self._place, start, self._stretch(self._place)
        last_round = max(stretch.round, self.settled) + len(child.is_final) * self.period + 1
        margin, path, rest = self._margin * len(stretch.letters), [], None
        while (node := (state, place, offset)) not in rests:
            checkpoint()
            moves = child.moves(state, stretch.letters[offset % len(stretch.letters)])
            if not moves or stretch.round > last_round:
                return None
            ((weight, state),) = moves
            path.append((node, self._effects.of(weight), self._margin * len(stretch.letters)))
            if child.is_final[state]:
                break
            if (offset := offset + 1) == stretch.turns * len(stretch.letters):
                place, offset, stretch = place + 1, 0, self._stretch(place + 1)
        else:
            rest = rests[node]
        for node, effect, own_margin in reversed(path):
            rest = rests[node] = self._before(rest, effect, node[2], own_margin)
        assert rest is not None
        grows = rest.grows_later or rest.last_gain >= start + margin
        return _Returned(
            self._effects.value(rest.effect), grows and not self._function.has_finitely_many_values
        )

    def _before(self, rest: _Rest | None, effect: Effect, offset: int, margin: int) -> _Rest:
        """One more step, at this offset of a stretch. After so many letters there, a run is on its cycle."""
        gain = offset if effect[0] else -1
        if rest is None:
            return _Rest(effect, gain, False, False if offset == 0 else None)
        last_gain = gain if rest.grows_from_start is not None else max(gain, rest.last_gain)
        grows_later = rest.grows_later or bool(rest.grows_from_start)
        grows_from_start = last_gain >= margin if offset == 0 else None
        return _Rest(self._effects.then(effect, rest.effect), last_gain, grows_later, grows_from_start)


def _orbit(part: Part, state: int | None, letters: Sequence[str]) -> tuple[int, int]:
    """The turns of `letters` until the run from `state` is on a cycle, and the turns of that cycle."""
    seen: dict[int | None, int] = {}
    while state not in seen:
        checkpoint()
        seen[state] = len(seen)
        for letter in letters:
            state = None if state is None else next((target for _, target in part.moves(state, letter)), None)
    return seen[state], len(seen) - seen[state]
