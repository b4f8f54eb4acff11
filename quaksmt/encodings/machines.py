"""Automata as the SAT encodings see them: no weights and no labels, only guarded moves.

An edge is *good* if its weight reaches the threshold. The solver chooses the threshold, so being good is part
of a guard, and one formula serves all thresholds.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from typing import NamedTuple

from quaksmt.encodings.guards import Guards
from quaksmt.kernel import components
from quaksmt.model.automaton import Automaton
from quaksmt.model.circuits.aig import FALSE, TRUE
from quaksmt.model.value_function import Kind
from quaksmt.model.work import Work

Move = tuple[int, int]
"""A guard and a target."""
Moves = Callable[[int], Sequence[Move]]
"""The moves from each state."""

WON = -1
"""An extra state of every machine, which has a good loop on every letter."""

_Edges = tuple[tuple[int, int, int], ...]
"""The label, rank and target of each edge of a state."""

_ENTRIES_PER_STEP = 2_000
_SHAPES = 256


class GuardedAutomaton(NamedTuple):
    """State 0 is initial. The kind says which runs accept, in terms of their good moves."""

    kind: Kind
    every: Moves
    good: Moves
    component: Sequence[int]
    """The strongly connected component of each state of the automaton that the machine was made from."""


class GuardedPair(NamedTuple):
    guards: Guards
    smaller: GuardedAutomaton
    """Always of the kind LimSup."""
    bigger: GuardedAutomaton


def pair(smaller: Automaton, bigger: Automaton, thresholds: Sequence[Fraction]) -> Work[GuardedPair]:
    """Machines that accept the words that reach the threshold. The bigger floor must reach none of them."""
    guards = Guards(smaller._tables.alphabet, len(thresholds))
    yield from guards.prepare({*smaller._tables.graph.columns()[0], *bigger._tables.graph.columns()[0]})
    first = yield from _machine(smaller, guards, thresholds)
    second = yield from _machine(bigger, guards, thresholds)
    at_floor = guards.among_first[bisect_right(thresholds, smaller._tables.weights[0])]
    return GuardedPair(guards, _or_won(at_floor, buchi(first)), second)


def buchi(machine: GuardedAutomaton) -> GuardedAutomaton:
    """A machine for the same words, whose accepting runs are those with infinitely many good moves."""
    kind, every, good, component = machine
    states = len(component)

    def winning(state: int) -> list[Move]:
        return [*every(state), *((guard, WON) for guard, _ in good(state))]

    def settled(state: int) -> list[Move]:
        """Moves into and within a second copy of the states, which has only the good ones."""
        if state == WON:
            return list(good(WON))
        return [(guard, states + target) for guard, target in good(state % states)]

    match kind:
        case Kind.INF:
            return GuardedAutomaton(Kind.LIM_SUP, good, good, component)
        case Kind.SUP:
            return GuardedAutomaton(
                Kind.LIM_SUP, cache(winning), lambda q: good(q) if q == WON else (), component
            )
        case Kind.LIM_INF:
            both = cache(lambda q: [*every(q), *settled(q)] if 0 <= q < states else settled(q))
            return GuardedAutomaton(
                Kind.LIM_SUP, both, lambda q: () if 0 <= q < states else both(q), component
            )
    return machine


def flagged(machine: GuardedAutomaton) -> Moves:
    """State 2q is state q before the first good move, and 2q + 1 is state q after it."""

    @cache
    def moves(state: int) -> list[Move]:
        every, good = machine.every(state >> 1), machine.good(state >> 1)
        if state & 1:
            return [(guard, 2 * target + 1) for guard, target in every]
        always_good = set(good)
        before = [(guard, 2 * target) for guard, target in every if (guard, target) not in always_good]
        return before + [(guard, 2 * target + 1) for guard, target in good]

    return moves


def recurring(machine: GuardedAutomaton) -> GuardedAutomaton:
    """Only the moves within a component. Every run takes no others from some point on."""
    component = machine.component

    def inside(moves: Moves) -> Moves:
        return cache(lambda q: [move for move in moves(q) if component[move[1]] == component[q]])

    return machine._replace(every=inside(machine.every), good=inside(machine.good))


def _or_won(guard: int, machine: GuardedAutomaton) -> GuardedAutomaton:
    """`machine`, except that it accepts every word where `guard` holds."""
    if guard == FALSE:
        return machine
    initial = [*machine.every(0), (guard, WON)]
    return machine._replace(every=lambda state: machine.every(state) if state else initial)


def _machine(automaton: Automaton, guards: Guards, thresholds: Sequence[Fraction]) -> Work[GuardedAutomaton]:
    graph, _, weights, _ = automaton._tables
    is_good = cache(lambda rank: guards.among_first[bisect_right(thresholds, weights[rank])])

    @lru_cache(_SHAPES)
    def moves(edges: _Edges) -> tuple[list[Move], list[Move]]:
        return _every_move(edges, guards), _good_moves(edges, guards, is_good)

    every: list[list[Move]] = []
    good: list[list[Move]] = []
    entries = 0
    for state in range(graph.states):
        edges = graph.out(state)
        # Most states of a large automaton have one of a few shapes, and differ only in their targets.
        slots: dict[int, int] = {}
        all_moves, good_moves = moves(
            tuple([(x, w, slots.setdefault(q, len(slots))) for x, w, q, _ in edges])
        )
        targets = list(slots)
        every.append([(guard, targets[slot]) for guard, slot in all_moves])
        good.append([(guard, targets[slot]) for guard, slot in good_moves])
        entries += 2 + 2 * len(edges)
        if entries > _ENTRIES_PER_STEP:
            yield guards.new_work(entries)
            entries = 0
    yield guards.new_work(entries)
    for table in every, good:
        table.append([(TRUE, WON)])  # at index -1
    return GuardedAutomaton(
        automaton.value_function.kind, every.__getitem__, good.__getitem__, components(graph)
    )


def _every_move(edges: _Edges, guards: Guards) -> list[Move]:
    labels: dict[int, list[int]] = defaultdict(list)
    for label, _, target in edges:
        labels[target].append(label)
    return [(guards.reading(tuple(read)), target) for target, read in labels.items()]


def _good_moves(edges: _Edges, guards: Guards, is_good: Callable[[int], int]) -> list[Move]:
    labels: dict[tuple[int, int], list[int]] = defaultdict(list)
    for label, rank, target in edges:
        if (condition := is_good(rank)) != FALSE:
            labels[condition, target].append(label)
    return [
        (guards.aig.both(condition, guards.reading(tuple(read))), target)
        for (condition, target), read in labels.items()
    ]
