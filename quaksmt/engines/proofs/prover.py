"""Evidence that finds its parts as the checker's claims ask for them."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import inf

from quaksmt.checker import claims, views
from quaksmt.checker.claims import BASIC, Evidence, Part
from quaksmt.checker.views import State, View
from quaksmt.engines.proofs import gaps, watches
from quaksmt.engines.proofs.listing import Listing
from quaksmt.engines.proofs.strides import by_strides
from quaksmt.engines.scheduling import race, within
from quaksmt.graph.fair import FairSums
from quaksmt.model.errors import UndecidedError
from quaksmt.model.numbers import Value, finite, spell
from quaksmt.model.work import Work, finish, report

_LOOKAHEADS = (0, 1, 2, 3)
_HEAD_START = 200_000
"""The work that listing gets before a SAT solver is imported."""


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

    def inclusion(self, smaller: View, bigger: View) -> None:
        report("certificate", f"{len(self.parts)} parts")
        is_simple = claims.has_one_run(bigger)
        ways = [(1, self._by_thresholds(smaller, bigger))] if smaller.kind in BASIC else []
        if (
            claims.is_comparable(smaller, bigger)
            and (is_simple or not bigger.rejects)
            and not (ways and is_simple)
        ):
            ways.append((1, self._by_gaps(smaller, bigger, is_simple=is_simple)))
        if not ways:
            raise NoProofError("the format has no proof for a nondeterministic sum with acceptance")
        work = race(*ways)
        if (parts := finish(work if self._patience is None else within(self._patience, work))) is None:
            raise NoProofError(
                "no proof was found" + " (a timeout may make the search go on)" * bool(self._patience)
            )
        self.parts += parts

    def _by_thresholds(self, smaller: View, bigger: View) -> Work[list[Part] | None]:
        parts: list[Part] = [{"part": "thresholds"}]
        for threshold in claims.thresholds(smaller, bigger):
            if (
                part := (
                    yield from _words(views.reaching(smaller, threshold), views.reaching(bigger, threshold))
                )
            ) is None:
                return None
            parts.append(part)
        return parts

    def _by_gaps(self, smaller: View, bigger: View, *, is_simple: bool) -> Work[list[Part] | None]:
        mine, theirs = Listing(smaller), Listing(bigger)
        if is_simple:
            part = gaps.by_potentials(mine, theirs)
        else:
            ways = [(4, gaps.by_simulation(mine, theirs, lookahead)) for lookahead in _LOOKAHEADS]
            part = yield from race(
                *ways, *([] if smaller.kind in BASIC else [(2, gaps.by_all_runs(mine, theirs))])
            )
        if part is None or not bigger.rejects:
            return None if part is None else [part]
        accepted = yield from _words(smaller, bigger)
        return None if accepted is None else [part, accepted]

    def ceiling(self, view: View) -> Value:
        bound = Listing(view).best().value(0)
        self.parts.append({"part": "ceiling", "value": spell(bound)})
        self.inclusion(view, views.constant(view, bound))
        return bound

    def floor(self, view: View) -> Fraction:
        listing = Listing(view)
        best = listing.best()
        if (run := best.run()) is None and isinstance(best, FairSums) and best.value(0) > -inf:
            # No run has the supremum. One that comes close still shows a strict inequality with any margin.
            run = best.run_above(finite(best.value(0)) - Fraction(1, 10**12))
        if run is None:
            raise NoProofError("the word has no accepting run")
        part: Part = {"part": "run"}
        for key, path in run._asdict().items():
            edges = (listing.flat[label // 2][1] for label in path.label)
            part[key] = [[spell(edge.weight), listing.states[edge.target]] for edge in edges]
        self.parts.append(part)
        return Evidence([part]).floor(view)

    def tops(self, view: View) -> dict[State, Fraction]:
        listing = Listing(view)
        best = listing.best()
        tops = {state: finite(best.value(place)) for place, state in enumerate(listing.states)}
        self._parts = _before(
            {"part": "tops", "tops": [[state, spell(top)] for state, top in tops.items()]}, self._parts
        )
        return super().tops(view)

    def hopeful(self, view: View, goal: Fraction) -> set[State]:
        """Backwards from one state of each component that has no way on."""
        listing = Listing(view)
        best = listing.best()
        left = {place for place in range(len(listing.states)) if best.value(place) >= goal}
        sources: list[list[int]] = [[] for _ in listing.states]
        for source, edge in listing.flat:
            sources[edge.target].append(source)
        order: list[int] = []
        for root in sorted(left, key=listing.component.__getitem__):
            reached = [root] * (root in left)
            left.discard(root)
            for state in reached:
                reached += (fresh := left.intersection(sources[state]))
                left -= fresh
            order += reached
        self._parts = _before(
            {"part": "hopeful", "states": [listing.states[state] for state in order]}, self._parts
        )
        return super().hopeful(view, goal)


def _before(part: Part, rest: Iterator[Part]) -> Iterator[Part]:
    return iter([part, *rest])


def _words(smaller: View, bigger: View) -> Work[Part | None]:
    mine, theirs = Listing(smaller), Listing(bigger)
    yield 5 * (len(mine.flat) + len(theirs.flat))
    ways = [(1, _by_watches(watches.Stems(mine, theirs)))]
    # Strides show that the bigger automaton accepts everything, which is likely only if the smaller one does.
    if len(mine.states) <= 2:
        ways.append((1, _later(by_strides(theirs))))
    return (yield from race(*ways))


def _by_watches(stems: watches.Stems) -> Work[Part | None]:
    yield from stems.search()
    return (yield from race((1, watches.by_levels(stems)), (2, watches.by_renewal(stems))))


def _later(work: Work[Part | None]) -> Work[Part | None]:
    yield _HEAD_START
    return (yield from work)
