"""Reading HOA. The kernel scans the text; here its numbers get their names and weights."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from quaksmt.kernel import HoaAutomaton, scan_hoa
from quaksmt.model.automaton import Automaton, from_tables
from quaksmt.model.branching import Branching
from quaksmt.model.errors import InputError, UnsupportedError, quoted
from quaksmt.model.labels import Labels
from quaksmt.model.numbers import parse_ratio
from quaksmt.model.tables import Tables
from quaksmt.model.value_function import LIM_INF, LIM_SUP, ValueFunction
from quaksmt.model.weights import ZERO_AND_ONE, rank_weights

_ADDED_START = -1

_Parsed = TypeVar("_Parsed")


def read(text: str, source: str) -> tuple[Automaton, ValueFunction | None]:
    """The automaton, and its value function. A file with weights need not name one, and gets LimSup."""
    scanned = scan_hoa(text)
    if isinstance(scanned, tuple):
        line, message, found, is_unsupported = scanned
        error = UnsupportedError if is_unsupported else InputError
        raise error(message.replace("{}", quoted(found), 1)).at(source, line)
    labels = Labels(scanned.propositions, scanned.formulas)
    tables = Tables(scanned.graph, labels, ZERO_AND_ONE, _state_names(scanned))
    if weights := scanned.weights:
        ranked, ranks = rank_weights(_parsed(parse_ratio, weights, text, source))
        tables = tables._replace(graph=tables.graph.reranked(ranks), weights=ranked)
        named = _value_function(scanned, text, source)
        return from_tables(tables, named or LIM_SUP), named
    if conjunctions := tuple(map(tuple, scanned.conjunctions)):
        branching = Branching(len(tables.names), tuple(scanned.starts), conjunctions)
        return from_tables(tables, LIM_SUP, branching=branching), LIM_SUP
    implied = LIM_INF if scanned.is_co_buchi else LIM_SUP
    return from_tables(tables, implied), implied


def _value_function(scanned: HoaAutomaton, text: str, source: str) -> ValueFunction | None:
    named: list[ValueFunction] = []

    def parse(spelling: str) -> None:
        named.append(ValueFunction.parse(spelling))
        if named[-1] != named[0]:
            raise InputError(f"the value function is given both as {named[0]} and as {named[-1]}; keep one")

    _parsed(parse, scanned.value_functions, text, source)
    return named[0] if named else None


def _parsed(
    parse: Callable[[str], _Parsed], spellings: Sequence[tuple[str, int]], text: str, source: str
) -> list[_Parsed]:
    results: list[_Parsed] = []
    for spelling, offset in spellings:
        try:
            results.append(parse(spelling))
        except InputError as error:
            raise error.at(source, text.encode().count(b"\n", 0, offset) + 1) from None
    return results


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
