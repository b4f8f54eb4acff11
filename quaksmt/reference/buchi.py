"""Inclusion for the basic value functions: one Büchi inclusion for each weight, by Ramsey's argument.

If one Büchi language is not within another, a lasso u v^ω shows it. Whether the bigger automaton accepts that
lasso depends only on the states that u reaches, and on the *profile* of v: which state v can take to which,
and whether through an accepting edge. There are finitely many of each, and fewer states or a poorer profile
never make acceptance easier, so it is enough to try the minimal ones (Abdulla et al., CAV 2010).
"""

from collections import deque
from collections.abc import Callable, Collection, Iterable, Iterator
from fractions import Fraction
from functools import cache
from typing import NamedTuple, TypeVar

import networkx as nx

from quaksmt.model.lasso import Lasso
from quaksmt.model.value_function import INF, LIM_SUP, SUP
from quaksmt.reference.deadline import check_time
from quaksmt.reference.machine import ListedAutomaton, Move, State, edges
from quaksmt.reference.runs import components

Word = tuple[str, ...]
Profile = frozenset[tuple[int, int, bool]]
"""(p, q, False) if the word can take p to q, and (p, q, True) as well if it can through an accepting edge."""

_Fact = TypeVar("_Fact")
_NO, _YES = Fraction(0), Fraction(1)
_FACTS_PER_CHECK = 200


class _Buchi(NamedTuple):
    """State 0 is initial. `steps[p][letter]` lists pairs (q, is the edge accepting?)."""

    steps: list[dict[str, list[tuple[int, bool]]]]

    def after(self, state: int, letter: str) -> list[tuple[int, bool]]:
        return self.steps[state].get(letter, [])


def counterexample(smaller: ListedAutomaton, bigger: ListedAutomaton) -> Lasso | None:
    """Find a word on which `smaller` is above `bigger`. The value of a word is one of the weights, so only
    those are tried as thresholds."""
    for threshold in sorted({edge.weight for edge in edges(smaller)}):
        if word := _outside(_trimmed(_reaching(threshold, smaller)), _trimmed(_reaching(threshold, bigger))):
            return word.shortest()
    return None


def word_reaching(threshold: Fraction, machine: ListedAutomaton) -> Lasso | None:
    word = _outside(_trimmed(_reaching(threshold, machine)), _Buchi([{}]))
    return word and word.shortest()


def words_reaching(threshold: Fraction, machine: ListedAutomaton) -> ListedAutomaton:
    """The machine with final states that accepts just the words whose value is at least `threshold`."""
    marked = _reaching(threshold, machine)

    def moves(state: tuple[State, bool], letter: str) -> list[Move]:
        return [(_NO, (target, bool(weight))) for weight, target in marked.moves(state[0], letter)]

    return ListedAutomaton(LIM_SUP, machine.letters, (marked.initial, False), moves, lambda state: state[1])


def _reaching(threshold: Fraction, machine: ListedAutomaton) -> ListedAutomaton:
    """The Büchi automaton for the words that reach `threshold`. Weight 1 marks its accepting edges."""
    function, is_final = machine.value_function, machine.is_final

    def moves(state: tuple[State, bool], letter: str) -> list[Move]:
        source, settled = state
        if function == SUP and settled and is_final:
            return [(_YES, (target, True)) for _, target in machine.moves(source, letter)]
        if function == SUP and settled:  # A good edge has been taken, and the rest does not matter.
            return [(_YES, state)]
        found: list[Move] = []
        for weight, target in machine.moves(source, letter):
            good = weight >= threshold
            if function == LIM_SUP:
                found.append((_YES if good else _NO, (target, False)))
            elif function == SUP:
                found.append((_NO, (target if is_final else None, True) if good else (target, False)))
            else:  # A settled run takes only good edges. Inf starts so, and LimInf chooses when.
                if good:
                    found.append((_YES, (target, True)))
                if not settled:
                    found.append((_NO, (target, False)))
        return found

    def in_turn(state: tuple[tuple[State, bool], bool], letter: str) -> list[Move]:
        """First a final state, and then an edge of weight 1."""
        assert is_final is not None
        source, has_been_final = state[0], state[1] or is_final(state[0][0])
        return [
            (_YES, (target, False)) if has_been_final and weight else (_NO, (target, has_been_final))
            for weight, target in moves(source, letter)
        ]

    start = machine.initial, function == INF
    if is_final:
        return ListedAutomaton(LIM_SUP, machine.letters, (start, False), in_turn)
    return ListedAutomaton(LIM_SUP, machine.letters, start, moves)


