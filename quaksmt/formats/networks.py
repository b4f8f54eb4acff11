"""To and from networkx."""

from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from quaksmt.kernel import Graph
from quaksmt.model.alphabet import Alphabet, Letters
from quaksmt.model.automaton import Automaton, Tables, from_tables, require_automata
from quaksmt.model.errors import InputError, quoted
from quaksmt.model.numbers import Number
from quaksmt.model.value_function import ValueFunction

if TYPE_CHECKING:
    import networkx as nx


def to_networkx(automaton: Automaton) -> "nx.MultiDiGraph[Hashable]":
    """A graph with a node for each state, and an edge with a `letter` and a `weight` for each transition.

    The graph's own attributes are the `value_function`, the `initial` state, the `domain` and the `alphabet`.
    """
    import networkx as nx

    require_automata(automaton)
    graph: nx.MultiDiGraph[Hashable] = nx.MultiDiGraph()
    graph.graph.update(
        value_function=str(automaton.value_function),
        initial=automaton.initial,
        domain=automaton.domain,
        alphabet=automaton.alphabet,
    )
    if automaton.propositions is not None:
        graph.graph["labels"] = automaton.tables.alphabet
    graph.add_nodes_from(automaton.states)
    for letter, weight, source, target in automaton.transitions:
        graph.add_edge(source, target, letter=letter, weight=weight)
    return graph


def from_networkx(
    graph: "nx.DiGraph[Any]",
    value_function: ValueFunction | str | None = None,
    *,
    initial: Hashable | None = None,
    domain: tuple[Number, Number] | None = None,
) -> Automaton:
    """The automaton of a directed graph whose edges have a `letter` and a `weight`.

    Each argument defaults to the graph's attribute of that name, and `initial` then to the first node.
    """
    import networkx as nx

    if not isinstance(graph, nx.DiGraph) or not graph:
        raise InputError(
            f"{quoted(graph)} is not a directed graph with a node; give a MultiDiGraph or DiGraph"
        )
    given = {"value_function": value_function, "initial": initial, "domain": domain}
    settings: dict[str, Any] = (
        {"initial": next(iter(graph))} | graph.graph | {k: v for k, v in given.items() if v is not None}
    )
    if "value_function" not in settings:
        raise InputError('the graph has no value function; give one, as in from_networkx(graph, "LimSup")')
    if settings["initial"] not in graph:
        raise InputError(f"the initial state {quoted(settings['initial'])} is not a node; check its spelling")
    transitions = [_transition(*edge) for edge in graph.edges(data=True)]
    edges_only = Automaton(
        transitions,
        settings["value_function"],
        initial=None if transitions else settings["initial"],
        domain=settings.get("domain"),
    )
    names = tuple(dict.fromkeys([settings["initial"], *graph]))
    tables = _spread(edges_only, names, _alphabet(settings, edges_only.alphabet))
    return from_tables(tables, edges_only.value_function)


def _transition(
    source: Hashable, target: Hashable, attributes: Mapping[str, Any]
) -> tuple[str, Number, Hashable, Hashable]:
    for key in ("letter", "weight"):
        if key not in attributes:
            raise InputError(
                f'the edge {quoted(source)} -> {quoted(target)} has no "{key}"; give every edge one'
            )
    return attributes["letter"], attributes["weight"], source, target


def _alphabet(settings: Mapping[str, Any], used: Iterable[str]) -> Alphabet:
    if isinstance(labels := settings.get("labels"), Alphabet):
        return labels
    declared = settings.get("alphabet", ())
    if not isinstance(declared, tuple | list) or not all(isinstance(letter, str) for letter in declared):
        raise InputError(
            f'the alphabet {quoted(declared)} is not a list of letters; write it like ["hi", "lo"]'
        )
    return Letters(dict.fromkeys([*declared, *used]))


def _spread(automaton: Automaton, names: tuple[Hashable, ...], alphabet: Alphabet) -> Tables:
    """The same edges, among more states and letters."""
    state_of = {name: state for state, name in enumerate(names)}
    label_of = {alphabet.spell(label): label for label in range(len(alphabet))}
    if foreign := [letter for letter in automaton.alphabet if letter not in label_of]:
        raise InputError(
            f"the label {quoted(foreign[0])} is new to this HOA automaton; edit its text instead"
        )
    transitions = automaton.transitions
    graph = Graph(
        len(names),
        len(alphabet),
        [label_of[transition.letter] for transition in transitions],
        automaton.tables.graph.columns()[1],
        [state_of[transition.source] for transition in transitions],
        [state_of[transition.target] for transition in transitions],
    )
    return Tables(graph, alphabet, automaton.tables.weights, names)
