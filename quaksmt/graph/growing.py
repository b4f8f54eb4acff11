"""The exact value of a growing word, over all the runs of an automaton.

A finite word is summed up, from each state, by a *row*: the states that it leads to, with or without a mark,
each with the best *grade* on the way. Under a basic value function the grade is the least or the greatest
weight. There are finitely many rows, so those of u, uu, uuu, … repeat from some point on. Then so do the
rounds of the word, and they form a finite graph, whose best accepting run has the word's value.

For an average, the grade of a repeated word is the greatest cycle mean of a component on the way: a run can
spend all but a bounded number of the turns there. In round n a phase then earns n times the sum of its
pieces' grades, each times its share, up to a constant. With one phase the value is the best mean of the
rounds, as a potential shows: it cancels all but O(n) of the n² steps. With several, each outweighs all before
it, so the value is the limit inferior, or superior, of their grades.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache, partial
from math import lcm
from operator import add

from quaksmt import kernel
from quaksmt.graph.levels import BestLevels, tight_edges
from quaksmt.graph.sums import summable
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.growing import GrowingWord, Phase
from quaksmt.model.numbers import Value
from quaksmt.model.reachability import Numbering, reachable_graph
from quaksmt.model.value_function import LIM_INF, LIM_SUP, Kind, ValueFunction
from quaksmt.model.weights import rank_weights
from quaksmt.model.work import checkpoint

Grade = int | Fraction
Row = dict[tuple[Hashable, bool], Grade]
Step = Callable[[Hashable], Row]
"""What a finite word does from each state."""
Join = Callable[[Grade, Grade], Grade]
"""The grade of two words in a row."""
Moves = Callable[[Hashable, str], Iterable[tuple[Grade, bool, Hashable]]]
"""The weight, mark and target of each edge from a state on a letter. No weight is negative."""

_Node = tuple[int, Hashable]
_SINK = -1


def growing_value(automaton: Automaton, word: GrowingWord) -> Value:
    """The supremum over the accepting runs of `automaton` on `word`."""
    graph, alphabet, weights, _ = automaton._buchi._tables
    terms, unit = summable(weights)
    has_sink = not graph.rejects

    @cache
    def edges(state: int) -> dict[int, list[tuple[Grade, bool, Hashable]]]:
        by_label: dict[int, list[tuple[Grade, bool, Hashable]]] = {}
        for label, rank, target, mark in graph.out(state) if state != _SINK else ():
            by_label.setdefault(label, []).append((terms[rank] - terms[0], has_sink or bool(mark), target))
        return by_label

    def moves(state: Hashable, letter: str) -> list[tuple[Grade, bool, Hashable]]:
        found = [move for label in alphabet.admitting(letter) for move in edges(state).get(label, ())]
        return [(0, True, _SINK)] if has_sink and not found else found

    value = value_of_runs(word, 0, moves, automaton.value_function)
    return weights[0] + value / unit if isinstance(value, Fraction) else value


def value_of_runs(word: GrowingWord, initial: Hashable, moves: Moves, value_function: ValueFunction) -> Value:
    """The supremum over the runs on `word` that take marked edges for ever. The states are finitely many."""
    if value_function.is_discounted:
        raise UnsupportedError(
            f"under {value_function} a growing word has in general no rational value; "
            "take a long prefix of it as the stem of a Lasso"
        )
    rounds = _Rounds(word, moves, value_function)
    graph, grades = rounds.graph(initial)
    weights, ranks = rank_weights([grade.as_integer_ratio() for grade in grades])
    if value_function.is_average and len(word.phases) > 1:
        value_function = LIM_INF if value_function.kind is Kind.LIM_INF_AVG else LIM_SUP
    return BestLevels(graph.reranked(ranks), weights, value_function).value(0)


class _Rounds:
    """The word as a lasso of phases: round `settled + period` does what round `settled` did."""

    def __init__(self, word: GrowingWord, moves: Moves, value_function: ValueFunction) -> None:
        self._word, self._is_average = word, value_function.is_average
        least = value_function.kind in (Kind.INF, Kind.LIM_INF)
        self._join: Join = add if self._is_average else min if least else max
        self._letter = cache(lambda letter: cache(lambda state: _row(moves(state, letter))))
        self._turn = cache(lambda letters: _chain(list(map(self._letter, letters)), self._join))
        self._pieces = {
            piece.letters: self._repeated(self._turn(piece.letters))
            for phase in word.phases
            for piece in phase
            if piece.share
        }
        self._phases: dict[tuple[int, int], _Repetition] = {}

    def graph(self, initial: Hashable) -> tuple[kernel.Graph, list[Grade]]:
        """A Büchi graph of the runs, with an edge for each phase, and the grade of each of its ranks."""
        bounds = (1, 1)
        while True:
            found = self._explore(initial, *bounds)
            pieces, phases = self._pieces.values(), self._phases.values()
            # From round n on, a phase is repeated a multiple of n! times.
            settled = max(1, *(r.start for r in pieces), *(max(r.start, r.longest) for r in phases))
            if bounds == (bounds := (settled, lcm(*(r.period for r in pieces)))):
                return found

    def _explore(self, initial: Hashable, settled: int, period: int) -> tuple[kernel.Graph, list[Grade]]:
        count = len(self._word.phases)
        step_at = cache(lambda at: self._stage(at // count + 1, at % count))
        # Stage -1 is the stem, and stage k the phase that has k others before it.
        rank_of = Numbering[Grade](0)

        def edges_from(node: _Node) -> Iterator[tuple[int, int, _Node, int]]:
            at, state = node
            following = at + 1 if at + 1 < (settled + period - 1) * count else (settled - 1) * count
            step = step_at(at) if at >= 0 else self._turn(self._word.stem)
            return ((0, rank_of[grade], (following, to), mark) for (to, mark), grade in step(state).items())

        graph, _ = reachable_graph((-1 if self._word.stem else 0, initial), edges_from, 1, is_buchi=True)
        return graph, rank_of.found

    def _stage(self, round: int, index: int) -> Step:
        once = self._once(self._word.phases[index], round)
        if len(self._word.phases) == 1:
            return once
        if (round, index) not in self._phases:
            self._phases[round, index] = self._repeated(once)
        return partial(self._phases[round, index].row, self._word._repeats(round, index))

    def _once(self, phase: Phase, round: int) -> Step:
        length = sum(share * len(letters) for letters, share in phase)
        steps = []
        for letters, share in phase:
            step = partial(self._pieces[letters].row, share * round) if share else self._turn(letters)
            steps.append(_scaled(step, Fraction(share, length)) if self._is_average else step)
        return _chain(steps, self._join)

    def _repeated(self, turn: Step) -> "_Repetition":
        return _Repetition(_CycleMeans(turn), max) if self._is_average else _Repetition(turn, self._join)


class _Repetition:
    """The rows of a word's powers. From every state met so far, they repeat from `start` on with `period`."""

    def __init__(self, turn: Step, join: Join) -> None:
        self._turn, self._join = turn, join
        self._orbits: dict[Hashable, tuple[list[Row], int]] = {}
        self.start = self.period = self.longest = 1

    def row(self, turns: int, state: Hashable) -> Row:
        if state not in self._orbits:
            self._orbits[state] = self._orbit(state)
        rows, again = self._orbits[state]
        return rows[turns - 1 if turns <= len(rows) else again + (turns - 1 - again) % (len(rows) - again)]

    def _orbit(self, state: Hashable) -> tuple[list[Row], int]:
        """The distinct rows, from one turn on, and the place of the one that comes again after them."""
        rows: list[Row] = []
        place: dict[Hashable, int] = {}
        row = self._turn(state)
        while (again := place.setdefault(frozenset(row.items()), len(rows))) == len(rows):
            rows.append(row)
            row = _extended(row, self._turn, self._join)
        period = len(rows) - again
        self.start, self.longest = max(self.start, again + 1), max(self.longest, period)
        self.period = lcm(self.period, period)
        return rows, again


