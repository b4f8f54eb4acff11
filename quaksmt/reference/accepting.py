"""The supremum of the accepting runs of a machine with final states."""

from fractions import Fraction
from math import inf

import networkx as nx

from quaksmt.model.numbers import Value
from quaksmt.model.value_function import LIM_SUP
from quaksmt.reference import buchi
from quaksmt.reference.machine import ListedAutomaton, Move, State, edges
from quaksmt.reference.runs import top


def supremum(machine: ListedAutomaton) -> Value:
    """The supremum of the values of the accepting runs; -inf if no run accepts."""
    is_final, function = machine.is_final, machine.value_function
    if is_final is None:
        return top(machine)
    every = list(edges(machine))
    if function.is_basic:
        weights = sorted({edge.weight for edge in every}, reverse=True)
        return next((weight for weight in weights if buchi.word_reaching(weight, machine)), -inf)
    graph = nx.DiGraph([(edge.source, edge.target) for edge in every])
    fair = [
        part
        for part in nx.strongly_connected_components(graph)
        if any(map(is_final, part)) and graph.subgraph(part).number_of_edges()
    ]
    if not fair:
        return -inf
    if function.is_average:
        # A run can follow any cycle of a fair component, and leave it for a final state ever more rarely.
        return max(top(_within(part, machine)._replace(initial=next(iter(part)))) for part in fair)
    # A run can put off its first final state until a discounted sum hardly notices.
    useful = {state for part in fair for state in part | nx.ancestors(graph, next(iter(part)))}
    return top(_within(useful, machine))


def language(machine: ListedAutomaton) -> ListedAutomaton:
    """The machine that gives 0 to the words that `machine` does not reject."""
    moves = machine.moves
    return machine._replace(
        value_function=LIM_SUP,
        moves=lambda state, letter: [(Fraction(0), to) for _, to in moves(state, letter)],
    )


def indicator(machine: ListedAutomaton) -> ListedAutomaton:
    """The machine without final states that gives 1 to the words that `machine` accepts, and 0 to others."""
    is_final = machine.is_final or (lambda _: True)

    def moves(state: tuple[State, ...], letter: str) -> list[Move]:
        found = (move for source in state for move in machine.moves(source, letter))
        return [(Fraction(is_final(target)), (target,)) for _, target in found] or [(Fraction(0), ())]

    return ListedAutomaton(LIM_SUP, machine.letters, (machine.initial,), moves)


def _within(states: set[State], machine: ListedAutomaton) -> ListedAutomaton:
    moves = machine.moves
    return machine._replace(
        moves=lambda state, letter: [move for move in moves(state, letter) if move[1] in states]
    )
