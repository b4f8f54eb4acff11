"""The minimal elements that words lead to from given ones."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple, Self

from quaksmt.encodings.cnf import ClauseSet
from quaksmt.encodings.guards import Guards
from quaksmt.encodings.machines import Moves
from quaksmt.encodings.sat_step import ElementMoves, StepFormula
from quaksmt.model.work import Work
from quaksmt.solvers.sat import Solver

_ENTRIES_PER_ELEMENT = 5


class Element:
    """A state with a set of facts, and the block of `letters` that leads here from the `parent`."""

    __slots__ = ("facts", "is_subsumed", "letters", "parent", "state")

    def __init__(
        self,
        state: int,
        facts: frozenset[int],
        parent: "Element | None" = None,
        letters: tuple[str, ...] = (),
    ) -> None:
        self.state, self.facts, self.parent, self.letters = state, facts, parent, letters
        self.is_subsumed = False

    def history(self) -> "tuple[Element, list[str]]":
        """The element without a parent that this one stems from, and the word that leads here from it."""
        blocks, element = [], self
        while element.parent is not None:
            blocks.append(element.letters)
            element = element.parent
        return element, [letter for block in reversed(blocks) for letter in block]


class Attempt(NamedTuple):
    """What all antichains of one attempt share."""

    guards: Guards
    stride: int
    solver: str | None
    stats: dict[str, int]


class Antichain:
    """Explores on a solver of its own, which a `with` statement frees."""

    def __init__(self, attempt: Attempt, states: Moves, facts: Moves) -> None:
        self._stats = attempt.stats
        self._solver = Solver(attempt.solver)
        self._formula = ClauseSet(self._solver.add)
        self._step = StepFormula(self._formula, ElementMoves(attempt.guards, states, facts, attempt.stride))
        self._minimal: dict[int, list[Element]] = defaultdict(list)
        self._frontier: list[tuple[int, int, Element]] = []
        self._arrivals = count()
        self._last: Element | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._solver.close()

    def __iter__(self) -> Iterator[Element]:
        """The minimal elements so far."""
        return (element for elements in self._minimal.values() for element in elements)

    def start(self, elements: Iterable[Element]) -> Work[None]:
        starts = list(elements)
        yield from self._step.encode({e.state for e in starts}, {fact for e in starts for fact in e.facts})
        for element in starts:
            yield from self._insert(element)

    def advance(self) -> Work[Element | None]:
        """The next element, smallest first; None at the fixpoint. Every minimal element comes up once."""
        if self._last is not None:
            yield from self._expand(self._last)
        while self._frontier:
            *_, self._last = heappop(self._frontier)
            if not self._last.is_subsumed:
                return self._last
        return None

    def _expand(self, element: Element) -> Work[None]:
        """Add successors until none is left. After each, ask for one with fewer facts still."""
        leaving = self._step.leaving(element.state, element.facts)
        shrinking: list[int] = []
        while not element.is_subsumed:
            self._stats["calls"] += 1
            model = yield from self._solver.solve(leaving + shrinking)
            if model is None and not shrinking:
                return
            if model is None:
                shrinking = []
                continue
            letters, states, facts = yield from self._step.decode(model, element.state, element.facts)
            for state in sorted(states):
                yield from self._insert(Element(state, facts, element, letters))
            shrinking = self._step.within(facts) if facts else []

    def _insert(self, element: Element) -> Work[None]:
        others, facts = self._minimal[element.state], element.facts
        if not any(other.facts <= facts for other in others):
            for other in others:
                other.is_subsumed = facts <= other.facts
            others[:] = [*(other for other in others if not other.is_subsumed), element]
            heappush(self._frontier, (len(facts), next(self._arrivals), element))
            self._step.block(element.state, facts)
            self._stats["elements"] += 1
        yield self._formula.new_work(_ENTRIES_PER_ELEMENT + len(facts)) + len(others) // 4
