"""Making a question smaller for as long as it stays interesting: greedily, with big cuts first."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import TypeVar

from quaksmt.campaign.crosscheck.systems.shrinking import with_smaller_system
from quaksmt.campaign.question import LoadedCase
from quaksmt.formats import loads
from quaksmt.kernel import Graph
from quaksmt.model.automaton import Automaton, OmegaAutomaton, from_tables
from quaksmt.model.errors import InputError
from quaksmt.model.lasso import Lasso
from quaksmt.model.tables import Transition
from quaksmt.problems.dumping import dumps

_Item = TypeVar("_Item")
_Sketch = tuple[Sequence[Transition], tuple[Fraction, Fraction] | None]
"""Transitions and a domain."""


def shrink(question: LoadedCase, is_interesting: Callable[[LoadedCase], bool], seconds: float) -> LoadedCase:
    """Simplify `question` as long as it stays interesting, for at most about `seconds`."""
    deadline = time.monotonic() + seconds
    while True:
        for simpler in _simpler(question._replace(expected="", case=None)):
            if time.monotonic() >= deadline:
                return question
            if is_interesting(simpler):
                question = simpler
                break
        else:
            return question


def _simpler(question: LoadedCase) -> Iterator[LoadedCase]:
    automata = question.automata
    if any(subject._mentions_system for subject in automata):
        yield from with_smaller_system(question)
    if not question.is_flat:
        return
    if any(isinstance(automaton, OmegaAutomaton) or automaton.rejects for automaton in automata):
        for side, automaton in enumerate(automata):
            for built in _with_fewer_edges(automaton):
                yield question._replace(automata=(*automata[:side], built, *automata[side + 1 :]))
        return
    for sketches in (_without_states, _without_transitions, _with_merged_states, _with_plainer_weights):
        for side, automaton in enumerate(automata):
            for built in _built(sketches(automaton), automaton):
                yield question._replace(automata=(*automata[:side], built, *automata[side + 1 :]))
    for letter in dict.fromkeys(letter for automaton in automata for letter in automaton.alphabet):
        # Where the alphabets are alike, a letter can go only from both at once.
        without = tuple(built for whole in automata for built in _built(_without(letter, whole), whole))
        if len(without) == len(automata):
            yield question._replace(automata=without)
    for argument in _simpler_arguments(question.argument):
        yield question._replace(argument=argument)


def _with_fewer_edges(old: Automaton) -> Iterator[Automaton]:
    """Yield `old` without some of its edges. Marks belong to edges, so nothing else is simplified."""
    graph = old._given.graph
    for kept in filter(None, _cuts(range(graph.edges))):
        columns = ([column[edge] for edge in kept] for column in (*graph.columns(), graph.marks()))
        label, rank, source, target, marks = columns
        fewer = Graph(
            graph.states, graph.labels, label, rank, source, target, marks, acceptance=graph.acceptance
        )
        new = from_tables(old._given._replace(graph=fewer), old.value_function, branching=old._branching)
        if (saved := loads(dumps(new)))._given.graph.edges < graph.edges:
            yield saved


def _built(sketches: Iterable[_Sketch], old: Automaton) -> Iterator[Automaton]:
    """Yield the automata that are simpler than `old`, as they read back from the file that will be saved."""
    for transitions, domain in sketches:
        with suppress(InputError):  # Such as when the initial state is gone.
            new = Automaton(transitions, old.value_function, initial=old.initial, domain=domain)
            saved = loads(dumps(new if old.propositions is None else _over_formulas(new, old)))
            if _complexity(saved) < _complexity(old):
                yield saved


def _over_formulas(named: Automaton, old: Automaton) -> Automaton:
    """`named`, whose letters spell the labels of `old`, over those labels."""
    graph = named._tables.graph.relabelled(len(old.alphabet), list(map(old.alphabet.index, named.alphabet)))
    return from_tables(named._tables._replace(graph=graph, alphabet=old._tables.alphabet), old.value_function)


def _complexity(automaton: Automaton) -> tuple[int, int, int]:
    weights = [transition.weight for transition in automaton.transitions]
    return len(weights), len(automaton.states), sum(map(_height, [*weights, *automaton.domain]))


def _height(number: Fraction) -> int:
    return abs(number.numerator) + number.denominator


def _cuts(items: Sequence[_Item]) -> Iterator[list[_Item]]:
    """Yield `items` without a half, then without a quarter, and so on down to without one item."""
    size = max(len(items) // 2, 1)
    while size:
        for start in range(0, len(items), size):
            yield [*items[:start], *items[start + size :]]
        size //= 2


def _without_states(automaton: Automaton) -> Iterator[_Sketch]:
    for others in _cuts(automaton.states[1:]):
        kept = {automaton.initial, *others}
        yield [edge for edge in automaton.transitions if {edge.source, edge.target} <= kept], automaton.domain


def _without_transitions(automaton: Automaton) -> Iterator[_Sketch]:
    return ((transitions, automaton.domain) for transitions in _cuts(automaton.transitions))


def _without(letter: str, automaton: Automaton) -> Iterator[_Sketch]:
    yield [edge for edge in automaton.transitions if edge.letter != letter], automaton.domain


def _with_merged_states(automaton: Automaton) -> Iterator[_Sketch]:
    """Drop a state, and send what led to it to another."""
    for gone in automaton.states[1:]:
        others = [edge for edge in automaton.transitions if edge.source != gone]
        for heir in (state for state in automaton.states if state != gone):
            merged = [edge._replace(target=heir) if edge.target == gone else edge for edge in others]
            yield merged, automaton.domain


def _with_plainer_weights(automaton: Automaton) -> Iterator[_Sketch]:
    transitions, domain = automaton.transitions, automaton.domain
    yield transitions, None
    for old in sorted({*domain, *(edge.weight for edge in transitions)}):
        for new in _plainer(old):
            low, high = (new if bound == old else bound for bound in domain)
            yield (
                [edge._replace(weight=new) if edge.weight == old else edge for edge in transitions],
                (low, high),
            )
    for position, edge in enumerate(transitions):
        for new in _plainer(edge.weight):
            yield [*transitions[:position], edge._replace(weight=new), *transitions[position + 1 :]], domain


def _plainer(number: Fraction) -> list[Fraction]:
    candidates = map(Fraction, dict.fromkeys([0, 1, 2, 3, int(number)]))
    return [candidate for candidate in candidates if _height(candidate) < _height(number)]


def _simpler_arguments(argument: Fraction | Lasso | None) -> Iterator[Fraction | Lasso]:
    if isinstance(argument, Fraction):
        yield from _plainer(argument)
    elif isinstance(argument, Lasso):
        yield from (Lasso(stem, argument.loop) for stem in _cuts(argument.stem))
        yield from (Lasso(argument.stem, loop) for loop in _cuts(argument.loop) if loop)
