"""A view with its states numbered, and the letters that are worth reading against a set of them."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache, cached_property, reduce
from operator import or_
from typing import Any

from quaksmt import kernel
from quaksmt.checker.evidence import Part
from quaksmt.checker.letters import Letters, Names, Valuations
from quaksmt.checker.rejection import MAX_DIGITS, require
from quaksmt.checker.views import Edge, View
from quaksmt.graph.best import Best
from quaksmt.graph.top import best_runs
from quaksmt.model.numbers import Value, spell
from quaksmt.model.reachability import Numbering
from quaksmt.model.value_function import ValueFunction
from quaksmt.model.weights import rank_weights
from quaksmt.model.work import checkpoint

NO_LETTER = 0
"""The guard of a step that follows no edge of the bigger view."""

Steps = list[tuple[int, int]]
"""Letters, as guards, and rows."""


class NumberedView:
    """The reachable states, from 0. The target of an edge is a number, and a set of states is an int's
    bits."""

    def __init__(self, view: View) -> None:
        self.view, self.letters = view, view.letters
        number = Numbering(view.initial)
        self.states = number.found
        self.edges: list[list[Edge]] = []
        for state in self.states:
            checkpoint()
            self.edges.append([Edge(*edge[:3], number[edge.target]) for edge in view.edges(state)])
        self.moves, self.after = cache(self._moves), cache(self._after)
        self.letters_against, self._guards = cache(self._minimal_letters), cache(self._guards_leaving)
        self._after_one = cache(self._after_state)

    @cached_property
    def flat(self) -> list[tuple[int, Edge]]:
        return [(source, edge) for source, edges in enumerate(self.edges) for edge in edges]

    def _graph(self, ranks: Sequence[int]) -> kernel.Graph:
        """A Büchi graph, in which a label says which edge it is."""
        marks = [int(edge.is_marked) for _, edge in self.flat]
        ends = [source for source, _ in self.flat], [edge.target for _, edge in self.flat]
        return kernel.Graph(len(self.states), len(marks), range(len(marks)), ranks, *ends, marks)

    @cached_property
    def component(self) -> Sequence[int]:
        return kernel.components(self._graph([0] * len(self.flat)))

    @cached_property
    def can_loop(self) -> list[bool]:
        """Is the state on an accepting cycle?"""
        part = self.component
        fair = {
            part[source] for source, edge in self.flat if edge.is_marked and part[source] == part[edge.target]
        }
        return [own in fair for own in part]

    @cached_property
    def is_useful(self) -> list[bool]:
        runs = kernel.BestRuns(self._graph([0] * len(self.flat)))
        return list(map(runs.is_useful, range(len(self.states))))

    def best(self) -> Best:
        weights, ranks = rank_weights(
            [w.as_integer_ratio() for w in (*(e.weight for _, e in self.flat), self.view.weights[0])]
        )
        name = f"DSum:{self.view.discount}" if self.view.kind == "DSum" else self.view.kind
        return best_runs(self._graph(ranks[:-1]), weights, ValueFunction.parse(name))

    def _moves(self, state: int, letter: int) -> list[Edge]:
        both, is_useful = self.letters.both, self.is_useful
        return [edge for edge in self.edges[state] if both(edge.guard, letter) and is_useful[edge.target]]

    def _after_state(self, state: int, letter: int) -> tuple[int, int]:
        moves = self.moves(state, letter)
        return as_set(edge.target for edge in moves), as_set(edge.target for edge in moves if edge.is_marked)

    def _after(self, states: int, letter: int) -> tuple[int, int]:
        """The useful states that the letter leads to, and those by a marked edge."""
        reached = marked = 0
        for state in members(states):
            own, own_marked = self._after_one(state, letter)
            reached, marked = reached | own, marked | own_marked
        return reached, marked

    def _guards_leaving(self, states: int) -> list[int]:
        edges = (edge for state in members(states) for edge in self.edges[state])
        return list(dict.fromkeys(edge.guard for edge in edges if self.is_useful[edge.target]))

    def _minimal_letters(self, guard: int, states: int) -> list[int]:
        """Letters of `guard`, such that any other enables all the edges from `states` that one of them
        does."""
        letters, found = self.letters, []
        if isinstance(letters, Names) and guard.bit_count() == 1:
            return [guard]
        others = [other for other in self._guards(states) if letters.both(other, guard)]
        while guard:
            checkpoint()
            chosen = guard
            for other in others:
                chosen = letters.without(chosen, other) or chosen
            found.append(letter := example(letters, chosen))
            enabled = (other for other in others if letters.both(other, letter))
            guard = letters.without(guard, reduce(letters.both, enabled, guard))
        return found


def as_set(states: Iterable[int]) -> int:
    return reduce(or_, (1 << state for state in states), 0)


def members(states: int) -> Iterator[int]:
    while states:
        yield (state := states.bit_length() - 1)
        states ^= 1 << state


def example(letters: Letters, guard: int) -> int:
    return guard & -guard if isinstance(letters, Names) else letters.letter(_true_in(letters, guard))


def spelt(letters: Letters, letter: int) -> Any:
    """A letter as a certificate has it: a name, or the propositions that hold."""
    return (
        list(letters.bit)[letter.bit_length() - 1]
        if isinstance(letters, Names)
        else _true_in(letters, letter)
    )


def written(value: Value) -> str:
    require(len(text := spell(value)) <= MAX_DIGITS, f"a number would have more than {MAX_DIGITS:,} digits")
    return text


def _true_in(letters: Valuations, guard: int) -> list[str]:
    names, true = list(letters.level), []
    while guard > 1:
        level, low, high = letters.nodes[guard]
        if not low:
            true.append(names[level])
        guard = low or high
    return true


class TableWriter:
    """Numbers the sets and the letters of a table's rows as they come."""

    def __init__(self, smaller: NumberedView, bigger: NumberedView) -> None:
        self._smaller, self._bigger = smaller, bigger
        self._sets: dict[int, int] = {}
        self._letters = {NO_LETTER: -1}
        self._rows: list[list[object]] = []

    def set(self, states: int) -> int:
        return self._sets.setdefault(states, len(self._sets))

    def add(self, state: int, reached: int, notes: Sequence[object], steps: Steps) -> None:
        checkpoint()
        number = self._letters
        flat = [
            x
            for letter, row in dict.fromkeys(steps)
            for x in (number.setdefault(letter, len(number) - 1), row)
        ]
        self._rows.append([state, self.set(reached), notes, flat])

    def add_gaps(self, state: int, rank: int, gaps: dict[int, Fraction | None], steps: Steps) -> None:
        reached = as_set(gaps)
        self.add(
            state,
            reached,
            [rank, *(None if gap is None else written(gap) for gap in map(gaps.get, members(reached)))],
            steps,
        )

    def part(self, kind: str) -> Part:
        letters = [spelt(self._bigger.letters, letter) for letter in list(self._letters)[1:]]
        sets = [list(members(states)) for states in self._sets]
        return table_part(kind, self._smaller, self._bigger, letters, sets, self._rows)


def table_part(
    kind: str,
    smaller: NumberedView,
    bigger: NumberedView,
    letters: list[Any],
    sets: list[list[int]],
    rows: list[Any],
) -> Part:
    """A state that accepts nothing is left unnamed, so that the checker does not count on its edges."""
    theirs = enumerate(zip(bigger.states, bigger.is_useful, strict=True))
    named = [state if is_useful or not place else 0 for place, (state, is_useful) in theirs]
    return {
        "part": kind,
        "smaller": smaller.states,
        "bigger": named,
        "letters": letters,
        "sets": sets,
        "rows": rows,
    }
