"""From any acceptance to Büchi acceptance. `kernel/acceptance/` says how, and why it is sound."""

from array import array
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager

from quaksmt.kernel import Graph, MarkedGraph, OverBudgetError
from quaksmt.model.acceptance import Acceptance
from quaksmt.model.automaton import Automaton, Tables, from_tables
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.omega import OmegaAutomaton
from quaksmt.model.weights import ZERO_AND_ONE


class TooLargeError(UnsupportedError):
    """Working with an acceptance condition, or with universal branching, passes a stated limit."""


@contextmanager
def within_limits(task: str) -> Iterator[None]:
    """Turn the kernel's refusal into one that says what `task` was."""
    try:
        yield
    except OverBudgetError as limit:
        raise TooLargeError(
            f"{task} passes {limit}; simplify the automaton first, as with Spot's autfilt --small"
        ) from None


def marked_graph(graph: Graph, acceptance: Acceptance) -> MarkedGraph:
    """The form in which the kernel takes a condition. Call it `within_limits`."""
    condition, distinct_marks, of_edge = acceptance
    return MarkedGraph(graph, condition.terms, list(map(list, distinct_marks)), of_edge)


def with_buchi_acceptance(automaton: Automaton) -> Automaton:
    """An automaton whose accepting runs have the same letters and weights, and whose acceptance `is_buchi`.

    One that has no acceptance, or Büchi acceptance already, is returned as it is. Generalised Büchi
    acceptance keeps an automaton deterministic, but a Fin may not.
    """
    if automaton.acceptance is None or automaton.acceptance.is_buchi:
        return automaton
    graph, _, _, names = tables = automaton.tables
    copy, names = _copied(graph, automaton.acceptance, names)
    origins, is_marked, sources, targets = copy.columns()
    labels, ranks = (array("i", map(column.__getitem__, origins)) for column in graph.columns()[:2])
    graph = Graph(copy.states, graph.labels, labels, ranks, sources, targets)
    tables = tables._replace(graph=graph, names=names)
    return from_tables(tables, automaton.value_function, Acceptance.buchi(is_marked))


def buchi_tables(automaton: OmegaAutomaton) -> Tables:
    """An automaton of the same words under LimSup, with the weights 0 and 1."""
    graph, alphabet, acceptance, names, *_ = automaton
    copy, names = _copied(graph, acceptance, names)
    return Tables(copy.relabelled(graph.labels, graph.columns()[0]), alphabet, ZERO_AND_ONE, names)


def copy_names(names: Sequence[Hashable], copies: Sequence[int]) -> Sequence[Hashable]:
    """`q`, `q/1`, `q/2`, … for the copies of q; numbers if those names would not tell the states apart."""
    named = [f"{name}/{copy}" if copy else name for name, copy in zip(names, copies, strict=True)]
    return named if len(set(named)) == len(named) else list(map(str, range(len(named))))


def _copied(
    graph: Graph, acceptance: Acceptance, names: Sequence[Hashable]
) -> tuple[Graph, Sequence[Hashable]]:
    with within_limits("translating the acceptance condition to Büchi"):
        copy, origins, copies = marked_graph(graph, acceptance).to_buchi()
    return copy, copy_names(list(map(names.__getitem__, origins)), copies)
