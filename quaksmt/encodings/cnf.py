"""Clauses and gates. A literal is a variable's number or its negation, as in DIMACS."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice, pairwise
from typing import TypeVar

TRUE, FALSE = 1, -1
"""Variable 1 is true in every formula."""

MAX_SIZE = 5_000_000
"""Literals and table entries. A solver that holds a formula of this size takes a few hundred megabytes."""

LiteralPair = tuple[int, int]
"""The conjunction of two literals."""

_Item = TypeVar("_Item")
_BATCH = 1_000


class TooManyClausesError(Exception):
    """A formula has passed `MAX_SIZE`."""

    def __str__(self) -> str:
        return f"the formula would have more than {MAX_SIZE} literals"


class ClauseSet:
    """Numbers the variables, hands each clause to `store`, and keeps account of size and work."""

    def __init__(self, store: Callable[[Sequence[int]], object]) -> None:
        self.variables = TRUE
        self.size = 0
        self._store = store
        self._reported = 0
        self._headings: list[tuple[int, str]] = []
        self.add((TRUE,))

    def variable(self) -> int:
        self.variables += 1
        return self.variables

    def variables_for(self, states: Iterable[int]) -> dict[int, int]:
        return {state: self.variable() for state in sorted(states)}

    def heading(self, meaning: str) -> None:
        """Say what the variables from here to the next heading are for."""
        self._headings.append((self.variables + 1, meaning))

    def sections(self) -> list[tuple[range, str]]:
        bounds = pairwise([*self._headings, (self.variables + 1, "")])
        return [(range(first, stop), meaning) for (first, meaning), (stop, _) in bounds if first < stop]

    def add(self, clause: Sequence[int]) -> None:
        self.size += len(clause)
        self._store(clause)

    def new_work(self, entries: int = 0) -> int:
        """The nominal microseconds since the last call, in which `entries` table entries were made too."""
        self.size += entries
        if self.size > MAX_SIZE:
            raise TooManyClausesError
        added, self._reported = self.size - self._reported, self.size
        return 2 + added * 2 // 3 + entries // 2

    def implied_by(self, terms: Sequence[LiteralPair]) -> int:
        """A literal that must be true if one of the terms is, and may be false otherwise."""
        if len(terms) == 1 and terms[0][1] == TRUE:  # a link of a chain, and by far the commonest case
            return terms[0][0]
        possible = _possible(terms)
        if (same := _without_gate(possible)) is not None:
            return same
        gate = self.variable()
        for term in possible:
            self.add([-literal for literal in term if literal != TRUE] + [gate])
        return gate

    def implying(self, terms: Iterable[LiteralPair]) -> int:
        """A literal that may be true if one of the terms is, and must be false otherwise."""
        possible = _possible(terms)
        if (same := _without_gate(possible)) is not None:
            return same
        gate = self.variable()
        if len(possible) == 1:
            for literal in possible[0]:
                self.add((-gate, literal))
        else:
            self.add([-gate, *(self.implying([term]) for term in possible)])
        return gate

    def one_of(self, count: int) -> list[int]:
        """`count` literals of which exactly one is true."""
        if count == 1:
            return [TRUE]
        choices = [self.variable()]
        none_yet = -choices[0]
        for _ in range(count - 2):
            chosen, still_none = self.variable(), self.variable()
            for clause in (chosen, still_none, -none_yet), (-chosen, -still_none):
                self.add(clause)
            for literal in chosen, still_none:
                self.add((-literal, none_yet))
            choices.append(chosen)
            none_yet = still_none
        return [*choices, none_yet]


def _possible(terms: Iterable[LiteralPair]) -> list[LiteralPair]:
    return [term for term in dict.fromkeys(terms) if FALSE not in term]


def _without_gate(terms: list[LiteralPair]) -> int | None:
    """The disjunction of `terms`, if it is a constant or one of their literals."""
    if len(terms) != 1:
        return FALSE if not terms else TRUE if (TRUE, TRUE) in terms else None
    first, second = terms[0]
    return first if second == TRUE else second if first == TRUE else None


def batches(items: Iterable[_Item]) -> Iterator[list[_Item]]:
    """`items` in portions that are done with in a few milliseconds."""
    remaining = iter(items)
    while batch := list(islice(remaining, _BATCH)):
        yield batch
