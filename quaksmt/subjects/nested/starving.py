"""A word on which a call never returns is rejected. So it counts for no top value, and users should know."""

from collections.abc import Iterator

from quaksmt import kernel
from quaksmt.model.lasso import Lasso
from quaksmt.model.nested import NestedAutomaton
from quaksmt.model.reachability import reachable_graph
from quaksmt.subjects.nested import tuning
from quaksmt.subjects.nested.calls import best_calls

_Node = tuple[int, int, frozenset[int]]
"""The parent's state; and a child with the states of its runs, or 0 before a call is picked."""


def starving_word(automaton: NestedAutomaton) -> Lasso | None:
    """One that the parent accepts, and on which a call goes on for ever. Only short ones are looked for."""
    parts, letters = automaton._parts, automaton.alphabet
    nodes_left = iter(range(tuning.STARVING_MOVES // max(len(letters), 1)))

    def edges_from(node: _Node) -> Iterator[tuple[int, int, _Node, int]]:
        if next(nodes_left, None) is None:
            return
        state, child, runs = node
        for label, letter in enumerate(letters):
            for called, target in parts[0].moves(state, letter):
                if not child:
                    yield label, 0, (target, 0, runs), 0
                watched, starts = (child, runs) if child else (int(called), frozenset([0]))
                if watched:
                    later = frozenset(to for at in starts for _, to in parts[watched].moves(at, letter))
                    if later and not any(map(parts[watched].is_final.__getitem__, later)):
                        yield label, 0, (target, watched, later), child and parts[0].is_final[state]

    graph, _ = reachable_graph((0, 0, frozenset[int]()), edges_from, len(letters), is_buchi=True)
    if (run := kernel.accepting_run(graph)) is None:
        return None
    word = Lasso(*(map(letters.__getitem__, labels) for labels in run)).shortest()
    return word if best_calls(automaton, word)[0] == float("-inf") else None
