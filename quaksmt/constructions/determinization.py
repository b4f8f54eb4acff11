"""One run for each word, where the value function allows it.

Each construction keeps, in a *macrostate*, what matters about all the runs on a prefix. For Inf, Sup and
LimInf see Chatterjee, Doyen and Henzinger, "Quantitative languages" (2010); for discounted sums see Boker and
Henzinger, "Exact and approximate determinization of discounted-sum automata" (2014).
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import TypeVar

from quaksmt.constructions.classes import over_classes
from quaksmt.constructions.completion import completed
from quaksmt.constructions.guards import has_choice, joined
from quaksmt.constructions.reduction import reduced
from quaksmt.kernel import Graph
from quaksmt.model.automaton import Automaton, OmegaAutomaton, from_tables
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.reachability import reachable_graph
from quaksmt.model.tables import Tables
from quaksmt.model.value_function import Kind, ValueFunction
from quaksmt.model.weights import Weights, rank_weights
from quaksmt.model.work import checkpoint

Macrostate = TypeVar("Macrostate", bound=Hashable)
Moves = Sequence[tuple[int, int, int]]
"""The source, rank and target of the edges that some states have for one label."""
Scores = tuple[tuple[int, int], ...]
"""States in order, each with a number."""
Sets = tuple[tuple[int, ...], ...]


def determinized(automaton: Automaton) -> Automaton:
    if is_deterministic(automaton):
        return automaton
    function = automaton.value_function
    if automaton.rejects or isinstance(automaton, OmegaAutomaton) or not _has_construction(function):
        return _without_lighter_twins(automaton)
    automaton = reduced(automaton)
    (automaton,) = over_classes(completed(automaton) if function.is_discounted else automaton)
    graph, alphabet, weights, _ = automaton._tables
    if function.is_discounted:
        graph, weights = _by_gaps(
            graph, weights, [f.denominator for f in function.factors_by_label(alphabet)]
        )
    else:
        graph = _BASIC[function.kind](graph)
    graph, alphabet = joined(graph, alphabet)
    small = reduced(from_tables(Tables(graph, alphabet, weights, range(graph.states)), function))
    names = tuple(f"q{state}" for state in range(small._tables.graph.states))
    return from_tables(small._tables._replace(names=names), function)


def is_deterministic(automaton: Automaton) -> bool:
    """Has no word two runs?"""
    return not automaton._branching and not has_choice(*automaton._given[:2])


def _has_construction(function: ValueFunction) -> bool:
    return function.kind in _BASIC or function.is_integral


def _without_lighter_twins(automaton: Automaton) -> Automaton:
    """Keep the best of parallel edges, if each letter leads to one state and so they are the only choice."""
    if not isinstance(automaton, OmegaAutomaton):
        graph, alphabet, _, _ = automaton._tables
        unweighted = graph.reranked([0] * len(automaton._tables.weights))
        if not has_choice(unweighted.as_plain(), alphabet):
            best = reduced(automaton)
            if is_deterministic(best):
                return best
    what = (
        "with acceptance"
        if automaton.rejects or isinstance(automaton, OmegaAutomaton)
        else f"under {automaton.value_function}"
    )
    raise UnsupportedError(
        f"a nondeterministic automaton {what} may have no deterministic equal; determinize takes Inf, Sup, "
        "LimInf and DSum:1/d without acceptance, and reduce shrinks any automaton"
    )


def _explored(
    graph: Graph,
    initial: Macrostate,
    states_of: Callable[[Macrostate], Iterable[int]],
    step: Callable[[Macrostate, int, Moves], tuple[int, Macrostate]],
) -> Graph:
    """The reachable macrostates. `step` gives the rank and target of the edge for a letter that has moves."""
    out = list(map(graph.out, range(graph.states)))

    def edges(macrostate: Macrostate) -> Iterator[tuple[int, int, Macrostate, int]]:
        moves = defaultdict(list)
        for state in states_of(macrostate):
            for label, rank, target, _ in out[state]:
                moves[label].append((state, rank, target))
        for label in sorted(moves):
            checkpoint()
            yield label, *step(macrostate, label, moves[label]), 0

    return reachable_graph(initial, edges, graph.labels)[0]


def _scored_states(scores: Scores) -> Iterator[int]:
    return (state for state, _ in scores)


def _best_scores(offers: Iterable[tuple[int, int]]) -> Scores:
    """The greatest number that is offered to each state."""
    return tuple(dict(sorted(offers)).items())


def _targets(moves: Iterable[tuple[int, int, int]]) -> tuple[int, ...]:
    return tuple(sorted({target for _, _, target in moves}))


def _for_sup(graph: Graph) -> Graph:
    """A set of states takes its heaviest edge, since every finite run goes on, if only in the sink."""

    def step(_states: tuple[int, ...], _label: int, moves: Moves) -> tuple[int, tuple[int, ...]]:
        return max(rank for _, rank, _ in moves), _targets(moves)

    start: tuple[int, ...] = (0,)
    return _explored(graph, start, iter, step)


def _for_inf(graph: Graph) -> Graph:
    """Determinize under Inf. Each state has the greatest minimum of the runs that end in it, and an edge
    weighs the best of those.

    If some run keeps to a weight on every prefix, one run does so for ever, by König's lemma.
    """

    def step(scores: Scores, _label: int, moves: Moves) -> tuple[int, Scores]:
        least = dict(scores)
        after = _best_scores((target, min(least[state], rank)) for state, rank, target in moves)
        return max(rank for _, rank in after), tuple(score for score in after if score[1] > 0)

    start: Scores = ((0, max(graph.columns()[1], default=0)),)
    return _explored(graph, start, _scored_states, step)


def _for_lim_inf(graph: Graph) -> Graph:
    """Determinize under LimInf. A macrostate has, for each weight, the states of the runs that have kept to
    it since its last *breakpoint*.

    A breakpoint comes when there is no such run left, and all current states then start afresh. A word
    reaches a weight exactly if it has finitely many of that weight's breakpoints (Miyano and Hayashi, 1984).
    So an edge weighs the greatest weight up to which it has none. Higher weights start afresh with a lower
    one, which does no harm and leaves fewer macrostates.
    """
    levels = sorted({0, *graph.columns()[1]})

    def step(sets: Sets, _label: int, moves: Moves) -> tuple[int, Sets]:
        after = []
        for level, states in zip(levels, map(set, sets), strict=True):
            if not (kept := _targets(move for move in moves if move[1] >= level and move[0] in states)):
                break
            after.append(kept)
        return levels[len(after) - 1], (*after, *[after[0]] * (len(levels) - len(after)))

    start: Sets = ((0,),) * len(levels)
    return _explored(graph, start, lambda sets: sets[0], step)


def _by_gaps(graph: Graph, weights: Weights, divisors: Sequence[int]) -> tuple[Graph, Weights]:
    """Determinize a complete graph with a discount 1/d for each label. In a macrostate, each state has the
    gap from its best run to the best.

    An edge weighs what the best sum grows by. Gaps are counted in the units of the next step, so they are
    whole numbers when the weights are, and a run that is too far behind to catch up is dropped.
    """
    whole, denominator = weights.scaled()
    least = min(divisors, default=2)
    hopeless = (whole[-1] - whole[0]) * least
    place = {whole[0]: 0}

    def step(scores: Scores, label: int, moves: Moves) -> tuple[int, Scores]:
        gap = dict(scores)
        sums = _best_scores((target, whole[rank] - gap[state]) for state, rank, target in moves)
        best = max(total for _, total in sums)
        gaps = ((state, (best - total) * divisors[label]) for state, total in sums)
        after = tuple((state, gap) for state, gap in gaps if gap * (least - 1) <= hopeless)
        return place.setdefault(best, len(place)), after

    start: Scores = ((0, 0),)
    graph = _explored(graph, start, _scored_states, step)
    new_weights, new_rank = rank_weights([*((weight, denominator) for weight in place), weights.ratios[-1]])
    return graph.reranked(new_rank), new_weights


_BASIC = {Kind.INF: _for_inf, Kind.SUP: _for_sup, Kind.LIM_INF: _for_lim_inf}
