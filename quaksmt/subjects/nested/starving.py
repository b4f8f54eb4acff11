"""A word on which a call never returns is rejected. So it counts for no top value, and users should know."""

from quaksmt import kernel
from quaksmt.model.lasso import Lasso
from quaksmt.model.nested import NestedAutomaton
from quaksmt.model.work import checkpoint
from quaksmt.subjects.nested.calls import best_calls

_MOST_MOVES = 20_000

_Node = tuple[int, int, frozenset[int]]
"""The parent's state; and a child with the states of its runs, or 0 before a call is picked."""


def starving_word(automaton: NestedAutomaton) -> Lasso | None:
    """One that the parent accepts, and on which a call goes on for ever. Only short ones are looked for."""
    parts, letters = automaton._parts, automaton.alphabet
    nodes: list[_Node] = [(0, 0, frozenset())]
    number, edges, tried = {nodes[0]: 0}, [], 0
    for source, (state, child, runs) in enumerate(nodes):
        checkpoint()
        if (tried := tried + len(letters)) > _MOST_MOVES:
            break
        for label, letter in enumerate(letters):
            for called, target in parts[0].moves(state, letter):
                watched, starts = (child, runs) if child else (int(called), frozenset([0]))
                followers = [] if child else [(target, 0, runs)]
                if watched:
                    later = frozenset(to for at in starts for _, to in parts[watched].moves(at, letter))
                    is_open = later and not any(map(parts[watched].is_final.__getitem__, later))
                    followers += [(target, watched, later)] if is_open else []
                for node in followers:
                    if number.setdefault(node, len(nodes)) == len(nodes):
                        nodes.append(node)
                    edges.append((label, 0, source, number[node], int(child and parts[0].is_final[state])))
    columns = [[edge[column] for edge in edges] for column in range(5)]
    if (run := kernel.accepting_run(kernel.Graph(len(nodes), len(letters), *columns))) is None:
        return None
    word = Lasso(*(map(letters.__getitem__, labels) for labels in run)).shortest()
    return word if best_calls(automaton, word)[0] == float("-inf") else None
