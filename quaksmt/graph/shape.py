"""The size and shape of an automaton."""

from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING

from quaksmt.kernel import components
from quaksmt.model.acceptance import Acceptance
from quaksmt.model.automaton import Automaton, OmegaAutomaton
from quaksmt.model.tables import Tables

if TYPE_CHECKING:
    from quaksmt.model.nested import NestedAutomaton

_MOST_LISTED = 20


def shape(automaton: Automaton) -> dict[str, object]:
    """Facts by name. They count unreachable states, and not the implicit sink."""
    graph, alphabet, weights, names = automaton._given
    facts: dict[str, object] = {"states": len(names), "initial": str(names[0]), "transitions": graph.edges}
    if branching := automaton._branching:
        starts = ("&".join(str(names[q]) for q in branching.states_at(start)) for start in branching.starts)
        facts["initial"] = " | ".join(starts)
    if isinstance(automaton, OmegaAutomaton):
        facts["alternating"] = branching is not None
    if not branching:
        facts["components"] = max(components(graph)) + 1
    facts |= {"weights": len(weights), "domain": automaton.domain}
    if automaton.final is not None:
        facts["final_states"] = len(automaton.final)
    elif automaton.rejects or isinstance(automaton, OmegaAutomaton):
        facts["acceptance"] = str(Acceptance.of(graph).condition)
    if alphabet.propositions is not None:
        return facts | {"propositions": len(alphabet.propositions), "labels": len(alphabet)}
    missing = graph.missing_edges()
    facts |= {"letters": len(alphabet), "deterministic": graph.is_deterministic(), "complete": not missing}
    if missing:
        listed = list(islice(_missing(automaton._tables), min(missing, _MOST_LISTED)))
        facts |= {"missing_transitions": missing, "missing": listed}
    return facts


def nested_shape(automaton: "NestedAutomaton") -> dict[str, object]:
    graph, children = (
        automaton.parent._tables.graph,
        [child._tables.graph for child in automaton.children.values()],
    )
    return {
        "states": graph.states,
        "initial": str(automaton.parent.initial),
        "transitions": graph.edges,
        "children": len(children),
        "child_states": sum(child.states for child in children),
        "child_transitions": sum(child.edges for child in children),
        "letters": len(automaton.alphabet),
        "deterministic": automaton._is_deterministic,
    }


def _missing(tables: Tables) -> Iterator[dict[str, str]]:
    graph, alphabet, _, names = tables
    for state in range(graph.states):
        if len(read := {label for label, *_ in graph.out(state)}) < len(alphabet):
            unread = (label for label in range(len(alphabet)) if label not in read)
            yield from ({"state": str(names[state]), "letter": alphabet.spell(label)} for label in unread)
