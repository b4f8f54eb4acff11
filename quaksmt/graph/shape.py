"""The size and shape of an automaton."""

from quaksmt.kernel import components
from quaksmt.model.automaton import Tables


def shape(tables: Tables) -> dict[str, object]:
    """Facts by name. They count unreachable states, and not the implicit sink."""
    graph, alphabet, weights, names = tables
    facts: dict[str, object] = {
        "states": graph.states,
        "initial": str(names[0]),
        "transitions": graph.edges,
        "components": max(components(graph)) + 1,
        "weights": len(weights),
        "domain": (weights[0], weights[-1]),
    }
    if alphabet.propositions is not None:
        return facts | {"propositions": len(alphabet.propositions), "labels": len(alphabet)}
    labels, _, sources, _ = graph.columns()
    is_complete = len(set(zip(sources, labels, strict=True))) == graph.states * len(alphabet)
    return facts | {
        "letters": len(alphabet),
        "deterministic": graph.is_deterministic(),
        "complete": is_complete,
    }
