"""Automata that reject words, and automata without acceptance that can stand in for them."""

from collections.abc import Iterator
from fractions import Fraction

from quaksmt import kernel
from quaksmt.constructions.completion import completed
from quaksmt.model.automaton import Automaton, from_tables, with_graph
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.reachability import reachable_graph
from quaksmt.model.tables import Tables
from quaksmt.model.value_function import LIM_SUP, Kind
from quaksmt.model.weights import Weights

_REJECTED = -1
"""The rank of the new floor, before all ranks are raised by one."""


def trimmed(automaton: Automaton) -> Automaton:
    """The same accepting runs, under Büchi acceptance, with only the edges that one of them could take."""
    graph = automaton._buchi._tables.graph
    return with_graph(automaton._buchi, kernel.useful_part(graph, graph.marks(), True))


def plain_if_total(automaton: Automaton) -> Automaton:
    """The same automaton without its acceptance, if that plainly accepts every run on every word."""
    if automaton.rejects and automaton._tables.graph.accepts_every_run():
        plain = with_graph(automaton, automaton._tables.graph.as_plain())
        if completed(plain) is plain:
            return plain
    return automaton


def rejecting_nothing(automaton: Automaton, need: str) -> Automaton:
    """`plain_if_total`, which refuses an automaton that may reject a word."""
    if not (plain := plain_if_total(automaton)).rejects:
        return plain
    is_all_final = automaton._tables.graph.accepts_every_run()
    cause = "some of its transitions are missing" if is_all_final else "some of its states are not final"
    raise UnsupportedError(
        f"{need} needs an automaton that rejects no word, but {cause}; "
        "give a complete one whose states are all final, or one without acceptance"
    )


def with_floor(automaton: Automaton, floor: Fraction) -> Automaton:
    """All its runs, accepting or not, and a sink that weighs `floor`, which is below every weight."""
    graph, _, weights, _ = automaton._tables
    lowered = Weights([floor.as_integer_ratio(), *weights.ratios])
    tables = automaton._tables._replace(
        graph=graph.as_plain().reranked(range(1, len(lowered))), weights=lowered
    )
    return from_tables(tables, automaton.value_function)


def as_lim_sup(automaton: Automaton, floor: Fraction) -> Automaton:
    """Turn a basic automaton with acceptance into one without, which gives `floor` to the rejected words.

    A run weighs the floor except where it *cashes in*, and it can do so for ever only if it accepts. Under
    Inf and Sup it remembers its least or greatest weight, and cashes that in at each mark. Under LimInf it
    guesses a weight that it will never fall below again. Under LimSup each mark lets it cash in one weight.
    """
    automaton = trimmed(automaton)
    graph, alphabet, weights, _ = automaton._tables
    kind = automaton.value_function.kind

    def edges_from(pair: tuple[int, int]) -> Iterator[tuple[int, int, tuple[int, int], int]]:
        for label, rank, target, mark in graph.out(pair[0]):
            for cashed, later in _steps(kind, pair[1], rank, bool(mark)):
                yield label, cashed - _REJECTED, (target, later), 0

    initial = 0, len(weights) - 1 if kind is Kind.INF else _REJECTED
    cashing, _ = reachable_graph(initial, edges_from, len(alphabet))
    lowered = Weights([floor.as_integer_ratio(), *weights.ratios])
    return from_tables(Tables(cashing, alphabet, lowered, range(cashing.states)), LIM_SUP)


def _steps(kind: Kind, memory: int, rank: int, is_marked: bool) -> Iterator[tuple[int, int]]:
    """What a run may cash in on an edge, with what it then remembers."""
    if kind is Kind.LIM_SUP:
        may_cash = is_marked or memory != _REJECTED
        yield _REJECTED, 0 if may_cash else _REJECTED
        if may_cash:
            yield rank, _REJECTED
    elif kind is Kind.LIM_INF and memory == _REJECTED:
        yield _REJECTED, _REJECTED
        yield _REJECTED, rank
    elif kind is not Kind.LIM_INF or rank >= memory:
        later = max(memory, rank) if kind is Kind.SUP else min(memory, rank)
        yield later if is_marked else _REJECTED, later
