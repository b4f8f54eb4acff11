"""An automaton with its acceptance in the form that a format or a construction needs."""

from array import array
from itertools import compress

from quaksmt import kernel
from quaksmt.model.acceptance import Acceptance
from quaksmt.model.automaton import Automaton, from_tables
from quaksmt.model.translation import copy_names
from quaksmt.model.value_function import LIM_SUP


def with_final_states(automaton: Automaton) -> Automaton:
    """`automaton._buchi`, where the edges from a state are all marked or all unmarked.

    Unless that is so already, a marked edge leads to a final twin of its target.
    """
    automaton = automaton._buchi
    if not automaton.rejects or automaton.final is not None:
        return automaton
    graph, _, _, names = tables = automaton._tables
    labels, ranks, sources, targets = graph.columns()
    marks = graph.marks()
    twinned = sorted(set(compress(targets, marks)))
    twin = {state: graph.states + index for index, state in enumerate(twinned)}
    targets = array("i", (twin[state] if mark else state for state, mark in zip(targets, marks, strict=True)))
    repeated = [edge for edge, source in enumerate(sources) if source in twin]
    for column in labels, ranks, targets:
        column.extend([column[edge] for edge in repeated])
    sources.extend([twin[sources[edge]] for edge in repeated])
    names = copy_names([*names, *(names[q] for q in twinned)], [0] * graph.states + [1] * len(twinned))
    is_final = [0] * len(marks) + [1] * len(repeated)
    graph = kernel.Graph(len(names), graph.labels, labels, ranks, sources, targets, is_final)
    return from_tables(tables._replace(graph=graph, names=names), automaton.value_function)


def as_accepting(automaton: Automaton) -> Automaton:
    """An `OmegaAutomaton` without branching, as an automaton that rejects its words of value 0."""
    assert automaton._branching is None
    graph = automaton._given.graph
    rejecting = Acceptance.of(graph)._replace(rejects=True).on(graph, graph.marks())
    return from_tables(automaton._given._replace(graph=rejecting), LIM_SUP)
