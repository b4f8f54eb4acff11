"""The value of a lasso in a nested automaton. This shares nothing with the searches, and checks their words.

Given the word, each call can choose its best run on its own. That leaves the parent, whose product with the
lasso is a flat graph with one edge for each call, together with the silent steps before it.
"""

from collections import deque
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from math import inf
from typing import NamedTuple

from quaksmt import kernel
from quaksmt.graph.levels import BestLevels
from quaksmt.model.effects import Effect, Effects, is_no_worse
from quaksmt.model.lasso import Lasso
from quaksmt.model.nested import NestedAutomaton, Part
from quaksmt.model.nested_function import Inner
from quaksmt.model.numbers import Value
from quaksmt.model.reachability import Numbering
from quaksmt.model.results import Call
from quaksmt.model.value_function import LIM_SUP
from quaksmt.model.weights import rank_weights
from quaksmt.model.work import checkpoint

_Node = tuple[int, int]
"""A state, and a position in the lasso."""
_Way = tuple[Effect, int]
"""How a call goes on until it stops, and how many letters that takes."""


class _Return(NamedTuple):
    value: Value
    letters: int | None


class _Leg(NamedTuple):
    """Silent steps, and then a call."""

    source: int
    target: int
    is_marked: bool
    silence: int
    child: int
    returned: _Return


def best_calls(automaton: NestedAutomaton, word: Lasso) -> tuple[Value, tuple[Call, ...]]:
    """The value of `word`, and the calls of a best run, up to where it has gone round once."""
    legs = _CallsOnLasso(automaton, word).legs()
    if not legs:
        return -inf, ()
    endless = 1 + max((leg.returned.value for leg in legs if leg.returned.value != inf), default=Fraction(0))
    weights, ranks = rank_weights([min(leg.returned.value, endless).as_integer_ratio() for leg in legs])
    marks = [int(leg.is_marked) for leg in legs]
    ends = [leg.source for leg in legs], [leg.target for leg in legs]
    graph = kernel.Graph(max(ends[1]) + 1, len(legs), range(len(legs)), ranks, *ends, marks)
    best = BestLevels(graph, weights, automaton.value_function.outer)
    if automaton.value_function.outer.is_average and weights[-1] == endless:
        # One call that may return as much as it likes, again and again, lifts a mean as high.
        peaks = BestLevels(graph, weights, LIM_SUP)
        best = peaks if peaks.value(0) == endless else best
    return inf if best.value(0) == endless else best.value(0), _calls(best, legs)


def _calls(best: BestLevels, legs: list[_Leg]) -> tuple[Call, ...]:
    calls, position = [], 0
    for label in (label for part in best.run() or () for label in part.label):
        *_, silence, child, (value, letters) = legs[label]
        position += silence + 1
        calls.append(Call(child, position - 1, None if letters is None else position - 2 + letters, value))
    return tuple(calls)


class _CallsOnLasso:
    def __init__(self, automaton: NestedAutomaton, word: Lasso) -> None:
        self._parts, effects, inner = automaton._parts, Effects(automaton), automaton.value_function.inner
        self._letters, self._next = _positions(word)
        self._returns = cache(lambda child: _Returns(self._parts[child], effects, inner, word))

    def legs(self) -> list[_Leg]:
        parent = self._parts[0]
        number, legs = Numbering((0, 0)), []
        for source, node in enumerate(number.found):
            quiet = [(*node, False)]
            silence = {quiet[0]: 0}
            for state, at, has_been_final in quiet:
                checkpoint()
                is_marked, waited = (
                    has_been_final or parent.is_final[state],
                    silence[state, at, has_been_final],
                )
                for child, target in parent.moves(state, self._letters[at]):
                    after = target, self._next[at]
                    if not child and (*after, is_marked) not in silence:
                        quiet.append((*after, is_marked))
                        silence[quiet[-1]] = waited + 1
                    elif child and (returned := self._returns(int(child)).best(at)):
                        legs.append(_Leg(source, number[after], is_marked, waited, int(child), returned))
        return legs


class _Returns:
    """The best ways to stop from each state of one child, at each position. They are found backwards."""

    def __init__(self, child: Part, effects: Effects, inner: Inner, word: Lasso) -> None:
        self._child, self._effects = child, effects
        self._letters, self._next = _positions(word)
        # A sum that still improves after so many letters has gone round a cycle that gains.
        self._acyclic = len(child.is_final) * len(self._letters) if inner is Inner.SUM_PLUS else inf
        self._has_few_values = inner in (Inner.MIN, Inner.MAX)
        self._ways: dict[_Node, list[_Way]] = {}
        self._endless: set[_Node] = set()
        self._steps = cache(
            lambda state, letter: [(effects.of(w), to) for w, to in child.moves(state, letter)]
        )

    def best(self, at: int) -> _Return | None:
        if (node := (0, at)) not in self._ways:
            self._solve(node)
        if node in self._endless:
            return _Return(inf, None)
        ways = self._ways[node]
        if not ways:
            return None
        effect, letters = max(ways, key=lambda way: (self._effects.units(way[0]), -way[1]))
        return _Return(self._effects.value(effect), letters)

    def _solve(self, first: _Node) -> None:
        """Find the best ways to return from each new node that `first` leads to."""
        ways, fresh, sources = self._ways, [first], dict[_Node, list[_Node]]()
        ways[first] = []
        for node in fresh:
            for _, target in self._steps(node[0], self._letters[node[1]]):
                if (after := (target, self._next[node[1]])) not in ways:
                    ways[after] = []
                    fresh.append(after)
                sources.setdefault(after, []).append(node)
        waiting, is_waiting = deque(reversed(fresh)), set(fresh)
        while waiting:
            checkpoint()
            is_waiting.remove(node := waiting.popleft())
            if node not in self._endless and self._improve(node):
                for source in sources.get(node, ()):
                    if source not in is_waiting:
                        is_waiting.add(source)
                        waiting.append(source)

    def _improve(self, node: _Node) -> bool:
        ways, has_gained = self._ways[node], False
        for effect, target in self._steps(node[0], self._letters[node[1]]):
            after = target, self._next[node[1]]
            offers = [(self._effects.then(effect, rest), letters + 1) for rest, letters in self._ways[after]]
            for offer in [(effect, 1), *offers] if self._child.is_final[target] else offers:
                if not any(self._beats(way, offer) for way in ways):
                    ways[:] = [*(way for way in ways if not self._beats(offer, way)), offer]
                    has_gained = True
            if after in self._endless or (ways and ways[-1][1] > self._acyclic):
                self._endless.add(node)
                return True
        return has_gained

    def _beats(self, one: _Way, other: _Way) -> bool:
        """Is `one` at least as good? Of two ways to one value, a call takes the shorter."""
        is_a_tie = self._has_few_values or one[0] == other[0]
        return is_no_worse(one[0], other[0]) and not (is_a_tie and one[1] > other[1])


def _positions(word: Lasso) -> tuple[Sequence[str], Sequence[int]]:
    """The letter at each, and the next position."""
    letters = word.stem + word.loop
    return letters, [*range(1, len(letters)), len(word.stem)]
