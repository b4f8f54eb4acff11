"""Writing HOA that reads back with the same value on every word."""

from collections.abc import Hashable, Iterable, Iterator, Sequence

from quaksmt.constructions.completion import completed
from quaksmt.formats.decimals import spell_weight
from quaksmt.formats.letters import is_boolean
from quaksmt.kernel import Graph
from quaksmt.model.acceptance import Acceptance, spell_marks
from quaksmt.model.automaton import Automaton, OmegaAutomaton
from quaksmt.model.branching import Branching
from quaksmt.model.labels import Labels
from quaksmt.model.tables import Tables
from quaksmt.model.valuations import quote
from quaksmt.model.value_function import Kind, ValueFunction
from quaksmt.model.work import with_checkpoints

_Edge = tuple[int, int, str]
"""A source, a label, and what follows the label."""

_BUCHI = ["acc-name: Buchi", "Acceptance: 1 Inf(0)"]
_BOOLEAN_ACCEPTANCE = {
    Kind.INF: ["acc-name: all", "Acceptance: 0 t"],
    Kind.SUP: _BUCHI,
    Kind.LIM_INF: ["acc-name: co-Buchi", "Acceptance: 1 Fin(0)"],
    Kind.LIM_SUP: _BUCHI,
}
_PROPERTIES = "properties: trans-labels explicit-labels trans-acc"


def write(automaton: Automaton, value_function: ValueFunction | None) -> str:
    """An automaton over propositions. It gets weights unless an acceptance condition says as much."""
    if isinstance(automaton, OmegaAutomaton):
        return _as_given(automaton)
    tables = automaton._tables
    if automaton.rejects:
        return _weighted(tables, value_function)
    if value_function is None or not is_boolean(automaton):
        return _weighted(completed(automaton)._tables, value_function)
    kind, names = value_function.kind, tables.names
    labels = tables.alphabet
    assert isinstance(labels, Labels)
    edges = list(_boolean_edges(tables, kind))
    if kind is Kind.SUP:
        edges += [(len(names), label, f"{len(names)} {{0}}") for label in labels.cover()]
        names = [*names, len(names)]
    return _text(labels, names, ["0"], [*_BOOLEAN_ACCEPTANCE[kind], _PROPERTIES], edges)


def _as_given(automaton: Automaton) -> str:
    """The text of an ω-automaton, with its own condition and its universal branching."""
    graph, alphabet, _, names = automaton._given
    assert isinstance(alphabet, Labels)
    _, starts, conjunctions = branching = automaton._branching or Branching(len(names))
    destinations = ["&".join(map(str, branching.states_at(number))) for number in range(graph.states)]
    labels, _, sources, targets = graph.columns()
    ends = map(str.__add__, map(destinations.__getitem__, targets), _marks(graph))
    headers = [_acceptance_line(graph), f"{_PROPERTIES} univ-branch" if conjunctions else _PROPERTIES]
    edges = list(zip(sources, labels, ends, strict=True))
    return _text(alphabet, names, map(destinations.__getitem__, starts), headers, edges)


def _weighted(tables: Tables, value_function: ValueFunction | None) -> str:
    graph, alphabet, weights, names = tables
    assert isinstance(alphabet, Labels)
    spelled = list(map(spell_weight, weights.ratios))
    edges = [
        (source, label, f"{target} <{spelled[rank]}>{marks}")
        for label, rank, source, target, marks in zip(
            *graph.columns(), with_checkpoints(_marks(graph)), strict=True
        )
    ]
    headers = [_acceptance_line(graph), _PROPERTIES]
    if value_function:
        headers.append(f'value-function: "{value_function}"')
    text = _text(alphabet, names, ["0"], headers, edges)
    # Only a weight makes a file weighted, so one without edges gets an edge that no letter takes.
    return text if edges else text.removesuffix("--END--\n") + f"[f] 0 <{spelled[0]}>\n--END--\n"


def _acceptance_line(graph: Graph) -> str:
    acceptance = Acceptance.of(graph)
    return f"Acceptance: {acceptance.unused_set} {acceptance.condition}"


def _marks(graph: Graph) -> Iterator[str]:
    """How each edge ends."""
    return map(list(map(spell_marks, Acceptance.of(graph).sets)).__getitem__, graph.marks())


def _text(
    labels: Labels, names: Sequence[Hashable], starts: Iterable[str], headers: list[str], edges: list[_Edge]
) -> str:
    formulas, aliases = _formulas(labels, {label for _, label, _ in edges})
    states = [
        [f"State: {state}" if str(name) == str(state) else f"State: {state} {quote(str(name))}"]
        for state, name in enumerate(with_checkpoints(names))
    ]
    for source, label, end in with_checkpoints(edges):
        states[source].append(f"[{formulas[label]}] {end}")
    header = [
        "HOA: v1",
        f"States: {len(states)}",
        *(f"Start: {start}" for start in starts),
        " ".join(["AP:", str(len(labels.propositions)), *map(quote, labels.propositions)]),
        *(f"Alias: {alias} {formula}" for alias, formula in aliases),
        *headers,
    ]
    return "\n".join([*header, "--BODY--", *map("\n".join, states), "--END--", ""])


def _formulas(labels: Labels, used: Iterable[int]) -> tuple[dict[int, str | None], list[tuple[str, str]]]:
    """The text of each used label, and the aliases that the long ones need."""
    numbers = list(map(str, range(len(labels.propositions))))
    formulas = {label: labels.short_formula(label, numbers) for label in sorted(used)}
    long = [label for label, formula in formulas.items() if formula is None]
    aliases, roots = labels.definitions(long, numbers)
    return formulas | dict(zip(long, roots, strict=True)), aliases


def _boolean_edges(tables: Tables, kind: Kind) -> Iterator[_Edge]:
    """The edges of a Boolean automaton, with marks for weights. Under Inf a weight 0 ends the run, and under
    Sup a weight 1 leads to an added state that accepts all."""
    graph = tables.graph
    for label, rank, source, target in zip(*graph.columns(), strict=True):
        is_one = rank > 0
        if kind is Kind.SUP:
            yield source, label, str(graph.states if is_one else target)
        elif kind is not Kind.INF:
            yield source, label, f"{target} {{0}}" if is_one == (kind is Kind.LIM_SUP) else str(target)
        elif is_one:
            yield source, label, str(target)