def _accepting_from(arcs: Collection[tuple[State, State, bool]]) -> set[State]:
    """The states that can reach a cycle through an accepting arc."""
    backwards: nx.DiGraph[State] = nx.DiGraph()
    backwards.add_edges_from({(target, source) for source, target, _ in arcs})
    component = components(backwards)
    anchors = {p for p, q, accepting in arcs if accepting and component[p] == component[q]}
    return {state for layer in nx.bfs_layers(backwards, list(anchors)) for state in layer}


def _trimmed(machine: ListedAutomaton) -> _Buchi:
    every = list(edges(machine))
    useful = _accepting_from([(edge.source, edge.target, bool(edge.weight)) for edge in every])
    kept = [edge for edge in every if edge.target in useful]
    states = dict.fromkeys([machine.initial, *(edge.target for edge in kept)])
    number = {state: index for index, state in enumerate(states)}
    buchi = _Buchi([{} for _ in states])
    for source, letter, weight, target in kept:
        buchi.steps[number[source]].setdefault(letter, []).append((number[target], bool(weight)))
    return buchi


def _outside(smaller: _Buchi, bigger: _Buchi) -> Lasso | None:
    """A word that only `smaller` accepts. Its loop may as well begin with an accepting edge."""

    def advance(states: frozenset[int], letter: str) -> frozenset[int]:
        return frozenset(target for state in states for target, _ in bigger.after(state, letter))

    @cache
    def extend(profile: Profile, letter: str) -> Profile:
        for _ in range(0, len(profile), _FACTS_PER_CHECK):
            check_time()
        return frozenset(
            (first, last, flag)
            for first, middle, seen in profile
            for last, accepting in bigger.after(middle, letter)
            for flag in (False, seen or accepting)
        )

    accepting_loop = cache(_accepting_from)
    stems: dict[int, list[tuple[frozenset[int], Word]]] = {}
    for state, reached, stem in _minimal(smaller, [(0, frozenset([0]), ())], advance):
        stems.setdefault(state, []).append((reached, stem))
    empty_word = frozenset((state, state, False) for state in range(len(bigger.steps)))
    for anchor, steps in enumerate(smaller.steps):
        beginnings = [
            (target, extend(empty_word, letter), (letter,))
            for letter in steps
            for target, accepting in steps[letter]
            if accepting
        ]
        for state, profile, loop in _minimal(smaller, beginnings, extend):
            for reached, stem in stems[anchor] if state == anchor else ():
                if reached.isdisjoint(accepting_loop(profile)):
                    return Lasso(stem, loop)
    return None


def _minimal(
    smaller: _Buchi,
    beginnings: Iterable[tuple[int, frozenset[_Fact], Word]],
    extend: Callable[[frozenset[_Fact], str], frozenset[_Fact]],
) -> Iterator[tuple[int, frozenset[_Fact], Word]]:
    """Follow the paths of `smaller`, with what their words do in the bigger automaton.

    A path is skipped if an earlier one ends in the same state and lets the bigger automaton do no more.
    """
    known: list[list[frozenset[_Fact]]] = [[] for _ in smaller.steps]
    waiting = deque(beginnings)
    while waiting:
        check_time()
        state, facts, word = waiting.popleft()
        if any(map(facts.issuperset, known[state])):
            continue
        known[state] = [other for other in known[state] if not facts <= other] + [facts]
        yield state, facts, word
        for letter, steps in smaller.steps[state].items():
            longer = extend(facts, letter)
            waiting.extend((target, longer, (*word, letter)) for target, _ in steps)
