"""Which runs accept: an Emerson-Lei condition on the sets of edges that a run meets for ever.

Every `kernel.Graph` has one, `t` by default, and a rule for missing edges. This is how Python sees them.
"""

from array import array
from collections.abc import Collection, Iterable, Sequence
from enum import IntEnum
from itertools import compress
from operator import not_
from typing import NamedTuple

from quaksmt.kernel import Graph

Marks = frozenset[int]
"""The acceptance sets that an edge is in."""


class Op(IntEnum):
    INF = 0
    FIN = 1
    AND = 2
    OR = 3


_DUAL = {Op.INF: Op.FIN, Op.FIN: Op.INF, Op.AND: Op.OR, Op.OR: Op.AND}


class Condition(NamedTuple):
    """A positive Boolean formula over Inf and Fin. It is kept in postfix order, so that nothing recurses.

    >>> rabin = Condition.all_of([Condition.fin(0), Condition.inf(1)])
    >>> print(Condition.any_of([rabin, Condition.inf(~2)]))
    (Fin(0) & Inf(1)) | Inf(!2)
    >>> rabin.holds([{1}, set()]), rabin.holds([{1}, {0}])
    (True, False)
    """

    terms: tuple[tuple[Op, int], ...]
    """Inf and Fin come with a set, where ~n is the complement of set n. And and Or come with the number of
    their operands, so `t` is (AND, 0) and `f` is (OR, 0)."""

    @staticmethod
    def inf(number: int) -> "Condition":
        return Condition(((Op.INF, number),))

    @staticmethod
    def fin(number: int) -> "Condition":
        return Condition(((Op.FIN, number),))

    @staticmethod
    def all_of(parts: Sequence["Condition"]) -> "Condition":
        return _joined(Op.AND, parts)

    @staticmethod
    def any_of(parts: Sequence["Condition"]) -> "Condition":
        return _joined(Op.OR, parts)

    @property
    def sets(self) -> int:
        """One more than the highest set that it names."""
        return max((max(value, ~value) + 1 for op, value in self.terms if op <= Op.FIN), default=0)

    def negated(self) -> "Condition":
        """The condition that accepts the runs that this one rejects."""
        return Condition(tuple((_DUAL[op], value) for op, value in self.terms))

    def holds(self, recurring: Collection[Collection[int]]) -> bool:
        """Does a run accept if the edges that it takes for ever have these marks?"""
        stack: list[bool] = []
        for op, value in self.terms:
            if op <= Op.FIN:
                is_met = any((max(value, ~value) in marks) == (value >= 0) for marks in recurring)
                stack.append(is_met == (op is Op.INF))
            else:
                first = len(stack) - value
                stack[first:] = [all(stack[first:]) if op is Op.AND else any(stack[first:])]
        return stack[0]

    def __str__(self) -> str:
        """The condition as the `Acceptance:` line of HOA has it."""
        stack: list[str] = []
        for op, value in self.terms:
            if op <= Op.FIN:
                stack.append(f"{op.name.title()}({value if value >= 0 else f'!{~value}'})")
            elif value == 0:
                stack.append("t" if op is Op.AND else "f")
            else:
                stack[-value:] = [f"({(' & ' if op is Op.AND else ' | ').join(stack[-value:])})"]
        return stack[0][1:-1] if stack[0].startswith("(") else stack[0]


def _joined(op: Op, parts: Sequence[Condition]) -> Condition:
    terms = tuple(term for part in parts for term in part.terms)
    return parts[0] if len(parts) == 1 else Condition((*terms, (op, len(parts))))


BUCHI = Condition.inf(0)


class Acceptance(NamedTuple):
    """The acceptance of a graph. `graph.marks()` gives each edge a place in `sets`."""

    condition: Condition
    sets: tuple[Marks, ...] = (Marks(),)
    rejects: bool = True
    """If not, a run that finds no edge or breaks the condition weighs the floor."""

    @staticmethod
    def of(graph: Graph) -> "Acceptance":
        terms, sets, rejects = graph.acceptance
        condition = Condition(tuple((Op(op), value) for op, value in terms))
        return Acceptance(condition, tuple(map(Marks, sets)), rejects)

    def on(self, graph: Graph, marks: Sequence[int]) -> Graph:
        """`graph` under this acceptance, with these places in `sets`."""
        return graph.with_marks(marks, (self.condition.terms, list(map(list, self.sets)), self.rejects))

    @property
    def unused_set(self) -> int:
        """One more than the highest set that the condition or an edge names."""
        return max([self.condition.sets, *(max(marks, default=-1) + 1 for marks in self.sets)])


def with_condition(graph: Graph, condition: Condition, marks: Iterable[Iterable[int]]) -> Graph:
    """The graph that rejects by `condition`, given the sets that each edge is in."""
    if condition == BUCHI:
        return graph.with_marks([int(0 in sets) for sets in marks])
    place: dict[Marks, int] = {}
    of_edge = array("i", (place.setdefault(Marks(sets), len(place)) for sets in marks))
    return Acceptance(condition, tuple(place)).on(graph, of_edge)


def sets_of_edges(graph: Graph) -> list[Marks]:
    """The acceptance sets of each edge, in the order of `graph.columns()`."""
    return list(map(Acceptance.of(graph).sets.__getitem__, graph.marks()))


def spell_marks(marks: Marks) -> str:
    """The marks as HOA writes them at the end of an edge."""
    return f" {{{' '.join(map(str, sorted(marks)))}}}" if marks else ""


def final_states(graph: Graph) -> set[int] | None:
    """The states whose edges are marked. None without Büchi acceptance, or if a state has both kinds of
    edge."""
    if not graph.is_buchi:
        return None
    sources, marks = graph.columns()[2], graph.marks()
    final = set(compress(sources, marks))
    return final if final.isdisjoint(compress(sources, map(not_, marks))) else None
