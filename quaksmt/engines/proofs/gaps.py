"""Tables of gaps: by a simulation, by potentials, or by following all runs."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator
from fractions import Fraction
from functools import cache
from heapq import heappop, heappush
from itertools import count
from math import floor, lcm
from typing import TypeVar

from quaksmt.checker.evidence import Part
from quaksmt.checker.views import ZERO, Edge, View
from quaksmt.engines.proofs import tuning
from quaksmt.engines.proofs.listing import NO_LETTER, NumberedView, TableWriter, as_set, members
from quaksmt.model.numbers import finite
from quaksmt.model.reachability import Numbering
from quaksmt.model.work import Work, checkpoint

_Node = TypeVar("_Node", bound=Hashable)
_Gaps = dict[int, Fraction | None]
_Notes = tuple[int, int, _Gaps]
"""A state of the smaller view, a rank, and gaps."""

_WORK_PER_STEP = 10


def _challenges(
    smaller: NumberedView, bigger: NumberedView, state: int, reached: int
) -> Iterator[tuple[Edge, int]]:
    for edge in smaller.edges[state]:
        if smaller.is_useful[edge.target]:
            yield from ((edge, letter) for letter in bigger.letters_against(edge.guard, reached))


def _table(
    smaller: NumberedView,
    bigger: NumberedView,
    first: _Node,
    notes_of: Callable[[_Node], _Notes],
    following: Callable[[_Node, Edge, int], _Node],
) -> Part:
    """The rows that `first` leads to. A state of the smaller view that accepts nothing gets an idle row."""
    row = Numbering[tuple[_Node] | int]((first,) if smaller.is_useful[0] else 0)
    writer = TableWriter(smaller, bigger)
    for key in row.found:
        state, rank, gaps = (
            (key, smaller.component[key] - len(smaller.states), {})
            if isinstance(key, int)
            else notes_of(*key)
        )
        steps = [(NO_LETTER, row[e.target]) for e in smaller.edges[state] if not smaller.is_useful[e.target]]
        if not isinstance(key, int):
            challenges = _challenges(smaller, bigger, state, as_set(gaps))
            steps += ((letter, row[(following(key[0], edge, letter),)]) for edge, letter in challenges)
        writer.add_gaps(state, rank, gaps, steps)
    return writer.part("gaps")


_Position = tuple[int, int, tuple[tuple[int, int], ...]]
"""The smaller view's state, the bigger one's, and the letters and ranks that the bigger one has yet to
answer."""


def by_simulation(smaller: NumberedView, bigger: NumberedView, lookahead: int) -> Work[Part | None]:
    """The bigger view answers each edge with one that is no lighter, so many letters late. A row holds all
    the states that it could be in by now. It keeps to a reply until that loses."""
    weights = sorted({*smaller.view.weights, *bigger.view.weights})
    rank = cache(weights.index)

    @cache
    def replies(states: int, letter: int, least: int) -> int:
        moves = (move for state in members(states) for move in bigger.moves(state, letter))
        return as_set(move.target for move in moves if rank(move.weight) >= least)

    def reached(position: _Position) -> int:
        states = 1 << position[1]
        for letter, least in position[2]:
            states = replies(states, letter, least)
        return states

    def options(position: _Position, edge: Edge, letter: int) -> list[_Position]:
        pending = *position[2], (letter, rank(edge.weight))
        if len(pending) <= lookahead:
            found = [(edge.target, position[1], pending)]
        else:
            found = [
                (edge.target, state, pending[1:]) for state in members(replies(1 << position[1], *pending[0]))
            ]
        return [option for option in found if option not in lost and reached(option)]

    first: _Position = 0, 0, ()
    lost: set[_Position] = set()
    chosen: dict[tuple[_Position, Edge, int], _Position] = {}
    users: dict[_Position, list[tuple[_Position, Edge, int]]] = {first: []}
    waiting = [(first, *challenge) for challenge in _challenges(smaller, bigger, 0, 1)]
    while waiting and first not in lost:
        yield 3 * _WORK_PER_STEP
        if (challenge := waiting.pop())[0] in lost:
            continue
        if not (open_options := options(*challenge)):
            lost.add(challenge[0])
            waiting += users[challenge[0]]
            continue
        chosen[challenge] = best = max(open_options, key=users.__contains__)
        if best not in users:
            users[best] = []
            waiting += ((best, *more) for more in _challenges(smaller, bigger, best[0], reached(best)))
        users[best].append(challenge)
    if first in lost:
        return None
    return _table(
        smaller,
        bigger,
        first,
        lambda at: (at[0], 0, dict.fromkeys(members(reached(at)), ZERO)),
        lambda *key: chosen[key],
    )


def by_potentials(smaller: NumberedView, bigger: NumberedView) -> Part:
    """A table for sums and a bigger view with one run. The gap of a pair is the most that the smaller one can
    still gain."""

    def reply(pair: tuple[int, int], edge: Edge, letter: int) -> Edge:
        """The edge of the product, whose weight is the smaller view's gain."""
        move = max(bigger.moves(pair[1], letter), key=lambda move: move.weight)
        return Edge(letter, edge.weight - move.weight, edge.is_marked, (edge.target, move.target))

    def edges(pair: tuple[int, int]) -> list[Edge]:
        return [reply(pair, *challenge) for challenge in _challenges(smaller, bigger, pair[0], 1 << pair[1])]

    least = smaller.view.weights[0] - bigger.view.weights[-1]
    product = NumberedView(smaller.view.with_edges(edges, initial=(0, 0), weights=[least]))
    number = {pair: place for place, pair in enumerate(product.states)}
    gap_of = product.best().value if smaller.view.kind == "DSum" else _potentials(product).get

    def notes(pair: tuple[int, int]) -> _Notes:
        gap = gap_of(number[pair])
        rank = 0 if smaller.view.kind == "DSum" else product.component[number[pair]]
        return pair[0], rank, {pair[1]: None if gap is None else finite(gap)}

    return _table(smaller, bigger, (0, 0), notes, lambda *challenge: reply(*challenge).target)


