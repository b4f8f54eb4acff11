"""Any acceptance as Büchi acceptance, straight from the definitions, and whatever the cost.

A condition holds if some disjunct of its normal form does. So a run guesses a disjunct, and a moment after
which it avoids that disjunct's Fin sets, and then meets its Inf sets in turn. Universal branching is
removed with breakpoints (Miyano and Hayashi, 1984).
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import product
from typing import Any, NamedTuple

import networkx as nx

from quaksmt.model.acceptance import Acceptance, Condition, Marks, Op, sets_of_edges
from quaksmt.model.branching import Branching
from quaksmt.model.errors import UnsupportedError

Steps = Callable[[Any, str], Iterable[tuple[Any, Marks, Any]]]
"""The weight, marks and target of each edge from a state on a letter."""

_START = "start"


class Disjunct(NamedTuple):
    avoided: frozenset[int] = frozenset()
    recurring: tuple[int, ...] = ()


def disjuncts_of(condition: Condition) -> list[Disjunct]:
    stack: list[list[Disjunct]] = []
    for op, value in condition.terms:
        if op <= Op.FIN:
            stack.append([Disjunct(frozenset([value])) if op is Op.FIN else Disjunct(recurring=(value,))])
            continue
        parts = [stack.pop() for _ in range(value)]
        disjuncts = (
            (disjunct for part in parts for disjunct in part) if op is Op.OR else map(_both, product(*parts))
        )
        stack.append(list(dict.fromkeys(disjuncts)))
    return stack[0]


def _both(disjuncts: Sequence[Disjunct]) -> Disjunct:
    avoided = frozenset(number for disjunct in disjuncts for number in disjunct.avoided)
    return Disjunct(
        avoided, tuple(sorted({number for disjunct in disjuncts for number in disjunct.recurring}))
    )


def _is_in(number: int, marks: Marks) -> bool:
    return number in marks if number >= 0 else ~number not in marks


def _passed(goals: Sequence[int], awaited: int, marks: Marks) -> tuple[int, bool]:
    """The goal that is awaited after an edge, and whether the edge completes a round."""
    while awaited < len(goals) and _is_in(goals[awaited], marks):
        awaited += 1
    return (0, True) if awaited == len(goals) else (awaited, False)


def guessing(
    condition: Condition, steps: Steps
) -> tuple[Any, Callable[[Any, str], list[tuple[Any, bool, Any]]]]:
    """Translate the condition to Büchi acceptance. The result is an initial state, and a function that gives
    each edge's weight, whether it is accepting, and its target."""
    disjuncts = disjuncts_of(condition)
    needs_no_guess = len(disjuncts) == 1 and not disjuncts[0].avoided

    def moves(state: tuple[Any, Disjunct | None, int], letter: str) -> list[tuple[Any, bool, Any]]:
        source, disjunct, awaited = state
        found = []
        for weight, marks, target in steps(source, letter):
            if disjunct is None:
                found += [(weight, False, (target, guess, 0)) for guess in (None, *disjuncts)]
            elif not any(_is_in(number, marks) for number in disjunct.avoided):
                later, is_accepting = _passed(disjunct.recurring, awaited, marks)
                found.append((weight, is_accepting, (target, disjunct, later)))
        return found

    return (0, disjuncts[0] if needs_no_guess else None, 0), moves


def with_breakpoints(
    graph: Any, branching: Branching, steps: Steps
) -> tuple[Any, Callable[[Any, str], list[tuple[Any, bool, Any]]]]:
    """Translate an alternating automaton, with a result as for `guessing`. A branch is a state with the goal
    that it awaits."""
    progress = _progress(graph, branching)

    def moves(state: Any, letter: str) -> list[tuple[Any, bool, Any]]:
        if state == _START:
            starts = (frozenset((q, 0) for q in branching.states_at(start)) for start in branching.starts)
            return [move for branches in starts for move in moves((branches, branches), letter)]
        branches, owing = state
        found = []
        for choice in product(*(choices(branch, letter) for branch in branches)):
            later = frozenset(child for _, children in choice for child in children)
            debtors = (
                children
                for branch, (pays, children) in zip(branches, choice, strict=True)
                if branch in owing and not pays
            )
            still = frozenset(child for children in debtors for child in children)
            found.append((None, not still, (later, still or later)))
        return found

    def choices(branch: tuple[int, int], letter: str) -> Iterator[tuple[bool, list[tuple[int, int]]]]:
        for _, marks, destination in steps(branch[0], letter):
            awaited, pays = progress(branch[1], marks)
            yield pays, [(state, awaited) for state in branching.states_at(destination)]

    return _START, moves


def _progress(graph: Any, branching: Branching) -> Callable[[int, Marks], tuple[int, bool]]:
    """How an edge changes the goal that a branch awaits, and whether it is accepting for that branch."""
    acceptance = Acceptance.of(graph)
    disjuncts = disjuncts_of(acceptance.condition)
    if len(disjuncts) == 1 and not disjuncts[0].avoided:
        return lambda awaited, marks: _passed(disjuncts[0].recurring, awaited, marks)
    _, _, sources, destinations = graph.columns()
    edges = zip(sources, destinations, sets_of_edges(graph), strict=True)
    arcs = [(source, target, marks) for source, end, marks in edges for target in branching.states_at(end)]
    for part in nx.strongly_connected_components(nx.DiGraph([arc[:2] for arc in arcs])):
        if len({marks for source, target, marks in arcs if {source, target} <= part}) > 1:
            raise UnsupportedError(
                "the reference takes an alternating automaton only if it is generalised Büchi, or if the "
                "edges within each component have the same marks; choose another engine"
            )
    return lambda _, marks: (0, acceptance.condition.holds([marks]))
