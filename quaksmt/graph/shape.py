"""The size and shape of an automaton."""

from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING

from quaksmt.kernel import components
from quaksmt.model.automaton import Automaton, Tables

if TYPE_CHECKING:
    from quaksmt.model.nested import NestedAutomaton

_MOST_LISTED = 20


def shape(automaton: Automaton) -> dict[str, object]:
    """Facts by name. They count unreachable states, and not the implicit sink."""
    given = automaton.as_given
    graph, alphabet, names = given.graph, given.alphabet, given.names
    facts: dict[str, object] = {"states": len(names), "initial": str(names[0]), "transitions": graph.edges}
    if written := automaton.written:
        starts = (
            "&".join(str(names[state]) for state in written.states_at(start)) for start in written.starts
        )
        facts |= {"initial": " | ".join(starts), "alternating": written.is_alternating}
    if not (written and written.is_alternating):
        facts["components"] = max(components(graph)) + 1
    facts |= {"weights": 2 if written else len(automaton.tables.weights), "domain": automaton.domain}
    if automaton.final is not None:
        facts["final_states"] = len(automaton.final)
    elif acceptance := written.acceptance if written else automaton.acceptance:
        facts["acceptance"] = str(acceptance.condition)
    if alphabet.propositions is not None:
        return facts | {"propositions": len(alphabet.propositions), "labels": len(alphabet)}
    labels, _, sources, _ = graph.columns()
    missing = graph.states * len(alphabet) - len(set(zip(sources, labels, strict=True)))
    facts |= {"letters": len(alphabet), "deterministic": graph.is_deterministic(), "complete": not missing}
    if missing:
        listed = list(islice(_missing(automaton.tables), min(missing, _MOST_LISTED)))
        facts |= {"missing_transitions": missing, "missing": listed}
    return facts


def nested_shape(automaton: "NestedAutomaton") -> dict[str, object]:
    graph, children = (
        automaton.parent.tables.graph,
        [child.tables.graph for child in automaton.children.values()],
    )
    return {
        "states": graph.states,
        "initial": str(automaton.parent.initial),
        "transitions": graph.edges,
        "children": len(children),
        "child_states": sum(child.states for child in children),
        "child_transitions": sum(child.edges for child in children),
        "letters": len(automaton.alphabet),
        "deterministic": automaton.is_deterministic,
    }


def _missing(tables: Tables) -> Iterator[dict[str, str]]:
    graph, alphabet, _, names = tables
    for state in range(graph.states):
        if len(read := {label for label, _, _ in graph.out(state)}) < len(alphabet):
            unread = (label for label in range(len(alphabet)) if label not in read)
            yield from ({"state": str(names[state]), "letter": alphabet.spell(label)} for label in unread)
