"""The same values from fewer states. `kernel/constructions/` says how, and why it is sound."""

from array import array
from collections.abc import Sequence

from quaksmt import kernel
from quaksmt.constructions.guards import Copies, joined, split
from quaksmt.kernel import Graph
from quaksmt.model.acceptance import Acceptance, Op
from quaksmt.model.alphabet import Alphabet
from quaksmt.model.automaton import Automaton, Tables, from_tables, from_written
from quaksmt.model.labels import Labels
from quaksmt.model.value_function import Kind


def reduced(automaton: Automaton) -> Automaton:
    """Each state that is left keeps the name of the first that it stands for."""
    if (written := automaton.written) and not written.conjunctions and written.starts == (0,):
        acceptance = written.acceptance
        useful = _useful_for_acceptance(written.graph, acceptance)
        graph, alphabet, marks, states = _quotient(written.graph, written.alphabet, useful, acceptance)
        assert isinstance(alphabet, Labels)
        acceptance, kept = acceptance._replace(of_edge=marks), [written.names[state] for state in states]
        return from_written(
            written._replace(graph=graph, alphabet=alphabet, acceptance=acceptance, names=kept)
        )
    graph, alphabet, weights, names = automaton.tables
    given = automaton.acceptance
    useful = _useful_for_acceptance(graph, given) if given else _useful_for_value(automaton)
    graph, alphabet, marks, states = _quotient(graph, alphabet, useful, given)
    if not graph.edges:
        graph, marks = _floor_loops(alphabet, given)
    tables = Tables(graph, alphabet, weights, tuple(map(names.__getitem__, states)))
    return from_tables(tables, automaton.value_function, given and given._replace(of_edge=marks))


def _useful_for_value(automaton: Automaton) -> Sequence[int]:
    """An edge is of no use if every run that takes it has the value of the sink."""
    graph = automaton.tables.graph
    one_step_counts = automaton.value_function.kind in (Kind.SUP, Kind.DSUM)
    return kernel.useful_edges(graph, graph.columns()[1], not one_step_counts)


def _useful_for_acceptance(graph: Graph, acceptance: Acceptance) -> Sequence[int]:
    """An edge is of no use if it leads to no component in which a run might accept."""
    if acceptance.is_buchi:
        return kernel.useful_edges(graph, acceptance.of_edge, True)
    _, _, sources, targets = graph.columns()
    component = kernel.components(graph)
    inside: dict[int, set[frozenset[int]]] = {}
    for source, target, marks in zip(sources, targets, acceptance.marks(), strict=True):
        if component[source] == component[target]:
            inside.setdefault(component[source], set()).add(marks)
    # A run may keep to a part of its component, and so avoid what Fin forbids.
    terms = tuple((Op.AND, 0) if term[0] is Op.FIN else term for term in acceptance.condition.terms)
    hopeful = {part for part, met in inside.items() if acceptance.condition._replace(terms=terms).holds(met)}
    return kernel.useful_edges(graph, [int(component[source] in hopeful) for source in sources], True)


def _quotient(
    graph: Graph, alphabet: Alphabet, useful: Sequence[int], acceptance: Acceptance | None
) -> tuple[Graph, Alphabet, Sequence[int], Sequence[int]]:
    """The reduced graph with its alphabet, the marks of its edges, and the origins of its states."""
    marks = acceptance.of_edge if acceptance else array("i", [0]) * graph.edges
    # With too many classes of letters, each formula counts as a letter. That merges less, and is still sound.
    graph, alphabet, origins = split(graph, alphabet) or Copies(graph, alphabet, range(graph.edges))
    is_buchi = acceptance is not None and acceptance.is_buchi
    graph, marks, states = kernel.reduced(graph, _at(useful, origins), _at(marks, origins), is_buchi)
    graph, alphabet, origins = joined(graph, alphabet, marks)
    return graph, alphabet, _at(marks, origins), states


def _at(column: Sequence[int], places: Sequence[int]) -> Sequence[int]:
    return column if isinstance(places, range) else array("i", map(column.__getitem__, places))


def _floor_loops(alphabet: Alphabet, acceptance: Acceptance | None) -> tuple[Graph, Sequence[int]]:
    """One state with no use, and its marks. Loops let a file name it and its letters, if they do no harm."""
    labels = alphabet.cover() if acceptance is None or acceptance.is_buchi else ()
    zeros = array("i", [0]) * len(labels)
    return Graph(1, len(alphabet), labels, zeros, zeros, zeros), zeros
