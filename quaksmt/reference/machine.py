"""Automata as the textbook has them: over listed letters, with a transition function."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import product
from operator import itemgetter
from typing import Any, NamedTuple

from quaksmt.model.acceptance import Acceptance, Marks, sets_of_edges
from quaksmt.model.alphabet import mixed_alphabets
from quaksmt.model.automaton import Automaton, OmegaAutomaton
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.valuations import spell_name
from quaksmt.model.value_function import ValueFunction
from quaksmt.reference.conditions import guessing, with_breakpoints
from quaksmt.reference.deadline import check_time

State = Any
Move = tuple[Fraction, State]
"""A weight and a target."""

MAX_PROPOSITIONS = 12

_SINK = -1


class ListedAutomaton(NamedTuple):
    value_function: ValueFunction
    letters: Sequence[str]
    initial: State
    moves: Callable[[State, str], Sequence[Move]]
    is_final: Callable[[State], bool] | None = None
    """If given, only runs count that visit final states for ever, and moves may be missing."""


class ListedEdge(NamedTuple):
    source: State
    letter: str
    weight: Fraction
    target: State


def edges(machine: ListedAutomaton) -> Iterator[ListedEdge]:
    """The edges that can be reached, nearest first."""
    states, seen = [machine.initial], {machine.initial}
    for source in states:
        for letter in machine.letters:
            check_time()
            for weight, target in machine.moves(source, letter):
                yield ListedEdge(source, letter, weight, target)
                if target not in seen:
                    seen.add(target)
                    states.append(target)


def is_deterministic(machine: ListedAutomaton) -> bool:
    return all(len(machine.moves(edge.source, edge.letter)) <= 1 for edge in edges(machine))


def heaviest(moves: Iterable[Move]) -> list[Move]:
    """Keep the heaviest move to each target. Every value function is monotone, so a lighter one never
    helps."""
    best: dict[State, Fraction] = {}
    for weight, target in moves:
        best[target] = max(weight, best.get(target, weight))
    return [(weight, target) for target, weight in best.items()]


def machine_of(automaton: Automaton, letters: Sequence[str]) -> ListedAutomaton:
    """`automaton` with its sink spelled out, or with final states."""
    if isinstance(automaton, OmegaAutomaton) or automaton.rejects:
        return _with_condition(automaton, letters)
    number = {state: index for index, state in enumerate(automaton.states)}
    listed: dict[tuple[int, str], list[Move]] = {}
    for label, weight, source, target in automaton.transitions:
        listed.setdefault((number[source], label), []).append((weight, number[target]))

    @cache
    def labels(letter: str) -> list[str]:
        if automaton.propositions is None:
            return [letter]
        return [automaton.alphabet[label] for label in automaton._tables.alphabet.admitting(letter)]

    @cache
    def moves(state: int, letter: str) -> list[Move]:
        found = heaviest(move for label in labels(letter) for move in listed.get((state, label), ()))
        return found or [(automaton.domain[0], _SINK)]

    return ListedAutomaton(automaton.value_function, letters, number[automaton.initial], moves)


def _with_condition(automaton: Automaton, letters: Sequence[str]) -> ListedAutomaton:
    graph, alphabet = automaton._given.graph, automaton._given.alphabet
    listed = list(zip(*graph.columns(), sets_of_edges(graph), strict=True))

    @cache
    def steps(state: int, letter: str) -> list[tuple[int, Marks, int]]:
        labels = alphabet.admitting(letter)
        return [(rank, marks, to) for label, rank, at, to, marks in listed if at == state and label in labels]

    if automaton._branching:
        initial, accepting = with_breakpoints(graph, automaton._branching, steps)
    else:
        initial, accepting = guessing(Acceptance.of(graph).condition, steps)

    @cache
    def boolean(state: State, letter: str) -> list[Move]:
        found = [] if state == _SINK else accepting(state, letter)
        return heaviest((Fraction(is_marked), to) for _, is_marked, to in found) or [(Fraction(0), _SINK)]

    @cache
    def weighted(state: tuple[State, bool], letter: str) -> list[Move]:
        found, weights = accepting(state[0], letter), automaton._tables.weights
        return heaviest((weights[rank], (to, is_marked)) for rank, is_marked, to in found)

    if not automaton.rejects:
        return ListedAutomaton(automaton.value_function, letters, initial, boolean)
    return ListedAutomaton(automaton.value_function, letters, (initial, False), weighted, itemgetter(1))


def letters_of(*automata: Automaton) -> list[str]:
    """The union of the alphabets; over propositions, every valuation."""
    if len({automaton.propositions is None for automaton in automata}) > 1:
        raise mixed_alphabets()
    if automata[0].propositions is None:
        return list(dict.fromkeys(letter for automaton in automata for letter in automaton.alphabet))
    names = dict.fromkeys(spell_name(name) for automaton in automata for name in automaton.propositions or ())
    if len(names) > MAX_PROPOSITIONS:
        raise UnsupportedError(
            f"the reference lists every valuation, so it takes {MAX_PROPOSITIONS} propositions "
            f"and not {len(names)}; choose another engine"
        )
    return ["&".join(literals) or "t" for literals in product(*((f"!{name}", name) for name in names))]
