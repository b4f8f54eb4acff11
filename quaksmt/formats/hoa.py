"""The Hanoi Omega-Automata format, version 1 (Babiak et al., CAV 2015).

An accepted word has the value 1 and any other 0: Büchi acceptance is LimSup, and co-Büchi is LimInf.
"""

from collections.abc import Iterable, Iterator, Sequence

from quaksmt.kernel import HoaAutomaton, scan_hoa
from quaksmt.model.automaton import Automaton, Tables, from_tables
from quaksmt.model.errors import InputError, UnsupportedError, quoted
from quaksmt.model.labels import Labels
from quaksmt.model.numbers import spell
from quaksmt.model.valuations import quote
from quaksmt.model.value_function import LIM_INF, LIM_SUP, Kind
from quaksmt.model.weights import ZERO_AND_ONE

_ADDED_START = -1
_BUCHI = "acc-name: Buchi\nAcceptance: 1 Inf(0)"
_ACCEPTANCE = {
    Kind.INF: "acc-name: all\nAcceptance: 0 t",
    Kind.SUP: _BUCHI,
    Kind.LIM_INF: "acc-name: co-Buchi\nAcceptance: 1 Fin(0)",
    Kind.LIM_SUP: _BUCHI,
}


def read(text: str, source: str) -> Automaton:
    scanned = scan_hoa(text)
    if isinstance(scanned, tuple):
        line, message, found, is_unsupported = scanned
        error = UnsupportedError if is_unsupported else InputError
        raise error(message.replace("{}", quoted(found), 1)).at(source, line)
    labels = Labels(scanned.propositions, scanned.formulas)
    tables = Tables(scanned.graph, labels, ZERO_AND_ONE, _state_names(scanned))
    return from_tables(tables, LIM_INF if scanned.is_co_buchi else LIM_SUP)


def _state_names(scanned: HoaAutomaton) -> Sequence[str]:
    """The names in the text where they tell the states apart, and else their numbers."""
    origins, copies = scanned.origins, scanned.copies

    def names(given: dict[int, str]) -> list[str]:
        plain = list(map({_ADDED_START: "start", **given}.get, origins, map(str, origins)))
        if not any(copies):
            return plain
        return [f"{name}/{copy}" if copy else name for name, copy in zip(plain, copies, strict=True)]

    given = dict(scanned.names)
    preferred = names(given)
    return preferred if not given or len(set(preferred)) == len(preferred) else names({})


def write(automaton: Automaton) -> str:
    """HOA that reads back with the same value on every word."""
    labels = _writable_labels(automaton)
    kind = automaton.value_function.kind
    formulas, aliases = _formulas(labels, set(automaton.tables.graph.columns()[0]))
    states = [
        [f"State: {state}" if str(name) == str(state) else f"State: {state} {quote(str(name))}"]
        for state, name in enumerate(automaton.tables.names)
    ]
    for source, label, target, is_marked in _edges(automaton):
        states[source].append(f"[{formulas[label]}] {target}{' {0}' if is_marked else ''}")
    if kind is Kind.SUP:
        states.append([f"State: {len(states)}", f"[t] {len(states)} {{0}}"])
    header = [
        "HOA: v1",
        f"States: {len(states)}",
        "Start: 0",
        " ".join(["AP:", str(len(labels.propositions)), *map(quote, labels.propositions)]),
        *(f"Alias: {alias} {formula}" for alias, formula in aliases),
        _ACCEPTANCE[kind],
        "properties: trans-labels explicit-labels trans-acc",
    ]
    return "\n".join([*header, "--BODY--", *map("\n".join, states), "--END--", ""])


def _writable_labels(automaton: Automaton) -> Labels:
    graph, alphabet, weights, _ = automaton.tables
    if not isinstance(alphabet, Labels):
        raise UnsupportedError(
            "HOA has propositions and cannot hold named letters; write QuAK text, or .ba for Büchi automata"
        )
    if automaton.value_function.kind not in _ACCEPTANCE:
        raise UnsupportedError(
            f"HOA cannot hold the value function {automaton.value_function}; "
            "write it under Inf, Sup, LimInf or LimSup, and give the value function when you read it"
        )
    floor = {weights[0]} - {0}
    if foreign := floor or {weights[rank] for rank in set(graph.columns()[1])} - {0, 1}:
        raise UnsupportedError(
            f"HOA holds the weights 0 and 1 over the floor 0, not the {'floor' if floor else 'weight'} "
            f"{quoted(spell(min(foreign)))}; keep this automaton with pickle"
        )
    return alphabet


def _formulas(labels: Labels, used: Iterable[int]) -> tuple[dict[int, str | None], list[tuple[str, str]]]:
    """The text of each used label, and the aliases that the long ones need."""
    numbers = list(map(str, range(len(labels.propositions))))
    formulas = {label: labels.short_formula(label, numbers) for label in sorted(used)}
    long = [label for label, formula in formulas.items() if formula is None]
    aliases, roots = labels.definitions(long, numbers)
    return formulas | dict(zip(long, roots, strict=True)), aliases


def _edges(automaton: Automaton) -> Iterator[tuple[int, int, int, bool]]:
    """The source, label, target and mark of each edge.

    Under Inf a weight 0 ends the run. Under Sup a weight 1 leads to an added state that accepts all.
    """
    graph = automaton.tables.graph
    kind = automaton.value_function.kind
    for label, rank, source, target in zip(*graph.columns(), strict=True):
        is_one = rank > 0
        if kind is Kind.SUP:
            yield source, label, graph.states if is_one else target, False
        elif kind is not Kind.INF:
            yield source, label, target, is_one == (kind is Kind.LIM_SUP)
        elif is_one:
            yield source, label, target, False
