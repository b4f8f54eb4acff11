"""The implicit sink, made a state."""

from collections.abc import Hashable, Sequence

from quaksmt import kernel
from quaksmt.constructions.guards import refusing_complex_labels
from quaksmt.model.automaton import Automaton, from_tables
from quaksmt.model.labels import Labels
from quaksmt.model.tables import Tables


@refusing_complex_labels()
def completed(automaton: Automaton) -> Automaton:
    """The same runs, with those into the sink spelled out. An automaton with acceptance has no sink."""
    if automaton.rejects:
        return automaton
    graph, alphabet, weights, names = automaton._tables
    if isinstance(alphabet, Labels) and not alphabet.are_classes:
        graph, formulas = kernel.completed_over_formulas(graph, alphabet.formulas)
        alphabet = Labels(alphabet.propositions, formulas)
    else:
        graph = kernel.completed_over_letters(graph)
    if graph.states == len(names):
        return automaton
    tables = Tables(graph, alphabet, weights, (*names, *fresh_names("sink", [""], names)))
    return from_tables(tables, automaton.value_function)


def fresh_names(stem: str, endings: Sequence[object], taken: Sequence[Hashable]) -> list[str]:
    """A name for each ending. The stem gains underscores until none of them is taken."""
    while not set(names := [f"{stem}{ending}" for ending in endings]).isdisjoint(taken):
        stem += "_"
    return names
