"""From any acceptance to Büchi acceptance. `kernel/acceptance/` says how, and why it is sound."""

from array import array
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from itertools import compress, count

from quaksmt.kernel import Graph, MarkedGraph, OverBudgetError
from quaksmt.model.acceptance import Acceptance
from quaksmt.model.automaton import Automaton, Tables, from_tables
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.labels import Labels
from quaksmt.model.omega import OmegaAutomaton
from quaksmt.model.value_function import LIM_SUP
from quaksmt.model.weights import ZERO_AND_ONE, Weights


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
    if automaton.is_alternating:
        return _without_alternation(automaton)
    graph, alphabet, acceptance, names, *_ = automaton
    copy, names = _copied(graph, acceptance, names)
    return Tables(copy.relabelled(graph.labels, graph.columns()[0]), alphabet, ZERO_AND_ONE, names)


def _without_alternation(automaton: OmegaAutomaton) -> Tables:
    """A state is named after the states that its branches are in, as `p&q`, or `t` if none is left."""
    graph, alphabet, acceptance, names, starts, conjunctions = automaton
    with within_limits("removing the universal branching"):
        marked = marked_graph(graph, acceptance)
        graph, formulas, members = marked.without_alternation(starts, conjunctions, alphabet.formulas)
    joined = ["&".join(str(names[state]) for state in states) or "t" for states in members]
    if len(starts) != 1:
        joined[0] = "start"
    counters: dict[str, Iterator[int]] = defaultdict(count)
    copies = [next(counters[name]) for name in joined]
    return Tables(graph, Labels(alphabet.propositions, formulas), ZERO_AND_ONE, _copy_names(joined, copies))


def _copy_names(names: Sequence[Hashable], copies: Sequence[int]) -> Sequence[Hashable]:
    """`q`, `q/1`, `q/2`, … for the copies of q; numbers if those names would not tell the states apart."""
    named = [f"{name}/{copy}" if copy else name for name, copy in zip(names, copies, strict=True)]
    return named if len(set(named)) == len(named) else list(map(str, range(len(named))))


def _copied(
    graph: Graph, acceptance: Acceptance, names: Sequence[Hashable]
) -> tuple[Graph, Sequence[Hashable]]:
    with within_limits("translating the acceptance condition to Büchi"):
        copy, origins, copies = marked_graph(graph, acceptance).to_buchi()
    return copy, _copy_names(list(map(names.__getitem__, origins)), copies)


def with_final_states(automaton: Automaton) -> Automaton:
    """`with_buchi_acceptance`, where the edges from a state are all marked or all unmarked.

    Unless that is so already, a marked edge leads to a final twin of its target.
    """
    automaton = with_buchi_acceptance(automaton)
    if automaton.acceptance is None or automaton.final is not None:
        return automaton
    graph, _, _, names = tables = automaton.tables
    labels, ranks, sources, targets = graph.columns()
    marks = automaton.acceptance.of_edge
    twinned = sorted(set(compress(targets, marks)))
    twin = {state: graph.states + index for index, state in enumerate(twinned)}
    targets = array("i", (twin[state] if mark else state for state, mark in zip(targets, marks, strict=True)))
    repeated = [edge for edge, source in enumerate(sources) if source in twin]
    for column in labels, ranks, targets:
        column.extend([column[edge] for edge in repeated])
    sources.extend([twin[sources[edge]] for edge in repeated])
    names = _copy_names([*names, *(names[q] for q in twinned)], [0] * graph.states + [1] * len(twinned))
    graph = Graph(len(names), graph.labels, labels, ranks, sources, targets)
    acceptance = Acceptance.buchi([0] * len(marks) + [1] * len(repeated))
    return from_tables(tables._replace(graph=graph, names=names), automaton.value_function, acceptance)


def as_accepting(written: OmegaAutomaton) -> Automaton:
    """The automaton that gives 1 to the words of `written` and rejects the others, with no translation."""
    assert not written.is_alternating
    tables = Tables(written.graph, written.alphabet, Weights([(1, 1)]), written.names)
    return from_tables(tables, LIM_SUP, written.acceptance)
