"""The same values from fewer states. `kernel/constructions/` says how, and why it is sound."""

from quaksmt import kernel
from quaksmt.constructions.alignment import one_state
from quaksmt.constructions.guards import joined, split
from quaksmt.kernel import Graph
from quaksmt.model.acceptance import Acceptance, Marks, Op, sets_of_edges
from quaksmt.model.automaton import Automaton, from_tables
from quaksmt.model.tables import Tables
from quaksmt.model.value_function import Kind


def reduced(automaton: Automaton) -> Automaton:
    """An equivalent automaton with no more states. Each keeps the name of the first that it stands for."""
    graph, alphabet, weights, names = automaton._tables if automaton._branching else automaton._given
    graph = _useful_part(graph, automaton.value_function.kind)
    # With too many classes of letters, each formula counts as a letter. That merges less, and is still sound.
    (graph,), alphabet = split([graph], alphabet) or ([graph], alphabet)
    graph, states = kernel.reduced(graph)
    graph, alphabet = joined(graph, alphabet)
    if not graph.edges and (graph.is_plain or graph.is_buchi):
        # Loops that weigh the floor and have no mark let a file name the state and its letters.
        graph = one_state(alphabet).with_marks([0] * len(alphabet.cover()), graph.acceptance)
    tables = Tables(graph, alphabet, weights, tuple(map(names.__getitem__, states)))
    return from_tables(tables, automaton.value_function)


def _useful_part(graph: Graph, kind: Kind) -> Graph:
    """Drop the edges after which a run cannot accept, or can only have the value of the sink."""
    if graph.is_plain:
        return kernel.useful_part(graph, graph.columns()[1], kind not in (Kind.SUP, Kind.DSUM))
    if graph.is_buchi:
        return kernel.useful_part(graph, graph.marks(), True)
    _, _, sources, targets = graph.columns()
    component, condition = kernel.components(graph), Acceptance.of(graph).condition
    inside: dict[int, set[Marks]] = {}
    for source, target, marks in zip(sources, targets, sets_of_edges(graph), strict=True):
        if component[source] == component[target]:
            inside.setdefault(component[source], set()).add(marks)
    # A run may keep to a part of its component, and so avoid what Fin forbids.
    terms = tuple((Op.AND, 0) if term[0] is Op.FIN else term for term in condition.terms)
    hopeful = {part for part, met in inside.items() if condition._replace(terms=terms).holds(met)}
    return kernel.useful_part(graph, [int(component[source] in hopeful) for source in sources], True)
