"""To and from networkx."""

from collections.abc import Collection, Hashable, Mapping
from typing import TYPE_CHECKING, Any

from quaksmt.kernel import Graph
from quaksmt.model.acceptance import Acceptance, Condition, sets_of_edges, with_condition
from quaksmt.model.alphabet import Alphabet, Letters
from quaksmt.model.automaton import Automaton, from_tables, require_automata, with_final
from quaksmt.model.errors import InputError, quoted
from quaksmt.model.numbers import Number
from quaksmt.model.tables import Tables
from quaksmt.model.value_function import ValueFunction

if TYPE_CHECKING:
    import networkx as nx


def to_networkx(automaton: Automaton) -> "nx.MultiDiGraph[Hashable]":
    """A graph with a node for each state, and an edge with a `letter` and a `weight` for each transition.

    The graph's own attributes are the `value_function`, the `initial` state, the `domain` and the `alphabet`.
    With final states, each node says whether it is `final`. With other acceptance, the graph has that
    `acceptance` condition and each edge its `marks`. It takes a pass over the transitions.

    >>> list(to_networkx(Automaton([("go", 2, "p", "p")], "Sup", final=["p"])).nodes(data=True))
    [('p', {'final': True})]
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
        graph.graph["propositions"] = automaton.propositions
    graph.add_nodes_from(automaton.states)
    edges = [
        graph.edges[p, q, graph.add_edge(p, q, letter=a, weight=w)] for a, w, p, q in automaton.transitions
    ]
    if automaton.final is not None:
        graph.add_nodes_from((state, {"final": state in automaton.final}) for state in automaton.states)
    elif automaton.rejects:
        graph.graph["acceptance"] = Acceptance.of(automaton._tables.graph).condition
        for attributes, marks in zip(edges, sets_of_edges(automaton._tables.graph), strict=True):
            attributes["marks"] = marks
    return graph


def from_networkx(
    graph: "nx.DiGraph[Any]",
    value_function: ValueFunction | str | None = None,
    *,
    initial: Hashable | None = None,
    domain: tuple[Number, Number] | None = None,
) -> Automaton:
    """The automaton of a directed graph whose edges have a `letter` and a `weight`.

    Each argument defaults to the graph's attribute of that name, and `initial` then to the first node. If
    some node says whether it is `final`, only accepting runs count. If the graph lists its `propositions`,
    the letters are formulas. It takes a pass over the edges.

    >>> import networkx as nx
    >>> from_networkx(nx.DiGraph([("p", "p", {"letter": "go", "weight": 2})]), "Sup")
    <Automaton Sup: 1 states, 1 transitions>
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
        propositions=settings.get("propositions"),
    )
    if len(edges_only.transitions) < len(transitions):
        raise InputError("the formula of an edge is unsatisfiable; remove that edge")
    names = tuple(dict.fromkeys([settings["initial"], *graph]))
    tables = _spread(edges_only, names, _alphabet(settings, edges_only))
    if (condition := graph.graph.get("acceptance")) is not None:
        tables = tables._replace(graph=_with_acceptance(tables.graph, graph, condition))
    elif said := {state: data["final"] for state, data in graph.nodes(data=True) if "final" in data}:
        return with_final(tables, edges_only.value_function, filter(said.__getitem__, said))
    return from_tables(tables, edges_only.value_function)


def _with_acceptance(edges: Graph, graph: "nx.DiGraph[Any]", condition: object) -> Graph:
    marks = [data.get("marks", ()) for *_, data in graph.edges(data=True)]
    if not isinstance(condition, Condition) or not all(map(_are_marks, marks)):
        raise InputError(
            'its "acceptance" or its "marks" are not from to_networkx; say which nodes are "final"'
        )
    return with_condition(edges, condition, marks)


def _are_marks(sets: object) -> bool:
    return isinstance(sets, Collection) and all(isinstance(n, int) and 0 <= n < 1 << 29 for n in sets)


def _transition(
    source: Hashable, target: Hashable, attributes: Mapping[str, Any]
) -> tuple[str, Number, Hashable, Hashable]:
    for key in ("letter", "weight"):
        if key not in attributes:
            raise InputError(
                f'the edge {quoted(source)} -> {quoted(target)} has no "{key}"; give every edge one'
            )
    return attributes["letter"], attributes["weight"], source, target


def _alphabet(settings: Mapping[str, Any], used: Automaton) -> Alphabet:
    if used.propositions is not None:
        return used._tables.alphabet
    if isinstance(labels := settings.get("labels"), Alphabet):  # in a graph that was pickled by release 0.1
        return labels
    declared = settings.get("alphabet", ())
    if not isinstance(declared, tuple | list) or not all(isinstance(letter, str) for letter in declared):
        raise InputError(
            f'the alphabet {quoted(declared)} is not a list of letters; write it like ["hi", "lo"]'
        )
    return Letters(dict.fromkeys([*declared, *used.alphabet]))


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
        automaton._tables.graph.columns()[1],
        [state_of[transition.source] for transition in transitions],
        [state_of[transition.target] for transition in transitions],
    )
    return Tables(graph, alphabet, automaton._tables.weights, names)
