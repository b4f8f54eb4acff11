"""Loops for Sup and LimInf: a nested fixpoint over segments.

A *segment* is a word on which the smaller automaton takes a good move and, under LimInf, every run of the
bigger one takes a bad move (the breakpoints of Miyano and Hayashi); under Sup, none takes a good one. The
counterexamples are the stems followed by segments for ever. Each round keeps the minimal elements that a
segment leads to from those of the round before. What they subsume can only shrink, so either nothing is left,
or a round changes nothing. Then each element is the end of a segment from another, and these form a cycle.
"""

from collections.abc import Iterable
from functools import cache

from quaksmt.encodings.machines import WON, GuardedPair, Move, Moves, flagged, recurring
from quaksmt.engines.basic.symbolic.antichain import Antichain, Attempt, Element
from quaksmt.engines.basic.symbolic.stems import following
from quaksmt.model.lasso import Lasso
from quaksmt.model.value_function import Kind
from quaksmt.model.work import Work

Place = tuple[int, frozenset[int]]
"""A state of the smaller automaton and a set of states of the bigger."""


def lasso_of_segments(machines: GuardedPair, attempt: Attempt, stems: list[Element]) -> Work[Lasso | None]:
    """A counterexample, if one of `stems` can be continued to one."""
    states, facts = flagged(recurring(machines.smaller)), _with_debts(machines)
    parts = (0, 1) if machines.bigger.kind is Kind.LIM_INF else (0,)
    places = [(stem.state, stem.facts) for stem in stems]
    while places:
        with Antichain(attempt, states, facts) as segments:
            yield from segments.start(
                Element(2 * state, frozenset(2 * q + part for q in reached for part in parts))
                for state, reached in places
            )
            while (yield from segments.advance()) is not None:
                pass
            ends = {_place(end): end for end in segments if _ends_a_segment(end)}
        if ends.keys() == set(places):
            return _cycle(ends, stems)
        places = list(ends)
    return None


def _with_debts(machines: GuardedPair) -> Moves:
    """Fact 2q: a run is in state q. Fact 2q + 1: such a run has had only good moves in this segment."""
    every, good = following(machines), recurring(machines.bigger).good

    @cache
    def moves(fact: int) -> list[Move]:
        if fact == WON:
            return list(every(WON))
        owing = fact & 1
        return [
            (guard, q if q == WON else 2 * q + owing) for guard, q in (good if owing else every)(fact >> 1)
        ]

    return moves


def _ends_a_segment(element: Element) -> bool:
    return element.state & 1 == 1 and not any(fact & 1 for fact in element.facts)


def _place(element: Element) -> Place:
    return element.state >> 1, frozenset(fact >> 1 for fact in element.facts)


def _cycle(ends: dict[Place, Element], stems: Iterable[Element]) -> Lasso:
    """Walk back from segment to segment until a place repeats."""
    place, words = next(iter(ends)), {}
    while place not in words:
        start, words[place] = ends[place].history()
        place = _place(start)
    walked = list(words)
    loop = [letter for end in reversed(walked[walked.index(place) :]) for letter in words[end]]
    state, reached = place
    stem = next(stem for stem in stems if stem.state == state and stem.facts <= reached)
    return Lasso(stem.history()[1], loop)
