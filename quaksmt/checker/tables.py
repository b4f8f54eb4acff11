"""Closed tables, which prove that one view is at most another on every word.

A *row* has a state of the smaller view, some states of the bigger one, and *steps*. A step names a letter and
the next row. The table is *closed* if, for each row, each edge from its state and each letter of that edge,
a step serves. Then every run of the smaller view traces a path of rows from row 0, and the states of each row
can be reached in the bigger view on the word so far. The two kinds of table say when a step serves.
"""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cache, reduce
from typing import Any, NamedTuple

from quaksmt.checker.rejection import number, require
from quaksmt.checker.views import Edge, View, state_named

Move = tuple[Fraction, bool, int]
"""The weight and the mark of an edge of the bigger view, and the number of its target."""


class Row(NamedTuple):
    state: int
    reached: int
    """The number of a set of states of the bigger view."""
    notes: Sequence[Any]
    steps: Sequence[int]
    """Letters and rows in turn. The letter -1 follows no edge of the bigger view."""


class Table:
    def __init__(self, smaller: View, bigger: View, proof: dict[str, Any]) -> None:
        self.smaller, self.bigger, self.rows = smaller, bigger, [Row(*row) for row in proof["rows"]]
        self._mine, self._theirs = ([*map(state_named, proof[side])] for side in ("smaller", "bigger"))
        self._number = {state: place for place, state in enumerate(self._theirs)}
        self._letters = [*map(bigger.letters.letter, proof["letters"]), 0]
        self.members: list[list[int]] = proof["sets"]
        self.sets = list(map(frozenset, self.members))
        self.moves, self.after, self._served = cache(self._moves), cache(self._after), cache(self._served_by)

    def check(self, serves: Callable[[Row, Edge, int, Row], bool]) -> None:
        first, letters = self.rows[0], self.smaller.letters
        require(
            self._mine[first.state] == self.smaller.initial, "row 0 is not at the smaller one's initial state"
        )
        initial = {self._number.get(self.bigger.initial)}
        require(self.sets[first.reached] <= initial, "row 0 holds more than the bigger one's initial state")
        for place, row in enumerate(self.rows):
            steps: dict[Any, list[tuple[int, Row]]] = {}
            for letter, following in zip(
                row.steps[::2], map(self.rows.__getitem__, row.steps[1::2]), strict=True
            ):
                if self.sets[following.reached] <= self.after(row.reached, letter)[0]:
                    steps.setdefault(self._mine[following.state], []).append((letter, following))
            for edge in self.smaller.edges(self._mine[row.state]):
                left = edge.guard
                for letter, following in steps.get(edge.target, ()):
                    if serves(row, edge, letter, following):
                        left = letters.without(left, self._served(row.reached, letter))
                if left:
                    ends = f"{self._mine[row.state]!r:.80} to {edge.target!r:.80}"
                    require(False, f"row {place} has no valid step for some letter of the edge from {ends}")

    def _enabled(self, state: int, letter: int) -> Iterable[Edge]:
        both, guard = self.bigger.letters.both, self._letters[letter]
        return (edge for edge in self.bigger.edges(self._theirs[state]) if both(edge.guard, guard))

    def _moves(self, state: int, letter: int) -> tuple[list[Move], int]:
        """The edges that the letter enables, and the letters that enable all of them."""
        edges, letters = list(self._enabled(state, letter)), self.bigger.letters
        moves = [(e.weight, e.is_marked, self._number[e.target]) for e in edges if e.target in self._number]
        return moves, reduce(letters.both, (e.guard for e in edges if e.target in self._number), letters.all)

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


def check_watches(smaller: View, bigger: View, proof: dict[str, Any]) -> None:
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
    table = Table(smaller, bigger, proof)
    sets = table.sets
    for place, (_, reached, notes, _) in enumerate(table.rows):
        for watched in map(sets.__getitem__, notes[1::3]):
            require(watched, f"row {place} has an empty watch")
            require(watched <= sets[reached], f"row {place} watches states that it lacks")

    def serves(row: Row, edge: Edge, letter: int, following: Row) -> bool:
        old, new = row.notes, following.notes
        for at in range(0, min(len(old), len(new)), 3):
            if new[at] != old[at]:
                return bool(new[at] < old[at])
            if at + 1 == len(old) == len(new):
                return not edge.is_marked
            if at + 1 in (len(old), len(new)):
                break
            watched, marked = table.after(old[at + 1], letter)
            marked = marked | table.after(old[at + 2], letter)[0]
            if sets[new[at + 1]] <= marked and not sets[new[at + 2]]:
                return True
            if not (sets[new[at + 1]] <= watched and sets[new[at + 2]] <= marked):
                break
        return False

    table.check(serves)


def check_gaps(smaller: View, bigger: View, proof: dict[str, Any]) -> None:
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
    table, is_sum, is_mean = (
        Table(smaller, bigger, proof),
        smaller.kind == "DSum",
        smaller.kind.endswith("Avg"),
    )

    @cache
    def gaps(reached: int, *notes: str | None) -> dict[int, Fraction]:
        pairs = zip(table.members[reached], notes, strict=True)
        return {state: number(gap) for state, gap in pairs if gap is not None}

    def serves(row: Row, edge: Edge, letter: int, following: Row) -> bool:
        old, new = (gaps(r.reached, *r.notes[1:]) for r in (row, following))
        if following.notes[0] > row.notes[0]:
            return False
        if following.notes[0] < row.notes[0] and (is_mean or not new):
            return True
        if not new:
            return not edge.is_marked
        kept = set()
        for state, gap in old.items():
            for weight, _, target in table.moves(state, letter)[0]:
                lead = weight - edge.weight
                if target in new and (
                    gap + lead >= smaller.discount * new[target] if is_sum or is_mean else lead >= 0
                ):
                    kept.add(target)
        return len(kept) == len(new)

    first = table.rows[0]
    require(max(gaps(first.reached, *first.notes[1:]).values(), default=0) <= 0, "row 0 starts with a lead")
    table.check(serves)
