"""Comparing sums by a Büchi inclusion, after the comparators of Bansal, Chaudhuri and Vardi (FoSSaCS 2018).

A letter now also names the weight that the smaller automaton takes. The bigger one remembers its *credit*, by
how much its run leads, and a run ends when it is too far behind. If every accepting run of the smaller
automaton is then matched by an accepting run that never ends, the inclusion holds. A counterexample is only a
suggestion, and is evaluated.

For an average, a run may start counting at any moment, with a full reserve, and the reserve grows from round
to round. For a discounted sum the credit lies on a grid, which gets finer. Rounded down it gives proofs.
Rounded up, after a head start of one step of the grid, it gives counterexamples with that margin.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import count
from math import ceil, floor

from quaksmt import kernel
from quaksmt.constructions.completion import completed
from quaksmt.constructions.rejection import trimmed
from quaksmt.engines import inclusion as inclusions
from quaksmt.engines.inclusion import Inclusion
from quaksmt.engines.options import Options
from quaksmt.engines.search import Answer, Search
from quaksmt.engines.sums.arena import integer_weights
from quaksmt.graph.lasso import evaluate
from quaksmt.model.alphabet import Letters
from quaksmt.model.automaton import Automaton, from_tables
from quaksmt.model.lasso import Lasso
from quaksmt.model.reachability import Numbering
from quaksmt.model.tables import Tables
from quaksmt.model.value_function import LIM_SUP
from quaksmt.model.weights import ZERO_AND_ONE
from quaksmt.model.work import Work, report

_NAME = "comparator"
_WORK_PER_EDGE = 3

Credit = int | None
"""None while an average has not begun to count."""
Step = Callable[[Credit, int, int], Sequence[Credit]]
"""The credits that may follow one, given by how much the bigger weight exceeds the smaller, and the label."""


def search(inclusion: Inclusion) -> Search:
    """The labels must be disjoint and cover all letters. It ends only with an answer."""
    comparator = _Comparator(inclusion)
    for start, step, proves, note in comparator.rounds():
        follower = yield from comparator.follower(start, step, note)
        answer = yield from inclusions.search(comparator.leader, follower, Options("antichain"))
        if answer.holds and proves:
            return Answer(True, _NAME)
        if isinstance(answer.witness, Lasso):
            word = comparator.word(answer.witness)
            if evaluate(inclusion.smaller, word) > evaluate(inclusion.bigger, word):
                return Answer(False, _NAME, word)
    raise AssertionError("the rounds have no end")


class _Comparator:
    def __init__(self, inclusion: Inclusion) -> None:
        self._alphabet, self._function = inclusion.smaller._tables.alphabet, inclusion.smaller.value_function
        self._smaller_weights, self._bigger_weights = integer_weights(inclusion)
        labels, ranks, sources, targets, marks = _columns(inclusion.smaller)
        self._pairs = list(dict.fromkeys(zip(labels, ranks, strict=True)))
        self._letters = Letters(map(str, range(len(self._pairs))))
        number = {pair: index for index, pair in enumerate(self._pairs)}
        letters = list(map(number.__getitem__, zip(labels, ranks, strict=True)))
        self.leader = self._buchi(max([0, *sources, *targets]) + 1, [letters, marks, sources, targets])
        by_label: dict[int, list[tuple[int, int]]] = {}
        for letter, (label, rank) in enumerate(self._pairs):
            by_label.setdefault(label, []).append((letter, self._smaller_weights[rank]))
        self._replies: dict[int, list[tuple[int, int, int, int]]] = {}
        for label, rank, source, target, mark in zip(*_columns(inclusion.bigger), strict=True):
            self._replies.setdefault(source, []).extend(
                (letter, self._bigger_weights[rank] - weight, target, mark)
                for letter, weight in by_label.get(label, ())
            )

    def rounds(self) -> Iterator[tuple[Credit, Step, bool, str]]:
        """The first credit, how it changes, whether an inclusion then proves anything, and a note."""
        span = max(1, *self._smaller_weights, *self._bigger_weights)
        for doublings in count():
            if self._function.is_average:
                reserve = 1 << doublings
                yield None, _with_reserve(reserve * span), True, f"no proof with a lag of {reserve} steps"
                continue
            grid = Fraction(2) ** (span.bit_length() - 2 - 2 * doublings)
            note = f"no answer with {2 * doublings + 2} bits of credit"
            factors = self._function.factors_by_label(self._alphabet)
            yield 0, _on_grid(grid, span, factors, floor), True, note
            yield 1, _on_grid(grid, span, factors, ceil), False, note

    def follower(self, start: Credit, step: Step, note: str) -> Work[Automaton]:
        """The bigger automaton with its credit."""
        number = Numbering((0, start))
        edges = []
        for source, (state, credit) in enumerate(number.found):
            replies = self._replies.get(state, ())
            for letter, excess, target, mark in replies:
                for later in step(credit, excess, self._pairs[letter][0]):
                    edges.append((letter, 0 if credit is None else mark, source, number[target, later]))
            report(_NAME, note)
            yield _WORK_PER_EDGE * (1 + len(replies))
        return self._buchi(len(number), [[edge[column] for edge in edges] for column in range(4)])

    def word(self, lasso: Lasso) -> Lasso:
        stem, loop = (
            [self._alphabet.example(self._pairs[int(n)][0]) for n in p] for p in (lasso.stem, lasso.loop)
        )
        return Lasso(stem, loop).shortest()

    def _buchi(self, states: int, columns: Sequence[Sequence[int]]) -> Automaton:
        graph = kernel.Graph(states, len(self._letters), *columns)
        return from_tables(Tables(graph, self._letters, ZERO_AND_ONE, range(states)), LIM_SUP)


def _columns(automaton: Automaton) -> tuple[Sequence[int], ...]:
    """The labels, ranks, sources, targets and marks of the edges, those of a sink included."""
    automaton = trimmed(automaton) if automaton.rejects else completed(automaton)
    graph = automaton._tables.graph
    return *graph.columns(), graph.marks() if graph.rejects else [1] * graph.edges


def _with_reserve(reserve: int) -> Step:
    def step(credit: Credit, excess: int, _label: int) -> Sequence[Credit]:
        if credit is None:
            return None, reserve
        return [min(credit + excess, reserve)] if credit + excess >= 0 else []

    return step


def _on_grid(
    grid: Fraction, span: int, factors: Sequence[Fraction], rounded: Callable[[Fraction], int]
) -> Step:
    """No future makes up for a lead of `safe` steps of the grid, or for a greater lag."""
    safe = ceil(span / (1 - max(factors)) / grid)

    def step(credit: Credit, excess: int, label: int) -> Sequence[Credit]:
        assert credit is not None
        later = rounded((credit + excess / grid) / factors[label])
        return [min(later, safe)] if later >= -safe else []

    return step
