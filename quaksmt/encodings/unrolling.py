"""Runs along a word whose letters the solver chooses.

Both directions give each (position, state) a literal, and both claim only half of what it means. Going
forward, the literal must be true if some run gets there: Horn clauses, fit for "no run does this". Going
backward, it may be true only if some run goes on from there: fit for "some run does this". A state with one
unconditional move shares its neighbour's literal, so a chain of states costs no clause.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence

from quaksmt.encodings.cnf import ClauseSet, LiteralPair, batches
from quaksmt.encodings.guards import Position
from quaksmt.encodings.machines import Moves
from quaksmt.model.work import Work

Layer = Mapping[int, int]
"""The literal of each state at one position. A state that is missing counts as false."""


def reachable(
    formula: ClauseSet, moves: Moves, initial: Iterable[int], length: int, loop_starts: Collection[int]
) -> Work[list[set[int]]]:
    """The states that words reach at positions 0 to `length`, if the end leads back to `loop_starts`."""
    layers: list[set[int]] = [set() for _ in range(length + 1)]
    entering, returning = set(initial), set[int]()
    while entering or returning:
        frontier, entering = entering, set()
        for position, layer in enumerate(layers[:-1]):
            frontier = (frontier | returning if position in loop_starts else frontier) - layer
            layer |= frontier
            frontier = yield from _successors(formula, moves, frontier)
        returning = frontier - layers[-1]
        layers[-1] |= returning
        yield length
    return layers


def _successors(formula: ClauseSet, moves: Moves, states: set[int]) -> Work[set[int]]:
    successors: set[int] = set()
    for batch in batches(states):
        targets = [target for state in batch for _, target in moves(state)]
        successors.update(targets)
        yield formula.new_work(len(targets))  # `moves` may have made them just now, and keeps them
    return successors


def forward(moves: Moves, layer: Layer, position: Position) -> Work[dict[int, list[LiteralPair]]]:
    """For each state after `position`, the ways to get there from `layer`."""
    ways: dict[int, list[LiteralPair]] = defaultdict(list)
    for batch in batches(layer.items()):
        followed = 0
        for state, literal in batch:
            for guard, target in moves(state):
                ways[target].append((literal, position[guard]))
                followed += 1
        yield followed // 2
    return ways


def reached(formula: ClauseSet, ways: Mapping[int, list[LiteralPair]]) -> Work[Layer]:
    """A layer in which a state is true if one of the ways to it is."""
    layer = {}
    for batch in batches(ways.items()):
        for state, terms in batch:
            layer[state] = formula.implied_by(terms)
        yield formula.new_work(len(batch))
    return layer


def backward(
    formula: ClauseSet, states: Iterable[int], position: Position, options: Sequence[tuple[Moves, Layer]]
) -> Work[Layer]:
    """A layer before `position`, in which a state is true only if one of the moves leads into its layer."""
    layer = {}
    for batch in batches(states):
        for state in batch:
            layer[state] = formula.implying(
                (later[target], position[guard])
                for moves, later in options
                for guard, target in moves(state)
                if target in later
            )
        yield formula.new_work(2 * len(batch))
    return layer
