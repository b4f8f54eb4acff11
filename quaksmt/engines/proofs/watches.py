"""A table of watches, for the inclusion of Büchi automata. `kernel/inclusion/watches.hpp` finds it."""

from collections.abc import Sequence
from itertools import chain, compress
from typing import Any

from quaksmt import kernel
from quaksmt.checker.evidence import Part
from quaksmt.checker.letters import Letters, Names
from quaksmt.engines.proofs.listing import NumberedView, members, table_part
from quaksmt.engines.scheduling import follow
from quaksmt.model.work import Work, checkpoint


def by_watches(smaller: NumberedView, bigger: NumberedView, watching: kernel.Watching) -> Work[Part | None]:
    letters = bigger.letters
    if isinstance(letters, Names):
        labels, propositions, nodes = len(letters.bit), 0, None
    else:
        labels, propositions, nodes = len(letters.nodes), len(letters.level), list(chain(*letters.nodes[2:]))
    graphs = (_graph(side, labels) for side in (smaller, bigger))
    search = kernel.WatchSearch(next(graphs), next(graphs), propositions, nodes, watching)
    if not (yield from follow(search.start(), "certificate", "rows")).holds:
        return None
    rows, sets, spelt = search.table()
    whole = _with_useless_states(smaller, rows, empty_set=len(sets))
    names = [_spelt(letters, letter) for letter in spelt]
    return table_part("watches", smaller, bigger, names, [*map(list, sets), []], whole)


def _graph(listing: NumberedView, labels: int) -> kernel.Graph:
    """The kernel's graph, without the edges to no accepted word: those to the sink have nearly every
    letter."""
    is_named, edges = isinstance(listing.letters, Names), list[tuple[int, int, int, int]]()
    for source, (guard, _, is_marked, target) in listing.flat:
        checkpoint()
        if listing.is_useful[target]:
            edges += (
                (label, is_marked, source, target) for label in (members(guard) if is_named else [guard])
            )
    return kernel.Graph(len(listing.states), labels, *([edge[at] for edge in edges] for at in range(4)))


def _with_useless_states(smaller: NumberedView, rows: list[Any], empty_set: int) -> list[list[object]]:
    """A state of the smaller automaton that accepts nothing needs no run of the bigger one. The first rank
    falls from each component to the next."""
    height, row_of, whole = 1 + max(notes[0] for _, _, notes, _ in rows), dict[int, int](), []
    for state, reached, (first, *notes), steps in rows:
        checkpoint()
        exits: list[int] = []
        for target in {edge.target for edge in smaller.edges[state] if not smaller.is_useful[edge.target]}:
            if row_of.setdefault(target, len(rows)) == len(rows):
                rows.append((target, empty_set, [0], ()))
            exits += -1, row_of[target]
        whole.append([state, reached, [smaller.component[state] * height + first, *notes], [*steps, *exits]])
    return whole


def _spelt(letters: Letters, letter: Sequence[int]) -> object:
    if isinstance(letters, Names):
        return list(letters.bit)[letter[0]]
    return list(compress(letters.level, letter))
