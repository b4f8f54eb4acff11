"""The words on which a mean with acceptance reaches its top value, by ever rarer detours.

A *main* run ends in the tight edges of the top value, and need not accept. Again and again a *side* run
leaves it, takes a mark, and joins it again. Taking few enough of these detours costs a LimSupAvg nothing, and
a LimInfAvg nothing if their length is bounded. Conversely, a lasso that has the top value has such runs,
since its runs form a finite graph with a tight cycle in a fair component.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from quaksmt import kernel
from quaksmt.constructions.threshold import boolean
from quaksmt.graph.levels import BestLevels
from quaksmt.model.automaton import Automaton
from quaksmt.model.value_function import LIM_SUP
from quaksmt.model.work import checkpoint


class _Runs(NamedTuple):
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

    def after(runs: _Runs, letter: int) -> Iterator[tuple[_Runs, bool]]:
        for target, is_tight, _ in edges[runs.main][letter]:
            if runs.side is None:
                yield from ((_Runs(target), False), (_Runs(target, target), False))
            elif is_tight and runs.steps != longest:
                for side, _, is_marked in edges[runs.side][letter]:
                    has_mark, steps = runs.has_mark or is_marked, runs.steps + (longest is not None)
                    if side == target:
                        yield _Runs(target, target), has_mark
                    else:
                        yield _Runs(target, side, has_mark, steps), False

    states, number = [_Runs(0)], {_Runs(0): 0}
    found = []
    for source, runs in enumerate(states):
        checkpoint()
        for letter in list(edges[runs.main]):
            for later, is_marked in after(runs, letter):
                if number.setdefault(later, len(states)) == len(states):
                    states.append(later)
                found.append((letter, int(is_marked), source, number[later]))
    columns = [[edge[column] for edge in found] for column in range(4)]
    return boolean(kernel.Graph(len(states), automaton._tables.graph.labels, *columns), automaton, LIM_SUP)
