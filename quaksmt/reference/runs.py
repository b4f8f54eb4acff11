"""The best run of a machine, whatever it reads. For each value function some lasso is among the best."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import pairwise
from math import lcm, prod
from typing import Any, NamedTuple

import networkx as nx

from quaksmt.model.lasso import Lasso
from quaksmt.model.value_function import Kind, ValueFunction
from quaksmt.reference.deadline import check_time
from quaksmt.reference.machine import ListedAutomaton, ListedEdge, State, edges


class LassoRun(NamedTuple):
    stem: list[ListedEdge]
    loop: list[ListedEdge]

    @property
    def word(self) -> Lasso:
        return Lasso((edge.letter for edge in self.stem), (edge.letter for edge in self.loop)).shortest()


def value(run: LassoRun, value_function: ValueFunction) -> Fraction:
    """The definitions of the value functions."""
    stem, loop = ([edge.weight for edge in part] for part in run)
    match value_function.kind:
        case Kind.INF:
            return min(stem + loop)
        case Kind.SUP:
            return max(stem + loop)
        case Kind.LIM_INF:
            return min(loop)
        case Kind.LIM_SUP:
            return max(loop)
        case Kind.LIM_INF_AVG | Kind.LIM_SUP_AVG:
            return sum(loop, Fraction(0)) / len(loop)
        case Kind.DSUM:
            decay = prod(value_function.factor_of(edge.letter) for edge in run.loop)
            for_ever = _discounted(run.loop, value_function, Fraction(0)) / (1 - decay)
            return _discounted(run.stem, value_function, for_ever)


def top(machine: ListedAutomaton) -> Fraction:
    return top_among(list(edges(machine)), machine.initial, machine.value_function)


def top_among(every: Sequence[ListedEdge], start: State, function: ValueFunction) -> Fraction:
    """The greatest value of a run over these edges. All of them can be reached, and none is a dead end."""
    if function.is_average:
        return _greatest_mean(every, start)
    return value(_best_among(every, start, function), function)


def best_run(machine: ListedAutomaton) -> LassoRun:
    return _best_among(list(edges(machine)), machine.initial, machine.value_function)


def _best_among(every: Sequence[ListedEdge], start: State, function: ValueFunction) -> LassoRun:
    match function.kind:
        case Kind.INF:
            heavy = _heaviest_with_cycle(every, lambda kept: _reachable(kept, start))
            return _into(_any_cycle(heavy), heavy, start)
        case Kind.SUP:
            peak = max(every, key=lambda edge: edge.weight)
            onward = _into(_any_cycle(_reachable(every, peak.target)), every, peak.target)
            return LassoRun([*_path(every, start, peak.source), peak, *onward.stem], onward.loop)
        case Kind.LIM_INF:
            return _into(_any_cycle(_heaviest_with_cycle(every, list)), every, start)
        case Kind.LIM_SUP:
            peak = max(_on_cycles(every), key=lambda edge: edge.weight)
            return _into([peak, *_path(every, peak.target, peak.source)], every, start)
        case Kind.LIM_INF_AVG | Kind.LIM_SUP_AVG:
            return _into(_any_cycle(tight_edges(every, start, _greatest_mean(every, start))), every, start)
        case Kind.DSUM:
            return _follow(_best_choices(every, function), start)


# ---- paths and cycles ----


def _graph_of(among: Iterable[ListedEdge]) -> "nx.DiGraph[State]":
    """The graph of the edges. Each arc holds the first of the heaviest edges between its ends."""
    best: dict[tuple[State, State], ListedEdge] = {}
    for edge in among:
        ends = edge.source, edge.target
        if ends not in best or edge.weight > best[ends].weight:
            best[ends] = edge
    check_time()
    graph: nx.DiGraph[State] = nx.DiGraph()
    graph.add_edges_from((*ends, {"edge": edge}) for ends, edge in best.items())
    return graph


def components(graph: "nx.DiGraph[State]") -> dict[State, int]:
    """The number of each state's strongly connected component."""
    found = nx.strongly_connected_components(graph)
    return {state: number for number, states in enumerate(found) for state in states}


def _on_cycles(among: Sequence[ListedEdge]) -> list[ListedEdge]:
    component = components(_graph_of(among))
    return [edge for edge in among if component[edge.source] == component[edge.target]]


def _reachable(among: Sequence[ListedEdge], start: State) -> list[ListedEdge]:
    graph = _graph_of(among)
    graph.add_node(start)
    reached = nx.descendants(graph, start) | {start}
    return [edge for edge in among if edge.source in reached]


