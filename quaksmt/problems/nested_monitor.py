"""Watching the calls of a deterministic nested automaton."""

from collections.abc import Iterable
from fractions import Fraction

from quaksmt.model.errors import InputError, UnsupportedError, nearest, quoted
from quaksmt.model.nested import NestedAutomaton
from quaksmt.model.numbers import Value, finite
from quaksmt.model.results import Call
from quaksmt.model.value_function import Kind

_Open = tuple[int, int, int, Value | None]
"""A child, where it was called, its state and its memory."""


class NestedMonitor:
    """Reads letters, and tells which calls are open and what the others returned. `Monitor` gives one too.

    A letter takes time linear in the open calls, and the word is not stored.

    >>> import quaksmt as qs
    >>> monitor = NestedMonitor(qs.load("response.txt", "LimSupAvg/SumPlus"))
    >>> monitor.feed(["request", "request", "grant", "request"])
    >>> print(monitor.value, monitor.returned, [call.start for call in monitor.open_calls])
    3/2 2 [3]
    """

    def __init__(self, automaton: NestedAutomaton) -> None:
        if not isinstance(automaton, NestedAutomaton):
            raise InputError(f"{quoted(automaton)} is not a NestedAutomaton; use Monitor for a flat one")
        if not automaton.is_deterministic:
            raise UnsupportedError(
                "only a deterministic nested automaton can be monitored, and this one has a choice "
                "of edges or of "
                "where a child stops; remove the choice"
            )
        self._automaton, self._letters = automaton, frozenset(automaton.alphabet)
        self._state = self._length = 0
        self._open: list[_Open] = []
        self._total: Fraction | None = None
        self.returned = 0
        """How many calls have returned."""
        self.is_rejected = False
        """Has the parent or a child met a letter that it has no transition for? Then nothing changes any
        more."""

    @property
    def open_calls(self) -> tuple[Call, ...]:
        """From the oldest, each with its value so far."""
        returned = self._automaton.value_function.returned
        return tuple(
            Call(child, start, None, returned(so_far or Fraction(0)))
            for child, start, _, so_far in self._open
        )

    @property
    def value(self) -> Fraction | None:
        """Of the calls that have returned: the least under Inf and LimInf, the greatest under Sup and LimSup,
        and else the mean. None before the first."""
        is_mean = self._automaton.value_function.outer.is_average
        return self._total / self.returned if is_mean and self._total is not None else self._total

    def step(self, letter: str) -> None:
        """Read one letter. An unknown one is an error, and changes nothing."""
        if not isinstance(letter, str) or letter not in self._letters:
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
        parts, function = self._automaton.parts, self._automaton.value_function
        if not (steps := parts[0].moves(self._state, letter)):
            return False
        ((called, target),) = steps
        calls = [*self._open, (int(called), self._length, 0, None)] if called else self._open
        moves = [parts[child].moves(state, letter) for child, _, state, _ in calls]
        if not all(moves):
            return False
        self._state, self._open = target, []
        for (child, start, _, memory), ((weight, state),) in zip(calls, moves, strict=True):
            later = function.after(memory, weight)
            if parts[child].is_final[state]:
                self._take(finite(function.returned(later)))
            else:
                self._open.append((child, start, state, later))
        return True

    def _take(self, value: Fraction) -> None:
        outer = self._automaton.value_function.outer
        if self._total is None:
            self._total = value
        elif outer.is_average:
            self._total += value
        else:
            self._total = (min if outer.kind in (Kind.INF, Kind.LIM_INF) else max)(self._total, value)
        self.returned += 1
