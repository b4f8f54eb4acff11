"""Which runs accept: an Emerson-Lei condition on the sets of edges that a run meets for ever.

One notion serves the Boolean automata of HOA and the automata that have weights beside their acceptance.
"""

from array import array
from collections.abc import Collection, Iterable, Sequence
from enum import IntEnum
from itertools import compress
from operator import not_
from typing import NamedTuple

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

    def shifted(self, by: int) -> "Condition":
        """The same condition on the sets `by` higher."""
        return Condition(
            tuple((op, n if op >= Op.AND else n + by if n >= 0 else n - by) for op, n in self.terms)
        )

    def negated(self) -> "Condition":
        """It accepts the runs that this one rejects."""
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
        """As the `Acceptance:` line of HOA has it."""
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


ALWAYS = Condition.all_of([])
BUCHI = Condition.inf(0)

_UNMARKED_AND_MARKED = (Marks(), Marks({0}))


class Acceptance(NamedTuple):
    """A condition, and the marks of a graph's edges in the order of `graph.columns()`.

    `Graph.out` keeps only the heaviest of parallel edges, which is wrong where they differ in their marks.
    """

    condition: Condition
    distinct_marks: tuple[Marks, ...]
    of_edge: Sequence[int]
    """For each edge, a place in `distinct_marks`."""

    @staticmethod
    def of(condition: Condition, marks: Iterable[Iterable[int]]) -> "Acceptance":
        """From the marks of each edge."""
        place: dict[Marks, int] = {}
        of_edge = array("i", (place.setdefault(Marks(sets), len(place)) for sets in marks))
        return Acceptance(condition, tuple(place), of_edge)

    @staticmethod
    def buchi(is_marked: Iterable[int]) -> "Acceptance":
        """Büchi acceptance, from a 0 or 1 for each edge."""
        return Acceptance(BUCHI, _UNMARKED_AND_MARKED, array("i", is_marked))

    @property
    def is_buchi(self) -> bool:
        """Is it as `buchi` makes it? Then `of_edge` is 1 on the marked edges and 0 on the others."""
        return self.condition == BUCHI and self.distinct_marks == _UNMARKED_AND_MARKED

    @property
    def accepts_every_run(self) -> bool:
        """Is that plain from the marks alone?"""
        return self.condition == ALWAYS or (self.is_buchi and 0 not in self.of_edge)

    def final_among(self, sources: Sequence[int]) -> set[int] | None:
        """The final states, if it `is_buchi` and the edges from a state are all marked or all unmarked."""
        if not self.is_buchi:
            return None
        final = set(compress(sources, self.of_edge))
        return final if final.isdisjoint(compress(sources, map(not_, self.of_edge))) else None

    def marks(self) -> list[Marks]:
        """The marks of each edge."""
        return list(map(self.distinct_marks.__getitem__, self.of_edge))

    def on_copies(self, origins: Iterable[int]) -> "Acceptance":
        """The acceptance of a graph whose edges are copies of the edges `origins`."""
        return self._replace(of_edge=array("i", map(self.of_edge.__getitem__, origins)))

    def together_with(self, other: "Acceptance") -> "Acceptance":
        """Accept where both do. Both are on the same edges, and the sets of `other` are numbered last."""
        shift = max([self.condition.sets, *(max(marks, default=-1) + 1 for marks in self.distinct_marks)])
        place: dict[tuple[int, int], int] = {}
        pairs = zip(self.of_edge, other.of_edge, strict=True)
        of_edge = array("i", [place.setdefault(pair, len(place)) for pair in pairs])
        distinct = tuple(
            self.distinct_marks[mine] | {number + shift for number in other.distinct_marks[theirs]}
            for mine, theirs in place
        )
        return Acceptance(
            Condition.all_of([self.condition, other.condition.shifted(shift)]), distinct, of_edge
        )