def _path(among: Sequence[ListedEdge], start: State, end: State) -> list[ListedEdge]:
    graph = _graph_of(among)
    return [graph.edges[ends]["edge"] for ends in pairwise(nx.shortest_path(graph, start, end))]


def _any_cycle(among: Sequence[ListedEdge]) -> list[ListedEdge]:
    first = _on_cycles(among)[0]
    return [first, *_path(among, first.target, first.source)]


def _into(cycle: list[ListedEdge], among: Sequence[ListedEdge], start: State) -> LassoRun:
    return LassoRun(_path(among, start, cycle[0].source), cycle)


def _heaviest_with_cycle(
    among: Sequence[ListedEdge], usable: Callable[[list[ListedEdge]], list[ListedEdge]]
) -> list[ListedEdge]:
    """The usable edges from the greatest weight on that leaves them a cycle."""

    def reaching(least: Fraction) -> list[ListedEdge]:
        return usable([edge for edge in among if edge.weight >= least])

    weights = sorted({edge.weight for edge in among})
    too_heavy = bisect_left(weights, True, key=lambda least: not _on_cycles(reaching(least)))
    return reaching(weights[too_heavy - 1])


# ---- averages ----


def _greatest_mean(among: Sequence[ListedEdge], start: State) -> Fraction:
    """The greatest mean of a cycle, by Karp's formula (Discrete Mathematics 23, 1978)."""
    scale = lcm(*{edge.weight.denominator for edge in among})
    arcs = [(edge.source, int(edge.weight * scale), edge.target) for edge in among]
    size = len({edge.source for edge in among})
    # walks[k][q] is the greatest weight of a walk of k edges from the start to q.
    walks: list[dict[State, int]] = [{start: 0}]
    for _ in range(size):
        check_time()
        last, longer = walks[-1], dict[State, int]()
        for source, weight, target in arcs:
            if source in last and (target not in longer or last[source] + weight > longer[target]):
                longer[target] = last[source] + weight
        walks.append(longer)

    def least_mean_into(state: State) -> Fraction:
        check_time()
        lengths = (k for k in range(size) if state in walks[k])
        return min(Fraction(walks[size][state] - walks[k][state], size - k) for k in lengths)

    return max(map(least_mean_into, walks[size])) / scale


def tight_edges(among: Sequence[ListedEdge], start: State, mean: Fraction) -> list[ListedEdge]:
    """Edges such that a cycle has `mean`, the greatest of all, exactly when it keeps to them.

    Let an edge cost what it lacks of the mean. No cycle has a negative cost, and one of cost 0 lies wholly on
    cheapest paths.
    """

    def cost(_source: State, _target: State, arc: dict[str, ListedEdge]) -> Any:
        check_time()
        return mean - arc["edge"].weight

    cheapest = nx.single_source_bellman_ford_path_length(_graph_of(among), start, cost)
    return [edge for edge in among if cheapest[edge.source] + mean - edge.weight == cheapest[edge.target]]


# ---- discounted sums ----


def _discounted(path: Sequence[ListedEdge], function: ValueFunction, rest: Fraction) -> Fraction:
    for edge in reversed(path):
        rest = edge.weight + function.factor_of(edge.letter) * rest
    return rest


def _follow(choice: dict[State, ListedEdge], state: State) -> LassoRun:
    taken: dict[State, ListedEdge] = {}
    while state not in taken:
        taken[state] = choice[state]
        state = choice[state].target
    run, turn = list(taken.values()), list(taken).index(state)
    return LassoRun(run[:turn], run[turn:])


def _worth(choice: dict[State, ListedEdge], function: ValueFunction) -> dict[State, Fraction]:
    """The value of the run that follows the choices, from each state."""
    worth: dict[State, Fraction] = {}
    for state in choice:
        check_time()
        path: dict[State, ListedEdge] = {}
        while state not in worth and state not in path:
            path[state] = choice[state]
            state = choice[state].target
        if state not in worth:
            worth[state] = value(_follow(choice, state), function)
        for edge in reversed(path.values()):
            worth[edge.source] = _discounted([edge], function, worth[edge.target])
    return worth


def _best_choices(among: Sequence[ListedEdge], value_function: ValueFunction) -> dict[State, ListedEdge]:
    """One edge from each state, improved until Bellman's equation holds. That has only one solution."""
    choice = {edge.source: edge for edge in reversed(among)}
    improved = True
    while improved:
        worth = _worth(choice, value_function)
        improved, best = False, dict(worth)
        for edge in among:
            check_time()
            if (offer := _discounted([edge], value_function, worth[edge.target])) > best[edge.source]:
                improved, best[edge.source], choice[edge.source] = True, offer, edge
    return choice
