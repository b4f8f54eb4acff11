"""Watching the calls of a deterministic nested automaton."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

from quaksmt.model.effects import Effect, Effects
from quaksmt.model.errors import InputError, UnsupportedError, nearest, quoted
from quaksmt.model.nested import NestedAutomaton, used_weights
from quaksmt.model.nested_function import Inner
from quaksmt.model.numbers import Number, exact
from quaksmt.model.results import Call
from quaksmt.model.value_function import Kind


class _Crowd(NamedTuple):
    """The open calls in one state of one child. From here on they all go the same way."""

    history: int
    """A place in the monitor's `_history`."""
    size: int
    oldest: int
    """Where the first of them started."""
    extreme: Effect
    """That of the call which has gone furthest, up to now."""


class NestedMonitor:
    """Reads letters, and tells which calls are open and what the others returned. `Monitor` gives one too.

    A letter takes time linear in the states that open calls are in, and the word is not stored.

    >>> import quaksmt as qs
    >>> monitor = NestedMonitor(qs.load("response.txt", "LimSupAvg/SumPlus"))
    >>> monitor.feed(["request", "request", "grant", "request"])
    >>> print(monitor.value, monitor.returned, [call.start for call in monitor.open_calls], monitor.age)
    3/2 2 [3] 1
    """

    def __init__(self, automaton: NestedAutomaton) -> None:
        if not isinstance(automaton, NestedAutomaton):
            raise InputError(f"{quoted(automaton)} is not a NestedAutomaton; use Monitor for a flat one")
        if not automaton._is_deterministic:
            raise UnsupportedError(
                "only a deterministic nested automaton can be monitored, and this one has a choice of edges "
                "or of where a child stops; remove the choice"
            )
        self._automaton, self._letters = automaton, frozenset(automaton.alphabet)
        self._effects, (outer, inner, _) = Effects(automaton), automaton.value_function
        is_low = outer.kind in (Kind.INF, Kind.LIM_INF) or (outer.is_average and inner is Inner.SUM_MINUS)
        self._sign = -1 if is_low else 1
        weights = (weight for child in automaton.children.values() for weight in used_weights(child))
        self._only_goes_further = (
            (inner is Inner.MIN) == is_low
            if inner in (Inner.MIN, Inner.MAX)
            else all(self._sign * weight >= 0 for weight in weights)
        )
        self._state = self._length = self._total = self._next_place = 0
        self._furthest: int | None = None
        self._crowds: dict[tuple[int, int], _Crowd] = {}
        self._history: dict[int, tuple[Effect | None, int | tuple[int, ...]]] = {}
        """The effect since a call started at some letter, or since some crowds met. It is flat, since a
        tree would be pickled by recursion."""
        self.returned = 0
        """How many calls have returned."""
        self.is_rejected = False
        """Has the parent or a child met a letter that it has no transition for? Then nothing changes any
        more."""

    @property
    def open_calls(self) -> tuple[Call, ...]:
        """The calls that have not returned, from the oldest, each with its value so far."""
        calls = (
            Call(child, start, None, self._effects.value(effect))
            for (child, _), crowd in self._crowds.items()
            for _, start, effect in self._members(crowd)
            if start is not None
        )
        return tuple(sorted(calls, key=lambda call: call.start))

    @property
    def waiting(self) -> int:
        """How many calls are open."""
        return sum(crowd.size for crowd in self._crowds.values())

    @property
    def age(self) -> int | None:
        """How many letters the oldest open call has read. None if no call is open."""
        return max((self._length - crowd.oldest for crowd in self._crowds.values()), default=None)

    @property
    def value(self) -> Fraction | None:
        """The least value of the calls that have returned under Inf and LimInf, the greatest under Sup and
        LimSup, and else their mean. None before the first."""
        if self._furthest is None:
            return None
        if self._automaton.value_function.outer.is_average:
            return Fraction(self._total, self._effects.unit * self.returned)
        return Fraction(self._sign * self._furthest, self._effects.unit)

    def has_passed(self, threshold: Number) -> bool:
        """Has a call returned more than this, or is an open one sure to? Under Inf and LimInf, and under a
        mean of SumMinus, read "less"."""
        crowds = self._crowds.values() if self._only_goes_further else ()
        reached = [self._reach(crowd.extreme) for crowd in crowds]
        reached += [] if self._furthest is None else [self._furthest]
        return (
            bool(reached) and max(reached) > self._sign * exact(threshold, "threshold") * self._effects.unit
        )

    def step(self, letter: str) -> None:
        """Read one letter. An unknown one is an error, and changes nothing."""
        if not isinstance(letter, str) or (letter not in self._letters and not self._automaton.propositions):
            way_out = nearest(str(letter), self._automaton.alphabet)
            raise InputError(
                f"letter {self._length + 1}: the automaton has no letter {quoted(letter)}; {way_out}"
            )
        if not self.is_rejected:
            self.is_rejected = not self._advance(letter)
        self._length += 1

    def feed(self, letters: Iterable[str]) -> None:
        """Read the letters in turn, as `step` does."""
        if isinstance(letters, str) or not isinstance(letters, Iterable):
            raise InputError(
                f'{quoted(letters)} is not a list of letters; write it like ["request", "grant"]'
            )
        for letter in letters:
            self.step(letter)

    def _advance(self, letter: str) -> bool:
        parts, effects = self._automaton._parts, self._effects
        if not (steps := parts[0].moves(self._state, letter)):
            return False
        ((called, target),) = steps
        crowds: list[tuple[tuple[int, int], _Crowd | None]] = list(self._crowds.items())
        crowds += [((int(called), 0), None)] if called else []
        moves = [parts[child].moves(state, letter) for (child, state), _ in crowds]
        if not all(moves):
            return False
        self._state, self._crowds = target, {}
        for ((child, _), old), ((weight, state),) in zip(crowds, moves, strict=True):
            crowd = self._moved(old, effects.of(weight))
            if parts[child].is_final[state]:
                self._take(crowd)
            else:
                there = self._crowds.get((child, state))
                self._crowds[child, state] = crowd if there is None else self._joined(there, crowd)
        return True

    def _moved(self, crowd: _Crowd | None, effect: Effect) -> _Crowd:
        """The crowd after one more effect; or without a crowd, a new call."""
        if crowd is None:
            return _Crowd(self._recorded(effect, self._length), 1, self._length, effect)
        earlier, origin = self._history[crowd.history]
        self._history[crowd.history] = (
            effect if earlier is None else self._effects.then(earlier, effect),
            origin,
        )
        return _Crowd(crowd.history, crowd.size, crowd.oldest, self._effects.then(crowd.extreme, effect))

    def _joined(self, one: _Crowd, other: _Crowd) -> _Crowd:
        place = self._recorded(None, (one.history, other.history))
        extreme = max(one.extreme, other.extreme, key=self._reach)
        return _Crowd(place, one.size + other.size, min(one.oldest, other.oldest), extreme)

    def _recorded(self, effect: Effect | None, origin: int | tuple[int, ...]) -> int:
        self._next_place += 1
        self._history[self._next_place] = effect, origin
        return self._next_place

    def _members(self, crowd: _Crowd) -> Iterator[tuple[int, int | None, Effect]]:
        """Yield each place of a crowd's history, with the start of the call that is there, and the effect
        since."""
        waiting: list[tuple[int, Effect | None]] = [(crowd.history, None)]
        for place, later in waiting:
            effect, origin = self._history[place]
            since = self._effects.then(effect, later) if effect and later else effect or later
            waiting += () if isinstance(origin, int) else ((part, since) for part in origin)
            yield place, origin if isinstance(origin, int) else None, since or crowd.extreme

    def _take(self, crowd: _Crowd) -> None:
        for place, start, effect in self._members(crowd):
            del self._history[place]
            if start is not None:
                reach = self._reach(effect)
                self._total += self._sign * reach
                self._furthest = reach if self._furthest is None else max(self._furthest, reach)
        self.returned += crowd.size

    def _reach(self, effect: Effect) -> int:
        """How far a call has gone, in the direction that the outer function looks."""
        return self._sign * self._effects.units(effect)
