"""The Pareto front of two objectives.

With basic atoms alone it is finitely many points, which the branch and bound over thresholds lists. With
averages, a region and a branch of each objective reach a convex set. Its corners are the optima of weighted
sums, each weighted to stand at right angles to a known edge (Aneja and Nair, 1979). The front is what remains
of all those edges where no other dominates them.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from itertools import pairwise, product
from math import inf
from typing import NamedTuple

from quaksmt.engines.options import Options
from quaksmt.engines.search import Threshold
from quaksmt.model.errors import InternalError, LimitError, UnfinishedError, UnsupportedError
from quaksmt.model.growing import Word
from quaksmt.model.objective import LinearTerm
from quaksmt.model.results import Corner, OpenEnd
from quaksmt.model.work import checkpoint
from quaksmt.subjects.expressions import averages, thresholds
from quaksmt.subjects.expressions.goals import SearchGoal
from quaksmt.subjects.expressions.mixes import Z3, CycleMixer, Mix
from quaksmt.subjects.expressions.regions import regions
from quaksmt.subjects.expressions.setting import Setting, Vector
from quaksmt.subjects.expressions.words import word_for

_ONE = Fraction(1)


class _Source(NamedTuple):
    """The mix of cycles that reaches a point, and what is needed to make a word of it."""

    mixer: CycleMixer
    branches: Sequence[LinearTerm]
    mix: Mix


class _Point(NamedTuple):
    x: Fraction
    y: Fraction
    source: _Source


_Edge = tuple[_Point, _Point]
"""An edge of the front, by its upper left and its lower right end. They may be the same point."""


def pareto_front(setting: Setting, options: Options) -> list[list[Corner]]:
    functions = {setting.names[atom]: setting.atoms[atom].value_function for atom, *_ in setting.quantities}
    if name := next((name for name, function in functions.items() if function.is_discounted), None):
        raise UnsupportedError(
            f"{name} is a discounted sum, whose front may have no end of corners; leave it out"
        )
    if not setting.has_letters:
        return []
    if all(function.is_basic for function in functions.values()):
        with _keeping(points := _Points(setting)):
            thresholds.search(points, options)
        return points.front()
    if reason := averages.why_inexact(setting):
        raise UnsupportedError(f"{reason}; give a deterministic automaton")
    with _keeping(points := _Points(setting)):
        pieces = _pieces(_edges(setting, options, points))
        return _with_open_ends([[points.corner_at(point) for point in piece] for piece in pieces])


@contextmanager
def _keeping(points: "_Points") -> Iterator[None]:
    """Turn a limit that is reached in this block into an error that has the corners found so far."""
    try:
        yield
    except LimitError as error:
        raise UnfinishedError(error, points.front()) from None
    except MemoryError:
        raise UnfinishedError(LimitError("out of memory"), points.front()) from None


class _Points(SearchGoal):
    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self.corners: list[Corner] = []
        self._known: dict[tuple[Fraction, Fraction], Corner] = {}

    def front(self) -> list[list[Corner]]:
        return [[corner] for corner in sorted(self.corners, key=lambda corner: corner.first)]

    def corner_at(self, point: _Point) -> Corner:
        """The point as a corner, with its word. It is kept, unless a known corner beats it."""
        if point[:2] not in self._known:
            self._known[point[:2]] = corner = _corner(point, self.setting)
            if not any(point.x <= first and point.y <= second for first, second, _ in self.corners):
                self._add(corner)
        return self._known[point[:2]]

    def _add(self, new: Corner) -> None:
        self.corners = [*(c for c in self.corners if c.first > new.first or c.second > new.second), new]

    def wants(self, vector: Vector) -> bool:
        x, y = (term.worth(vector) for term in self.setting.terms)
        return x > -inf and not any(x <= first and y <= second for first, second, _ in self.corners)

    def leave_open(self, vector: Vector, reason: str) -> None:
        if self.wants(vector):
            raise LimitError(f"the front is not known whole: {reason}")

    def _keep(self, word: Word, vector: Vector) -> None:
        x, y = (term.at(vector) for term in self.setting.terms)
        self._add(Corner(x, y, word))


def _edges(setting: Setting, options: Options, points: _Points) -> list[_Edge]:
    first, second = setting.terms
    front: list[_Edge] = []
    z3, mixer_for = Z3(), averages.mixer_of(options)

    def wants(vector: Vector) -> bool:
        x, y = first.at(vector), second.at(vector)
        return first.worth(vector) > -inf and not any(min(_slacks(x, y, edge)) >= 0 for edge in front)

    both = LinearTerm.sum([(_ONE, first), (_ONE, second)])
    for region in regions(setting.runs(), setting.quantities, both.at, wants):
        mixer = mixer_for(region, setting.quantities, z3)
        # Both terms have the same constraints.
        for branches in product(first.branches(), second._replace(constraints=()).branches()):
            chain = _chain(mixer, branches, None if options.deadline is None else points.corner_at)
            new = _outside(list(pairwise(chain)) or [(point, point) for point in chain], front)
            front = _outside(front, new) + new
    return front


def _chain(
    mixer: CycleMixer, branches: Sequence[LinearTerm], keep: Callable[[_Point], object] | None
) -> list[_Point]:
    """The corners of one convex set, from left to right; none if nothing in it meets the constraints. `keep`
    gets each as it is found, since there will be no time to make its word after a timeout."""

    def optimum(*weights: Fraction) -> list[_Point]:
        mixes = list(
            mixer.rising(LinearTerm.sum(zip(weights, branches, strict=True)), Threshold(-inf, is_strict=True))
        )
        found = [_point(_Source(mixer, branches, mix)) for mix in mixes[-1:]]
        if found and keep:
            keep(found[0])
        return found

    done, waiting = optimum(Fraction(0), _ONE), optimum(_ONE, Fraction(0))
    while waiting:
        left, right = done[-1], waiting[-1]
        if left.x >= right.x:
            waiting.pop()
        elif right.y >= left.y:
            done[-1] = waiting.pop()
        elif _rise(left, middle := optimum(left.y - right.y, right.x - left.x)[0], right) > 0:
            waiting.append(middle)
        else:
            done.append(waiting.pop())
    return done


def _point(source: _Source) -> _Point:
    x, y = (branch.at(source.mix.vector) for branch in source.branches)
    return _Point(x, y, source)


def _rise(left: _Point, middle: _Point, right: _Point) -> Fraction:
    """A number that is positive exactly if `middle` is above the line through the other two points."""
    return -_slacks(middle.x, middle.y, (left, right))[2]


def _slacks(x: Fraction, y: Fraction, edge: _Edge) -> tuple[Fraction, Fraction, Fraction]:
    """Some point of `edge` dominates (x, y) exactly if none of these is negative."""
    left, right = edge
    return right.x - x, left.y - y, (left.y - right.y) * (left.x - x) + (right.x - left.x) * (left.y - y)


def _outside(edges: list[_Edge], others: Sequence[_Edge]) -> list[_Edge]:
    for other in others:
        checkpoint()
        edges = [part for edge in edges for part in _clipped(edge, other)]
    return edges


def _clipped(edge: _Edge, other: _Edge) -> Iterator[_Edge]:
    """What is left of `edge` without the stretch that `other` dominates."""
    low, high = Fraction(0), _ONE
    for start, end in zip(*(_slacks(point.x, point.y, other) for point in edge), strict=True):
        if start < 0 and end < 0:
            low, high = high, Fraction(-1)
        elif start < 0:
            low = max(low, start / (start - end))
        elif end < 0:
            high = min(high, start / (start - end))
    if low >= high:
        yield edge
        return
    if low > 0:
        yield edge[0], _between(edge, low)
    if high < 1:
        yield _between(edge, high), edge[1]


def _between(edge: _Edge, share: Fraction) -> _Point:
    """The point at this share of the edge. Mixing each flow of one end with each of the other keeps both
    the least and the greatest mean."""
    (mixer, branches, left), right = edge[0].source, edge[1].source.mix
    flows = [
        {cycle: (1 - share) * mine.get(cycle, 0) + share * theirs.get(cycle, 0) for cycle in mine | theirs}
        for mine, theirs in product(left.flows, right.flows)
    ]
    return _point(_Source(mixer, branches, mixer.mix(flows, left.branch)))


def _pieces(edges: list[_Edge]) -> list[list[_Point]]:
    pieces: list[list[_Point]] = []
    for left, right in sorted(edges, key=lambda edge: (edge[0].x, -edge[0].y, edge[1].x)):
        if not pieces or pieces[-1][-1][:2] != left[:2]:
            pieces.append([left])
        if right[:2] != left[:2]:
            if len(piece := pieces[-1]) > 1 and not _rise(piece[-2], piece[-1], right):
                piece.pop()
            piece.append(right)
    return pieces


def _with_open_ends(pieces: list[list[Corner]]) -> list[list[Corner]]:
    """Mark each end that the end of another piece beats. A piece keeps such an end where it was cut off."""
    ends = {corner[:2] for piece in pieces for corner in (piece[0], piece[-1])}

    def marked(corner: Corner) -> Corner:
        is_beaten = any(x >= corner.first and y >= corner.second for x, y in ends - {corner[:2]})
        return OpenEnd(*corner) if is_beaten else corner

    return [list(map(marked, piece)) for piece in pieces]


def _corner(point: _Point, setting: Setting) -> Corner:
    x, y, (mixer, branches, mix) = point
    margins = [
        LinearTerm.sum([(_ONE, branch)], -level) for branch, level in zip(branches, (x, y), strict=True)
    ]
    word = word_for(
        mix._replace(branch=LinearTerm.choice(margins, is_least=True)), mixer, Threshold(Fraction(0))
    )
    first, second = (setting.total(expression, word) for expression in setting.expressions)
    if first < x or second < y:
        raise InternalError(f"the word {word} falls short of its corner")
    return Corner(x, y, word)
