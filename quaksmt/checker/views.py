"""Automata as the checker sees them, and the few that it derives. Edges are made only when asked for."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, reduce
from typing import Any, NamedTuple

from quaksmt.checker.letters import Letters
from quaksmt.checker.rejection import Value

State = Any
"""A name, None for the sink, or a tuple that starts with a state."""

ZERO, ONE = Fraction(0), Fraction(1)
WON = ("won",)


class Edge(NamedTuple):
    guard: int
    weight: Fraction
    is_marked: bool
    target: State


class View(NamedTuple):
    """A run accepts if it takes marked edges for ever. Unless it `rejects`, all are marked and none is
    missing."""

    letters: Letters
    kind: str
    discount: Fraction
    weights: Sequence[Fraction]
    """In increasing order. Every edge has one of them."""
    rejects: bool
    initial: State
    edges: Callable[[State], Sequence[Edge]]

    def with_edges(self, edges: Callable[[State], Iterable[Edge]], **changes: Any) -> "View":
        """Edges that differ only in their guard become one, and those without a letter go."""

        def merged(state: State) -> list[Edge]:
            guards: dict[tuple[Fraction, bool, State], int] = {}
            for edge in edges(state):
                guards[edge[1:]] = self.letters.either(guards.get(edge[1:], 0), edge.guard)
            return [Edge(guard, *rest) for rest, guard in guards.items() if guard]

        return self._replace(edges=cache(merged), **changes)


def view_of(automaton: Any, letters: Letters, *, is_rejecting: bool) -> View:
    """From the public attributes. Without final states, a missing letter leads to the sink."""
    guard = cache(lambda label: letters.label(label, automaton.propositions))
    listed: dict[State, list[Edge]] = {}
    for label, weight, source, target in automaton.transitions:
        is_marked = not is_rejecting or source in automaton.final
        listed.setdefault(str(source), []).append(Edge(guard(label), weight, is_marked, str(target)))
    floor, (kind, _, discount) = automaton.domain[0], str(automaton.value_function).partition(":")

    def edges(state: State) -> list[Edge]:
        own = listed.get(state, [])
        missing = 0 if is_rejecting else reduce(letters.without, (edge.guard for edge in own), letters.all)
        return [*own, Edge(missing, floor, True, None)]

    weights = sorted({floor, *(edge.weight for own in listed.values() for edge in own)})
    bare = View(letters, kind, Fraction(discount or 1), weights, is_rejecting, str(automaton.initial), edges)
    return bare.with_edges(edges)


def constant(like: View, value: Value) -> View:
    """`value` on every word. For -inf it rejects them all."""
    if not isinstance(value, Fraction):
        return like.with_edges(lambda _: [], weights=[ZERO], rejects=True, initial="constant")
    weight = value * (1 - like.discount) if like.kind == "DSum" else value
    edge = Edge(like.letters.all, weight, True, "constant")
    return like.with_edges(lambda _: [edge], weights=[weight], rejects=False, initial="constant")


def level(view: View, value: Fraction) -> View:
    """`value` on the words that `view` accepts."""
    flat = constant(view, value)
    if not view.rejects:
        return flat
    return view.with_edges(
        lambda q: (e._replace(weight=flat.weights[0]) for e in view.edges(q)), weights=flat.weights
    )


def on_words(view: View, stem: Sequence[int], loop: Sequence[int]) -> View:
    """The runs on the words whose letters lie in these guards, one after the other."""
    guards = [*stem, *loop]

    def edges(state: State) -> Iterable[Edge]:
        source, at = state
        following = at + 1 if at + 1 < len(guards) else len(stem)
        for guard, weight, is_marked, target in view.edges(source):
            yield Edge(view.letters.both(guard, guards[at]), weight, is_marked, (target, following))

    return view.with_edges(edges, rejects=True, initial=(view.initial, 0))


def reaching(view: View, threshold: Fraction) -> View:
    """A Büchi automaton for the words that reach `threshold` under a basic value function.

    The second part of a state says: under Sup, that a good edge has been taken; under LimInf, that only good
    ones will be; under LimSup, that one has been since the last mark. Under Inf it is always true.
    """

    def edges(state: State) -> Iterable[Edge]:
        if state == WON:
            yield Edge(view.letters.all, ZERO, view.kind == "Sup" and not view.rejects, WON)
            return
        source, flag = state
        for guard, weight, is_marked, target in view.edges(source):
            is_good = weight >= threshold
            if view.kind == "Sup":
                after = WON if is_good and not view.rejects else (target, int(flag or is_good))
                yield Edge(guard, ZERO, bool(flag and is_marked), after)
            elif view.kind == "LimSup":
                is_due = bool(flag or is_good)
                yield Edge(guard, ZERO, is_due and is_marked, (target, int(is_due and not is_marked)))
            else:
                yield from [Edge(guard, ZERO, bool(flag and is_marked), (target, 1))] * is_good
                yield from [Edge(guard, ZERO, False, (target, 0))] * (not flag)

    return view.with_edges(
        edges, kind="LimSup", weights=[ZERO], rejects=True, initial=(view.initial, int(view.kind == "Inf"))
    )


def as_limit(view: View) -> View:
    """The same values, which no finite prefix of a run changes. Under Sup an edge weighs the most so far."""
    if view.kind != "Sup":
        return view
    place = {weight: index for index, weight in enumerate(view.weights)}

    def edges(state: State) -> Iterable[Edge]:
        for edge in view.edges(state[0]):
            most = max(state[1], place[edge.weight])
            yield edge._replace(weight=view.weights[most], target=(edge.target, most))

    return view.with_edges(edges, kind="LimSup", initial=(view.initial, 0))


def starting_in(view: View, states: Sequence[State]) -> View:
    """The runs from any of `states`, after one more step."""
    first = [Edge(view.letters.all, view.weights[0], True, state) for state in states]
    return view.with_edges(
        lambda state: first if state == ("start",) else view.edges(state), initial=("start",)
    )


def weighed_by_target(
    view: View, weight_of: Mapping[State, Fraction], otherwise: Fraction, kind: str
) -> View:
    return view.with_edges(
        lambda state: (
            edge._replace(weight=weight_of.get(edge.target, otherwise)) for edge in view.edges(state)
        ),
        weights=sorted({otherwise, *weight_of.values()}),
        kind=kind,
    )


def reachable(view: View) -> Iterator[State]:
    states, seen = [view.initial], {view.initial}
    for state in states:
        yield state
        states += (fresh := {edge.target for edge in view.edges(state)} - seen)
        seen |= fresh


def state_named(name: Any) -> State:
    """JSON has lists where states have tuples."""
    return tuple(map(state_named, name)) if isinstance(name, list) else name
