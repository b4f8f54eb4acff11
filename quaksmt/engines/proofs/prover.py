"""Evidence that finds its parts as the checker's claims ask for them."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import combinations
from math import inf
from typing import TypeVar

from quaksmt import kernel
from quaksmt.checker import views
from quaksmt.checker.evidence import Evidence, Part, difference, is_comparable, thresholds
from quaksmt.checker.letters import Valuations
from quaksmt.checker.views import BASIC, State, View
from quaksmt.engines.proofs import gaps, tuning
from quaksmt.engines.proofs.listing import NumberedView, written
from quaksmt.engines.proofs.strides import by_strides
from quaksmt.engines.proofs.watches import by_watches
from quaksmt.engines.scheduling import race, within
from quaksmt.model.errors import UndecidedError
from quaksmt.model.numbers import Value, finite, spell
from quaksmt.model.work import Work, finish, report

_Proof = TypeVar("_Proof")


class NoProofError(UndecidedError):
    """The second search has found no proof, and says why."""


class Prover(Evidence):
    """`given` are the parts that the first search knows: its word, and which case of a claim applies."""

    def __init__(self, given: Iterable[Part], patience: int | None) -> None:
        super().__init__(given)
        self._patience = patience
        self.parts: list[Part] = []

    def take(self, *kinds: str) -> Part:
        self.parts.append(super().take(*kinds))
        return self.parts[-1]

    def expect(self, part: Part) -> None:
        """Let the checker's own rule take `part` next."""
        self._parts = iter([part, *self._parts])

    def inclusion(self, smaller: View, bigger: View) -> None:
        is_basic = smaller.kind in BASIC
        ways = [(1, _by_thresholds(smaller, bigger))] if is_basic else []
        # Gaps serve for all thresholds at once, but their search is slow to pick letters among valuations.
        are_watches_better = is_basic and isinstance(bigger.letters, Valuations) and len(bigger.weights) <= 2
        if not are_watches_better and is_comparable(smaller, bigger) and views.marks_all(bigger):
            has_one_run = _has_one_run(bigger)
            if not is_basic or not has_one_run:
                ways.append((1, _by_gaps(smaller, bigger, is_simple=has_one_run)))
        if ways:
            self.parts += self._found(race(*ways))
        elif NumberedView(difference(smaller, bigger)).best().value(0) > 0:
            raise NoProofError("the format cannot choose among the runs of a sum with acceptance")
        else:
            self.expect({"part": "difference"})
            super().inclusion(smaller, bigger)

    def words(self, smaller: View, bigger: View) -> None:
        self.parts.append(self._found(_words(smaller, bigger)))

    def _found(self, work: Work[_Proof | None]) -> _Proof:
        report("certificate", f"{len(self.parts)} parts")
        if (proof := finish(work if self._patience is None else within(self._patience, work))) is None:
            hint = "" if self._patience is None else "; with a timeout the search may go on for longer"
            raise NoProofError(f"no proof was found{hint}")
        return proof

    def ceiling(self, view: View) -> Value:
        bound = NumberedView(view).best().value(0)
        self.parts.append({"part": "ceiling", "value": written(bound)})
        self.inclusion(view, views.constant(view, bound))
        return bound

    def floor(self, view: View) -> Fraction:
        listing = NumberedView(view)
        best = listing.best()
        if (run := best.run()) is None and best.value(0) > -inf:
            # No run has the supremum. One that comes close still shows a strict inequality with any margin.
            run = best.run_above(finite(best.value(0)) - Fraction(1, 10**12))
        if run is None:
            raise NoProofError("the word has no accepting run")
        part: Part = {"part": "run"}
        for key, path in run._asdict().items():
            edges = (listing.flat[label][1] for label in path.label)
            part[key] = [[spell(edge.weight), listing.states[edge.target]] for edge in edges]
        self.parts.append(part)
        return Evidence([part]).floor(view)

    def tops(self, view: View) -> dict[State, Fraction]:
        listing = NumberedView(view)
        best = listing.best()
        tops = {state: finite(best.value(place)) for place, state in enumerate(listing.states)}
        self.expect({"part": "tops", "tops": [[state, spell(top)] for state, top in tops.items()]})
        return super().tops(view)

    def hopeful(self, view: View, goal: Fraction) -> set[State]:
        """Backwards from one state of each component that has no way on."""
        listing = NumberedView(view)
        best = listing.best()
        left = {place for place in range(len(listing.states)) if best.value(place) >= goal}
        sources: list[list[int]] = [[] for _ in listing.states]
        for source, edge in listing.flat:
            sources[edge.target].append(source)
        order: list[int] = []
        for root in sorted(left, key=listing.component.__getitem__):
            reached = [root] if root in left else []
            left.discard(root)
            for state in reached:
                reached += (fresh := left.intersection(sources[state]))
                left -= fresh
            order += reached
        self.expect({"part": "hopeful", "states": [listing.states[state] for state in order]})
        return super().hopeful(view, goal)


def _has_one_run(view: View) -> bool:
    """Up to parallel edges."""
    pairs = (pair for state in views.reachable(view) for pair in combinations(view.edges(state), 2))
    return not any(a.target != b.target and view.letters.both(a.guard, b.guard) for a, b in pairs)


def _by_thresholds(smaller: View, bigger: View) -> Work[list[Part] | None]:
    parts: list[Part] = [{"part": "thresholds"}]
    for threshold in thresholds(smaller, bigger):
        part = yield from _words(views.reaching(smaller, threshold), views.reaching(bigger, threshold))
        if part is None:
            return None
        parts.append(part)
    return parts


def _by_gaps(smaller: View, bigger: View, *, is_simple: bool) -> Work[list[Part] | None]:
    mine, theirs = NumberedView(smaller), NumberedView(bigger)
    if is_simple:
        return [gaps.by_potentials(mine, theirs)]
    ways = [(4, gaps.by_simulation(mine, theirs, lookahead)) for lookahead in tuning.SHORT_LOOKAHEADS]
    ways.append((2, _by_long_lookaheads(mine, theirs)))
    if smaller.kind not in BASIC:
        ways.append((2, gaps.by_all_runs(mine, theirs)))
    part = yield from race(*ways)
    return None if part is None else [part]


def _by_long_lookaheads(smaller: NumberedView, bigger: NumberedView) -> Work[Part | None]:
    for lookahead in tuning.LONG_LOOKAHEADS:
        if part := (yield from gaps.by_simulation(smaller, bigger, lookahead)):
            return part
    return None


def _words(smaller: View, bigger: View) -> Work[Part | None]:
    mine, theirs = NumberedView(smaller), NumberedView(bigger)
    yield 5 * (len(mine.flat) + len(theirs.flat))
    handicaps = {kernel.Watching.SIMULATED: 1, kernel.Watching.LEVELS: 2, kernel.Watching.RENEWAL: 3}
    ways = [(handicap, by_watches(mine, theirs, watching)) for watching, handicap in handicaps.items()]
    # Strides show that the bigger automaton accepts everything, which is likely only if the smaller one does.
    strides = [(1, by_strides(theirs))] if len(mine.states) <= 2 else []
    return (yield from race(*ways, later=strides, head_start=tuning.HEAD_START))
