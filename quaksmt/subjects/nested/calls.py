"""The value of a lasso in a nested automaton. This shares nothing with the searches, and checks their words.

Given the word, each call can choose its best run on its own. That leaves the parent, whose product with the
lasso is a flat graph with one edge for each call, together with the silent steps before it.
"""

from fractions import Fraction
from functools import cache
from itertools import count
from math import inf
from typing import NamedTuple

from quaksmt import kernel
from quaksmt.graph.levels import BestLevels
from quaksmt.model.lasso import Lasso
from quaksmt.model.nested import NestedAutomaton
from quaksmt.model.nested_function import Inner
from quaksmt.model.numbers import Value
from quaksmt.model.results import Call
from quaksmt.model.value_function import LIM_SUP
from quaksmt.model.weights import rank_weights
from quaksmt.model.work import checkpoint

_Node = tuple[int, int]
"""A state, and a position in the lasso."""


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
    legs = _Reading(automaton, word).legs()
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


class _Reading:
    def __init__(self, automaton: NestedAutomaton, word: Lasso) -> None:
        self._parts, self._function = automaton.parts, automaton.value_function
        self._letters = word.stem + word.loop
        self._next = [*range(1, len(self._letters)), len(word.stem)]
        self._best_return = cache(self._search_return)

    def legs(self) -> list[_Leg]:
        parent = self._parts[0]
        number: dict[_Node, int] = {(0, 0): 0}
        nodes, legs = [(0, 0)], []
        for source, node in enumerate(nodes):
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
                    elif child and (returned := self._best_return(int(child), at)):
                        if number.setdefault(after, len(nodes)) == len(nodes):
                            nodes.append(after)
                        legs.append(_Leg(source, number[after], is_marked, waited, int(child), returned))
        return legs

    def _search_return(self, number: int, at: int) -> _Return | None:
        """Follow all runs of a child, for as long as one is better off than any that stood there before."""
        child, function = self._parts[number], self._function
        # A sum that still improves after so many letters has gone round a cycle that gains.
        acyclic = len(child.is_final) * len(self._letters) if function.inner is Inner.SUM_PLUS else inf
        record: dict[_Node, Value] = {}
        runs: dict[int, Value | None] = {0: None}
        best = None
        for letters in count(1):
            checkpoint()
            letter, at, longer = self._letters[at], self._next[at], dict[int, Value | None]()
            for state, memory in runs.items():
                for weight, target in child.moves(state, letter):
                    later = function.after(memory, weight)
                    if (target, at) not in record or later > record[target, at]:
                        longer[target] = record[target, at] = later = later if letters <= acyclic else inf
                        value = function.returned(later)
                        if child.is_final[target] and (best is None or value > best.value):
                            best = _Return(value, None if value == inf else letters)
            if not (runs := longer):
                break
        return best
