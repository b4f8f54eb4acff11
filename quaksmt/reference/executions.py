"""All executions of a system as the fair paths of one graph, and the best of them."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from math import inf
from typing import Generic, NamedTuple, TypeVar

import networkx as nx

from quaksmt.model.circuits.reset import Reset
from quaksmt.model.numbers import Value
from quaksmt.model.systems.execution import Execution
from quaksmt.model.systems.observations import Observation, ObservedTerms
from quaksmt.model.value_function import INF, LIM_INF, SUP, ValueFunction
from quaksmt.reference import runs
from quaksmt.reference.deadline import check_time
from quaksmt.reference.interpreter.base import Memory, State
from quaksmt.reference.machine import ListedEdge
from quaksmt.reference.observer import Observer
from quaksmt.reference.replay import observed_along

START = 0

_Situation = tuple[State, Memory]
_Label = TypeVar("_Label")
_Other = TypeVar("_Other")
_Node = TypeVar("_Node", bound=Hashable)


class Arc(NamedTuple, Generic[_Label]):
    source: int
    label: _Label
    fairness: tuple[bool, ...]
    """Which of the graph's fairness conditions it meets."""
    target: int


class Executions(Generic[_Label]):
    """A graph. An execution is an infinite path from `START` that meets each fairness condition for ever."""

    def __init__(self, arcs: Iterable[Arc[_Label]]) -> None:
        self.arcs = list(arcs)

    def where(self, is_kept: Callable[[_Label], object]) -> "Executions[_Label]":
        return Executions(arc for arc in self.arcs if is_kept(arc.label))

    def relabelled(self, new: Callable[[_Label], _Other]) -> "Executions[_Other]":
        return Executions(Arc(source, new(label), met, target) for source, label, met, target in self.arcs)

    @cached_property
    def components(self) -> list[list[Arc[_Label]]]:
        """The arcs within each strongly connected component that has any, whether it is reachable or not."""
        number, within = runs.components(self._graph), defaultdict(list)
        for arc in self.arcs:
            if number[arc.source] == number[arc.target]:
                within[number[arc.source]].append(arc)
        return list(within.values())

    @cached_property
    def fair_components(self) -> list[list[Arc[_Label]]]:
        return [
            arcs for arcs in self.components if all(map(any, zip(*(x.fairness for x in arcs), strict=True)))
        ]

    @cached_property
    def live_nodes(self) -> set[int]:
        """The nodes from which there is a fair path."""
        anchors = [arcs[0].source for arcs in self.fair_components]
        return {node for layer in nx.bfs_layers(self._graph.reverse(copy=False), anchors) for node in layer}

    def trimmed(self) -> "Executions[_Label]":
        """Keep only the arcs that some execution takes."""
        kept = self.live_nodes & {START, *nx.descendants(self._graph, START)}
        return Executions(arc for arc in self.arcs if arc.source in kept and arc.target in kept)

    def monitored(
        self,
        initial: _Node,
        react: Callable[[_Node, _Label], Iterable[tuple[_Other, tuple[bool, ...], _Node]]],
    ) -> "Executions[_Other]":
        """The product with a monitor. Each of its reactions has a new label, further fairness and a state."""

        def steps(node: tuple[int, _Node]) -> Iterator[tuple[_Other, tuple[bool, ...], tuple[int, _Node]]]:
            for arc in self.leaving[node[0]]:
                for label, fairness, state in react(node[1], arc.label):
                    yield label, arc.fairness + fairness, (arc.target, state)

        return _explored((START, initial), steps)

    @cached_property
    def leaving(self) -> defaultdict[int, list[Arc[_Label]]]:
        leaving = defaultdict(list)
        for arc in self.arcs:
            leaving[arc.source].append(arc)
        return leaving

    @cached_property
    def _graph(self) -> "nx.DiGraph[int]":
        check_time()
        graph: nx.DiGraph[int] = nx.DiGraph()
        graph.add_node(START)
        graph.add_edges_from({(arc.source, arc.target) for arc in self.arcs})
        return graph


def _explored(
    start: _Node, steps: Callable[[_Node], Iterable[tuple[_Label, tuple[bool, ...], _Node]]]
) -> Executions[_Label]:
    """Number the nodes that can be reached."""
    nodes, number, arcs = [start], {start: START}, []
    for source, node in enumerate(nodes):
        check_time()
        for label, fairness, target in steps(node):
            if target not in number:
                number[target] = len(nodes)
                nodes.append(target)
            arcs.append(Arc(source, label, fairness, number[target]))
    return Executions(arcs)


def executions_of(observed: ObservedTerms, reset: Reset | None = None) -> Executions[Observation]:
    """List every step of a system that can be reached, after the `reset`. Some may be on no execution."""
    observer = Observer(observed, reset)

    def steps(node: _Situation | None) -> Iterable[tuple[Observation, tuple[bool, ...], _Situation | None]]:
        """The distinct steps from a node. None stands for all the initial states at once."""
        initial = ((state, observer.initial_memory) for state in observer.interpreter.initial_states())
        distinct = {}
        for state, memory in [node] if node else initial:
            for move in observer.moves(state, memory):
                seen, target = observer.observation(move), (move.target, observer.memory_after(move))
                distinct[id(seen), target] = seen, seen.fairness, target
        return distinct.values()

    return _explored(None, steps)


def only_execution(observed: ObservedTerms, execution: Execution) -> Executions[Observation]:
    """The graph of one lasso, which is replayed first. The last step of a finite path repeats."""
    replayed, seen = observed_along(observed, execution)
    targets = [*range(1, len(seen)), min(len(replayed.stem), len(seen) - 1)]
    return Executions(Arc(at, seen[at], (), target) for at, target in enumerate(targets))


def best_least(graph: Executions[Value], *, in_the_limit: bool = False) -> Value:
    """The greatest bound that all weights of some execution reach, or all from some step on."""

    def is_too_high(bound: Value) -> bool:
        heavy = graph.where(lambda weight: weight >= bound)
        return not heavy.fair_components if in_the_limit else START not in heavy.live_nodes

    weights = sorted({arc.label for arc in graph.arcs})
    return [-inf, *weights][bisect_left(weights, True, key=is_too_high)]


def supremum(graph: Executions[tuple[str, Fraction]], function: ValueFunction) -> Value:
    """The supremum of the values of the executions of a trimmed graph, whose labels are letter and weight."""
    if not graph.arcs:
        return -inf
    if function in (INF, LIM_INF):
        weights: Executions[Value] = graph.relabelled(lambda label: label[1])
        return best_least(weights, in_the_limit=function == LIM_INF)
    # An execution can put off its fairness until a discounted sum hardly notices. Within a fair component,
    # it can follow any cycle, and leave that to be fair ever more rarely.
    if function == SUP or function.is_discounted:
        return _best_path(graph.arcs, START, function)
    return max(_best_path(arcs, arcs[0].source, function) for arcs in graph.fair_components)


def _best_path(arcs: Sequence[Arc[tuple[str, Fraction]]], start: int, function: ValueFunction) -> Fraction:
    edges = [ListedEdge(arc.source, *arc.label, arc.target) for arc in arcs]
    return runs.top_among(edges, start, function)
