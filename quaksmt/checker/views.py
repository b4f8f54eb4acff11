"""Automata as the checker sees them, and the few that it derives. Edges are made only when asked for."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, reduce
from operator import mul
from typing import Any, NamedTuple, cast

from quaksmt.checker.letters import Letters, Names, Valuations
from quaksmt.checker.rejection import Value, require

State = Any
"""A name, None for the sink, or a tuple that starts with a state."""

ZERO, ONE = Fraction(0), Fraction(1)
START, WON = ("start",), ("won",)
BASIC = ("Inf", "LimInf", "LimSup", "Sup")
"""On one run, each is at most the next."""
MAX_PROPOSITIONS = 200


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


def views_of(automata: Sequence[Any]) -> list[View]:
    """Over the union of their alphabets."""
    named = [automaton for automaton in automata if automaton.propositions is None]
    propositions = [name for automaton in automata for name in automaton.propositions or ()]
    require(len({*propositions}) <= MAX_PROPOSITIONS, f"there are more than {MAX_PROPOSITIONS} propositions")
    letters = Names([x for a in named for x in a.alphabet]) if named else Valuations(propositions)
    require(letters.all, "there is no letter")
    require(not named or all(map(letters.letter, propositions)), "a proposition names no letter")
    require(all(len({*map(str, a.states)}) == len(a.states) for a in automata), "two states are spelt alike")
    return [_view_of(automaton, letters) for automaton in automata]


def _view_of(automaton: Any, letters: Letters) -> View:
    """From the public attributes. Without final states, a missing letter leads to the sink."""
    guard = cache(lambda label: letters.label(label, automaton.propositions))
    is_rejecting, final = automaton.final is not None, {*(automaton.final or ())}
    listed: dict[State, list[Edge]] = {}
    for label, weight, source, target in automaton.transitions:
        is_marked = not is_rejecting or source in final
        listed.setdefault(str(source), []).append(Edge(guard(label), weight, is_marked, str(target)))
    floor, (kind, _, discount) = automaton.domain[0], str(automaton.value_function).partition(":")
    is_known = kind in (*BASIC, "LimInfAvg", "LimSupAvg") or (kind == "DSum" and "," not in discount)
    require(is_known, f"there is no rule for the value function {automaton.value_function}")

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
                if is_good:
                    yield Edge(guard, ZERO, bool(flag and is_marked), (target, 1))
                if not flag:
                    yield Edge(guard, ZERO, False, (target, 0))

    return view.with_edges(
        edges, kind="LimSup", weights=[ZERO], rejects=True, initial=(view.initial, int(view.kind == "Inf"))
    )


def as_limit(view: View) -> View:
    """The same values, which no finite prefix of a run changes: an edge weighs the extreme weight so far."""
    if view.kind not in ("Inf", "Sup"):
        return view
    place = {weight: index for index, weight in enumerate(view.weights)}
    extreme, start = (max, 0) if view.kind == "Sup" else (min, len(place) - 1)

    def edges(state: State) -> Iterable[Edge]:
        for edge in view.edges(state[0]):
            so_far = extreme(state[1], place[edge.weight])
            yield edge._replace(weight=view.weights[so_far], target=(edge.target, so_far))

    return view.with_edges(edges, kind="LimSup", initial=(view.initial, start))


def together(parts: Sequence[View]) -> View:
    """One accepting run of each part. An edge has all their weights as a tuple, until `weighing` makes them
    one.

    The second half of a state is the part whose mark is awaited. An edge is marked if it completes a
    round."""
    both = parts[0].letters.both

    def edges(state: State) -> Iterable[Edge]:
        choices: list[tuple[int, tuple[Edge, ...]]] = [(parts[0].letters.all, ())]
        for part, source in zip(parts, state[0], strict=True):
            choices = [
                (g, (*taken, e))
                for guard, taken in choices
                for e in part.edges(source)
                if (g := both(guard, e.guard))
            ]
        for guard, taken in choices:
            _, weights, marks, targets = zip(*taken, strict=True)
            awaited = (*marks, False).index(False, state[1])
            yield Edge(guard, cast(Any, weights), awaited == len(parts), (targets, awaited % len(parts)))

    return parts[0].with_edges(edges, rejects=True, initial=(tuple(part.initial for part in parts), 0))


def weighing(product: View, prices: Sequence[Fraction]) -> View:
    """The weights of the first parts of `together`, each times its price, added up."""
    total = cache(lambda weights: sum(map(mul, prices, weights), ZERO))
    view = product.with_edges(
        lambda state: (e._replace(weight=total(e.weight)) for e in product.edges(state))
    )
    return view._replace(weights=sorted({e.weight for q in reachable(view) for e in view.edges(q)}) or [ZERO])


def either(like: View, parts: Sequence[View]) -> View:
    """The accepting runs of any part. A state ends in the number of its part."""

    def edges(state: State) -> Iterable[Edge]:
        sources = [(part.initial, at) for at, part in enumerate(parts)] if state == START else [state]
        return (e._replace(target=(e.target, at)) for source, at in sources for e in parts[at].edges(source))

    return like.with_edges(edges, rejects=True, initial=START)


def starting_in(view: View, states: Sequence[State]) -> View:
    """The runs from any of `states`, after one more step."""
    first = [Edge(view.letters.all, view.weights[0], True, state) for state in states]
    return view.with_edges(lambda state: first if state == START else view.edges(state), initial=START)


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


def marks_all(view: View) -> bool:
    return not view.rejects or all(edge.is_marked for state in reachable(view) for edge in view.edges(state))


def state_named(name: Any) -> State:
    """JSON has lists where states have tuples."""
    return tuple(map(state_named, name)) if isinstance(name, list) else name