class _CycleMeans:
    """A step, in which a move within a component has the greatest cycle mean there, and any other 0."""

    def __init__(self, turn: Step) -> None:
        self._turn = turn
        self._rows: dict[Hashable, Row] = {}

    def __call__(self, state: Hashable) -> Row:
        if state not in self._rows:
            self._grade(self._new_states(state))
        return self._rows[state]

    def _new_states(self, first: Hashable) -> dict[Hashable, int]:
        """Number the new states that `first` leads to. None shares a component with an earlier one."""
        states, number = [first], {first: 0}
        for state in states:
            for target, _ in self._turn(state):
                if target not in number and target not in self._rows:
                    number[target] = len(states)
                    states.append(target)
        return number

    def _grade(self, number: dict[Hashable, int]) -> None:
        moves = [(p, q, grade) for p in number for (q, _), grade in self._turn(p).items() if q in number]
        weights, ranks = rank_weights([*(grade.as_integer_ratio() for *_, grade in moves), (0, 1)])
        ends = ([number[move[end]] for move in moves] for end in (0, 1))
        graph = kernel.prolonged(kernel.Graph(len(number), 1, [0] * len(moves), ranks[:-1], *ends))
        levels, graded = tight_edges(graph, weights)
        component, mean = kernel.components(graph), dict[int, Grade]()
        _, level, source, _ = graded.columns()
        mean.update(
            (component[state], levels[rank]) for rank, state in zip(level, source, strict=True) if rank
        )
        for state, at in number.items():
            self._rows[state] = {
                (target, mark): mean.get(component[at], 0)
                if target in number and component[number[target]] == component[at]
                else 0
                for target, mark in self._turn(state)
            }


def _row(moves: Iterable[tuple[Grade, bool, Hashable]]) -> Row:
    row: Row = {}
    for grade, mark, target in moves:
        if grade > row.get((target, mark), -1):
            row[target, mark] = grade
    return row


def _extended(row: Row, step: Step, join: Join) -> Row:
    checkpoint()
    return _row(
        (join(grade, further), mark or next_mark, target)
        for (state, mark), grade in row.items()
        for (target, next_mark), further in step(state).items()
    )


def _chain(steps: Sequence[Step], join: Join) -> Step:
    @cache
    def chained(state: Hashable) -> Row:
        row = steps[0](state)
        for step in steps[1:]:
            row = _extended(row, step, join)
        return row

    return chained


def _scaled(step: Step, factor: Fraction) -> Step:
    @cache
    def scaled(state: Hashable) -> Row:
        return {end: factor * grade for end, grade in step(state).items()}

    return scaled
