"""The words on which a mean with acceptance reaches its top value, by ever rarer detours.

A *main* run ends in the tight edges of the top value, and need not accept. Again and again a *side* run
leaves it, takes a mark, and joins it again. Taking few enough of these detours costs a LimSupAvg nothing, and
a LimInfAvg nothing if their length is bounded. Conversely, a lasso that has the top value has such runs,
since its runs form a finite graph with a tight cycle in a fair component.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from quaksmt.constructions.threshold import boolean
from quaksmt.graph.levels import BestLevels
from quaksmt.model.automaton import Automaton
from quaksmt.model.reachability import reachable_graph
from quaksmt.model.value_function import LIM_SUP


class _MainAndSide(NamedTuple):
    main: int
    side: int | None = None
    """None until the main run has begun to keep to tight edges."""
    has_mark: bool = False
    steps: int = 0


def with_detours(automaton: Automaton, best: BestLevels, longest: int | None) -> Automaton:
    """A Büchi automaton for the words whose detours need at most `longest` steps. Labels must be disjoint."""
    edges: dict[int, dict[int, list[tuple[int, bool, bool]]]] = defaultdict(lambda: defaultdict(list))
    for label, rank, source, target, mark in zip(*best.graded.columns(), best.graded.marks(), strict=True):
        if best.level[target] >= 0:
            edges[source][label].append((target, rank >= best.level[0], bool(mark)))

    def after(runs: _MainAndSide, letter: int) -> Iterator[tuple[_MainAndSide, bool]]:
        for target, is_tight, _ in edges[runs.main][letter]:
            if runs.side is None:
                yield from ((_MainAndSide(target), False), (_MainAndSide(target, target), False))
            elif is_tight and runs.steps != longest:
                for side, _, is_marked in edges[runs.side][letter]:
                    has_mark, steps = runs.has_mark or is_marked, runs.steps + (longest is not None)
                    if side == target:
                        yield _MainAndSide(target, target), has_mark
                    else:
                        yield _MainAndSide(target, side, has_mark, steps), False

    def edges_from(runs: _MainAndSide) -> Iterator[tuple[int, int, _MainAndSide, int]]:
        for letter in list(edges[runs.main]):
            yield from ((letter, is_marked, later, 0) for later, is_marked in after(runs, letter))

    graph, _ = reachable_graph(_MainAndSide(0), edges_from, automaton._tables.graph.labels)
    return boolean(graph, automaton, LIM_SUP)
