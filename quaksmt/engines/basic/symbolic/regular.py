"""A more regular problem whose inclusion implies the given one.

Long strides need the cycles of the bigger automaton to have a common period. Two things that spoil it can be
taken out. A counterexample to the regular problem must then be tried on the given one.

*Idle letters.* Suppose that a letter never moves the smaller automaton, and that each state of the bigger one
has a good loop on it. Then the bigger one accepts a word if it accepts the word without that letter, and a
word that ends in it if it can read what comes before. So the letter goes, and a state of the smaller
automaton that could earn a mark by idling earns it by leaving.

*Stray edges.* Without some of its edges the bigger automaton accepts only less. Each state gets a phase from
the commonest way round through the busiest state, and the edges go that do not lead to the next phase.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from quaksmt import kernel
from quaksmt.constructions.threshold import boolean
from quaksmt.model.automaton import Automaton
from quaksmt.model.work import Work

_Edge = tuple[int, int, int, int]
"""A label, a mark, a source and a target."""
_Neighbours = Mapping[int, list[int]]

_MOST_STRAYS = 1 / 20
_LONGEST_PERIOD = 2_000
_MOST_STEPS_PER_EDGE = 8


def regularised(smaller: Automaton, bigger: Automaton) -> Work[tuple[Automaton, Automaton] | None]:
    """From a Büchi automaton and one that is cut at a threshold; None if there is nothing to take out."""
    mine, theirs = (list(zip(*side.tables.graph.columns(), strict=True)) for side in (smaller, bigger))
    yield len(mine) + len(theirs)
    idle = _idle_letters(mine, theirs, bigger.tables.graph.states) if smaller.propositions is None else set()
    if idle and (busy := _without_idling(smaller, mine, idle)) is not None:
        smaller, theirs = busy, [edge for edge in theirs if edge[0] not in idle]
    theirs = yield from _without_strays(theirs)
    return (smaller, _with_edges(bigger, theirs)) if len(theirs) < bigger.tables.graph.edges else None


def _with_edges(automaton: Automaton, edges: list[_Edge]) -> Automaton:
    graph = automaton.tables.graph
    columns = ([edge[column] for edge in edges] for column in range(4))
    return boolean(kernel.Graph(graph.states, graph.labels, *columns), automaton, automaton.value_function)


def _idle_letters(mine: list[_Edge], theirs: list[_Edge], states: int) -> set[int]:
    loops = Counter(label for label, mark, source, target in set(theirs) if mark and source == target)
    moving = {label for label, _, source, target in mine if source != target}
    return {label for label, count in loops.items() if count == states} - moving


def _without_idling(smaller: Automaton, edges: list[_Edge], idle: set[int]) -> Automaton | None:
    """None if some state accepts only by idling for ever."""
    earning = {source for label, mark, source, _ in edges if mark and label in idle}
    busy = [(x, int(mark or p in earning), p, q) for x, mark, p, q in edges if x not in idle]
    graph = kernel.useful_part(_with_edges(smaller, busy).tables.graph, [edge[1] for edge in busy], True)
    useful = list(zip(*graph.columns(), strict=True))
    return _with_edges(smaller, useful) if earning <= {source for _, _, source, _ in useful} else None


def _without_strays(edges: list[_Edge]) -> Work[list[_Edge]]:
    after, before = defaultdict(list), defaultdict(list)
    for _, _, source, target in edges:
        after[source].append(target)
        before[target].append(source)
    hub = max(list(after), key=lambda state: len(after[state]) * len(before[state]), default=0)
    forward = yield from _walks(hub, after, len(edges))
    period = max(range(1, len(forward)), key=lambda length: forward[length].get(hub, 0), default=1)
    if period < 3:
        return edges
    backward = yield from _walks(hub, before, len(edges))
    phase = {
        q: at
        for at in range(period)
        for q in forward[at]
        if period - at < len(backward) and q in backward[period - at]
    }
    phase[hub] = 0
    for state in (reached := list(phase)):
        for target in after[state]:
            if target not in phase:
                phase[target] = (phase[state] + 1) % period
                reached.append(target)
    # What the hub does not reach, or what does not lead back to it, is on none of its cycles.
    returning = {state for layer in backward for state in layer}
    kept = [
        e
        for e in edges
        if e[2] not in phase or e[3] not in returning or phase[e[3]] == (phase[e[2]] + 1) % period
    ]
    yield 2 * len(edges)
    return kept if len(edges) - len(kept) <= max(1, _MOST_STRAYS * len(edges)) else edges


def _walks(hub: int, neighbours: _Neighbours, edges: int) -> Work[list[dict[int, float]]]:
    """For each length, where a random walk from `hub` is that has not yet returned. It only guides a
    search."""
    layers, steps = [{hub: 1.0}], 0
    while layers[-1] and len(layers) < _LONGEST_PERIOD and steps < _MOST_STEPS_PER_EDGE * edges:
        layer: dict[int, float] = defaultdict(float)
        walking: Iterable[int] = (state for state in layers[-1] if state != hub or len(layers) == 1)
        before = steps
        for state in walking:
            steps += len(targets := neighbours[state])
            for target in targets:
                layer[target] += layers[-1][state] / len(targets)
        layers.append(layer)
        yield 1 + (steps - before) // 3
    return layers
