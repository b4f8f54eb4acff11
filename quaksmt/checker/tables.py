"""Closed tables, which prove that one view is at most another on every word.

A *row* has a state of the smaller view, some states of the bigger one, and *steps*. A step names a letter and
the next row. The table is *closed* if, for each row, each edge from its state and each letter of that edge,
a step serves. Then every run of the smaller view traces a path of rows from row 0, and the states of each row
can be reached in the bigger view on the word so far. The two kinds of table say when a step serves.

A step is checked on its own letter, and holds for each letter that enables the same edges from the row's set.
So whatever the notes of a row say must be about states of that set.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from functools import cache, reduce
from typing import Any, NamedTuple

from quaksmt.checker.rejection import number, require, whole_numbers
from quaksmt.checker.views import Edge, View, state_named

Move = tuple[Fraction, bool, int]
"""The weight and the mark of an edge of the bigger view, and the number of its target."""


class ProofRow(NamedTuple):
    state: int
    reached: int
    """The number of a set of states of the bigger view."""
    notes: Sequence[Any]
    steps: Sequence[int]
    """Letters and rows in turn. The letter -1 follows no edge of the bigger view."""


class ProofTable(ABC):
    def __init__(self, smaller: View, bigger: View, proof: dict[str, Any]) -> None:
        self.smaller, self.bigger, self.rows = smaller, bigger, [ProofRow(*row) for row in proof["rows"]]
        self._mine, self._theirs = ([*map(state_named, proof[side])] for side in ("smaller", "bigger"))
        self._number = {state: place for place, state in enumerate(self._theirs)}
        self._letters = [*map(bigger.letters.letter, proof["letters"]), 0]
        self.members: list[list[int]] = proof["sets"]
        for numbers in (*self.members, *((row.state, row.reached, *row.steps) for row in self.rows)):
            whole_numbers(numbers)
        self.sets = list(map(frozenset, self.members))
        self.moves, self.after, self._served = cache(self._moves), cache(self._after), cache(self._served_by)

    @abstractmethod
    def flaw_in_notes(self, row: ProofRow) -> str | None: ...

    @abstractmethod
    def serves(self, row: ProofRow, edge: Edge, letter: int, following: ProofRow) -> bool: ...

    def check(self) -> None:
        require(not (flaw := self.flaw_as_start(self.rows[0])), f"row 0 {flaw}")
        for find_flaw in self.flaw_in_notes, self.flaw_in_steps:
            for place, row in enumerate(self.rows):
                require(not (flaw := find_flaw(row)), f"row {place} {flaw}")

    def flaw_as_start(self, row: ProofRow) -> str | None:
        if self._mine[row.state] != self.smaller.initial:
            return "is not at the smaller one's initial state"
        if not self.sets[row.reached] <= {self._number.get(self.bigger.initial)}:
            return "holds more than the bigger one's initial state"
        return None

    def flaw_in_steps(self, row: ProofRow) -> str | None:
        steps: dict[Any, list[tuple[int, ProofRow]]] = {}
        for letter, place in zip(row.steps[::2], row.steps[1::2], strict=True):
            following = self.rows[place]
            if self.sets[following.reached] <= self.after(row.reached, letter)[0]:
                steps.setdefault(self._mine[following.state], []).append((letter, following))
        for edge in self.smaller.edges(self._mine[row.state]):
            left = edge.guard
            for letter, following in steps.get(edge.target, ()):
                if left and self.serves(row, edge, letter, following):
                    left = self.smaller.letters.without(left, self._served(row.reached, letter))
            if left:
                ends = f"{self._mine[row.state]!r:.80} to {edge.target!r:.80}"
                return f"has no valid step for some letter of the edge from {ends}"
        return None

    def _moves(self, state: int, letter: int) -> tuple[list[Move], int]:
        """The edges to listed states that the letter enables, and the letters that enable all of them."""
        letters, guard = self.bigger.letters, self._letters[letter]
        own = self.bigger.edges(self._theirs[state])
        edges = [edge for edge in own if letters.both(edge.guard, guard) and edge.target in self._number]
        moves = [(edge.weight, edge.is_marked, self._number[edge.target]) for edge in edges]
        return moves, reduce(letters.both, (edge.guard for edge in edges), letters.all)

    def _after(self, states: int, letter: int) -> tuple[frozenset[int], frozenset[int]]:
        """Where the letter leads from a set; and where it does by a marked edge."""
        moves = [move for state in self.sets[states] for move in self.moves(state, letter)[0]]
        return frozenset(move[2] for move in moves), frozenset(move[2] for move in moves if move[1])

    def _served_by(self, states: int, letter: int) -> int:
        """A step holds for every letter that enables the same edges or more, since more edges never hurt."""
        letters = self.bigger.letters
        return reduce(
            letters.both, {self.moves(state, letter)[1] for state in self.sets[states]}, letters.all
        )


class Watches(ProofTable):
    """For Büchi automata. The notes of a row are a stack: a rank, then any number of a watch and a rank.

    A *watch* is a set of runs, and those of them that have been marked since it was last *renewed*. A step
    keeps the stack from the bottom up to a place where it makes *progress*: a rank falls, or a watch is
    renewed since all its runs are marked. Above that anything may change. With no progress it keeps the whole
    stack, and serves only unmarked edges.

    So an accepting run of the smaller automaton makes progress for ever. Take the lowest place where it does
    so again and again. In the end that place is always kept, so it holds no rank, which cannot fall for ever.
    It holds a watch that is never empty and is renewed for ever. By König's lemma one run stays in it, and
    that run is marked between any two renewals. (These are the Rabin measures of Klarlund and Kozen, LICS
    1991.)
    """

    def flaw_in_notes(self, row: ProofRow) -> str | None:
        if len(whole_numbers(row.notes)) % 3 != 1:
            raise ValueError("the notes of a row are no stack")
        for watched, marked in zip(row.notes[1::3], row.notes[2::3], strict=True):
            if not self.sets[watched]:
                return "has an empty watch"
            if not self.sets[watched] <= self.sets[row.reached] >= self.sets[marked]:
                return "watches or marks states that it lacks"
        return None

    def serves(self, row: ProofRow, edge: Edge, letter: int, following: ProofRow) -> bool:
        old, new, sets = row.notes, following.notes, self.sets
        for at in range(0, min(len(old), len(new)), 3):
            if new[at] != old[at]:
                return bool(new[at] < old[at])
            if at + 1 == len(old) == len(new):
                return not edge.is_marked
            if at + 1 in (len(old), len(new)):
                break
            watched, marked = self.after(old[at + 1], letter)
            marked = marked | self.after(old[at + 2], letter)[0]
            if sets[new[at + 1]] <= marked and not sets[new[at + 2]]:
                return True
            if not (sets[new[at + 1]] <= watched and sets[new[at + 2]] <= marked):
                break
        return False


class Gaps(ProofTable):
    """For any value function, with every run of the bigger view counted. The notes of a row are a rank, and
    then for each of its states a *gap* or null. A row without a gap is *idle*.

    A gap is a lower bound on how far some run of the bigger view is ahead. After a step it is the old gap,
    plus that run's weight, less the smaller one's, over the discount. Under a basic value function a gap only
    says that a run has never weighed less. If gaps are kept for ever, König's lemma gives one run for all of
    them. The table has finitely many, so that run lags by a bounded sum, which no mean notices. Under a
    discount it lags by a bounded multiple of λ^n, which tends to 0.

    Ranks never rise, and fall at each marked edge among idle rows. So no accepting run ends among those. For
    a mean, which ignores a prefix, new gaps may be taken where the rank falls.
    """

    def __init__(self, smaller: View, bigger: View, proof: dict[str, Any]) -> None:
        super().__init__(smaller, bigger, proof)
        self._is_mean = smaller.kind.endswith("Avg")
        self._adds_up = self._is_mean or smaller.kind == "DSum"
        self._gaps = cache(self._by_state)

    def _by_state(self, reached: int, *gaps: str | None) -> dict[int, Fraction]:
        pairs = zip(self.members[reached], gaps, strict=True)
        return {state: number(gap) for state, gap in pairs if gap is not None}

    def flaw_as_start(self, row: ProofRow) -> str | None:
        has_lead = any(gap > 0 for gap in self._gaps(row.reached, *row.notes[1:]).values())
        return "starts with a lead" if has_lead else super().flaw_as_start(row)

    def flaw_in_notes(self, row: ProofRow) -> None:
        whole_numbers([row.notes[0]])

    def serves(self, row: ProofRow, edge: Edge, letter: int, following: ProofRow) -> bool:
        old, new = (
            self._gaps(row.reached, *row.notes[1:]),
            self._gaps(following.reached, *following.notes[1:]),
        )
        if following.notes[0] > row.notes[0]:
            return False
        if following.notes[0] < row.notes[0] and (self._is_mean or not new):
            return True
        if not new:
            return not edge.is_marked
        kept = {
            target
            for state, gap in old.items()
            for weight, _, target in self.moves(state, letter)[0]
            if target in new
            and weight
            >= (edge.weight - gap + self.smaller.discount * new[target] if self._adds_up else edge.weight)
        }
        return len(kept) == len(new)