def _potentials(product: NumberedView) -> dict[int, Fraction]:
    """Within each accepting component, where no cycle gains, the least gaps that a run from anywhere arrives
    with."""
    unit = lcm(*{edge.weight.denominator for _, edge in product.flat})
    gaps = {state: 0 for state, can_loop in enumerate(product.can_loop) if can_loop}
    inner = {
        state: [
            (int(e.weight * unit), e.target)
            for e in product.edges[state]
            if product.component[e.target] == product.component[state]
        ]
        for state in gaps
    }
    waiting, is_waiting = deque(gaps), set(gaps)
    while waiting:
        checkpoint()
        is_waiting.remove(state := waiting.popleft())
        for gain, target in inner[state]:
            if gaps[state] - gain < gaps[target]:
                gaps[target] = gaps[state] - gain
                waiting += {target} - is_waiting
                is_waiting.add(target)
    return {state: Fraction(gap, unit) for state, gap in gaps.items()}


def by_all_runs(smaller: NumberedView, bigger: NumberedView) -> Work[Part | None]:
    """A table for sums that follows all runs. In each round a mean may lag twice as far, and a discounted gap
    is rounded more finely."""
    views = smaller.view, bigger.view
    unit = lcm(*{weight.denominator for view in views for weight in view.weights})
    spread = max(view.weights[-1] for view in views) - min(view.weights[0] for view in views)
    for round in range(tuning.MOST_ROUNDS):
        if part := (
            yield from _Fronts(
                smaller, bigger, unit * views[0].discount.numerator ** (2 * round), spread, round
            ).search()
        ):
            return part
    return None


_Front = tuple[int, int, tuple[tuple[int, int], ...]]
"""A state of the smaller view, the lives that are left, and the gaps in whole units."""


class _Fronts:
    """Only minimal fronts are kept. A run that lags too far is *spent*. Under a mean it stays, and when all
    are spent they start afresh, at the cost of a life."""

    def __init__(
        self, smaller: NumberedView, bigger: NumberedView, unit: int, spread: Fraction, round: int
    ) -> None:
        self._smaller, self._bigger, self._unit = smaller, bigger, unit
        self._view: View = smaller.view
        self._is_mean = self._view.kind != "DSum"
        reach = floor(spread * unit * (2**round if self._is_mean else 1 / (1 - self._view.discount))) + 1
        self._spent, self._most = -reach - 1, 0 if self._is_mean else reach
        self._minimal: dict[int, list[_Front]] = defaultdict(list)

    def search(self) -> Work[Part | None]:
        first: _Front = 0, tuning.LIVES, ((0, 0),)
        self._minimal[0].append(first)
        waiting, arrivals = [(0, 0, first)], count(1)
        while waiting:
            *_, front = heappop(waiting)
            is_minimal = front == first or front in self._minimal[front[0]]
            for edge, letter in (
                _challenges(self._smaller, self._bigger, front[0], as_set(dict(front[2])))
                if is_minimal
                else ()
            ):
                if (later := self._after(front, edge, letter)) is None:
                    return None
                others = self._minimal[edge.target]
                yield _WORK_PER_STEP * (len(later[2]) + len(others) // 4)
                if not any(_is_below(other, later) for other in others):
                    others[:] = [*(other for other in others if not _is_below(later, other)), later]
                    heappush(waiting, (sum(gap - self._spent for _, gap in later[2]), next(arrivals), later))
        return _table(self._smaller, self._bigger, first, self._notes, self._covering)

    def _after(self, front: _Front, edge: Edge, letter: int) -> _Front | None:
        gaps: dict[int, int] = {}
        for state, gap in front[2]:
            for move in self._bigger.moves(state, letter):
                later = floor((gap + (move.weight - edge.weight) * self._unit) / self._view.discount)
                later = self._spent if gap == self._spent else min(later, self._most)
                gaps[move.target] = max(later, gaps.get(move.target, self._spent))
        if any(gap > self._spent for gap in gaps.values()):
            return (
                edge.target,
                front[1],
                tuple(sorted(i for i in gaps.items() if self._is_mean or i[1] > self._spent)),
            )
        if self._is_mean and gaps and front[1]:
            return edge.target, front[1] - 1, tuple((state, 0) for state in sorted(gaps))
        return None

    def _covering(self, front: _Front, edge: Edge, letter: int) -> _Front:
        later = self._after(front, edge, letter)
        assert later is not None
        return next(other for other in self._minimal[edge.target] if _is_below(other, later))

    def _notes(self, front: _Front) -> _Notes:
        return (
            front[0],
            front[1],
            {q: None if gap == self._spent else Fraction(gap, self._unit) for q, gap in front[2]},
        )


def _is_below(front: _Front, other: _Front) -> bool:
    gaps = dict(other[2])
    return front[1] <= other[1] and all(state in gaps and gap <= gaps[state] for state, gap in front[2])
