"""The kernel's methods for one Büchi inclusion. None is best everywhere, so those that apply take turns."""

from collections.abc import Callable
from fractions import Fraction

from quaksmt import kernel
from quaksmt.constructions.threshold import cut
from quaksmt.engines.inclusion import Inclusion
from quaksmt.engines.jobs import follow
from quaksmt.engines.search import Progress, Search
from quaksmt.engines.turns import staggered

_HEAD_START = 10_000


class Methods:
    """Compares two automata over letter classes. What proved one threshold gets a head start at the next."""

    def __init__(self, inclusion: Inclusion) -> None:
        self._smaller, self._bigger, _ = inclusion
        self._transitions = inclusion.transitions
        self._favourite: str | None = None

    def compare(self, low: Fraction, high: Fraction) -> Search:
        """Does each word that reaches `low` in the smaller automaton reach `high` in the bigger?"""
        comparison = kernel.Comparison(cut(self._smaller, low), cut(self._bigger, high))
        yield Progress(100 + self._transitions // 4, "antichain", "starting")
        methods = _applicable(comparison)
        starts = {self._run(method): _HEAD_START * (method.__name__ != self._favourite) for method in methods}
        return (yield from staggered(starts))

    def _run(self, method: Callable[[], kernel.Job]) -> Search:
        """The job starts at its first turn, which an easy problem never reaches."""
        job = method()
        answer = yield from follow(
            job, self._smaller.tables.alphabet, "antichain", f"elements ({method.__name__})"
        )
        if answer.holds and job.clock > _HEAD_START // 20:  # any method proves a trivial threshold
            self._favourite = method.__name__
        return answer


def _applicable(comparison: kernel.Comparison) -> list[Callable[[], kernel.Job]]:
    if comparison.bigger_is_safety:  # as Inf gives
        return [comparison.subsets, comparison.simulation]
    if comparison.bigger_is_weak:  # as Sup and LimInf give
        return [comparison.complement, comparison.breakpoints, comparison.simulation]
    return [comparison.complement, comparison.contexts, comparison.renewal, comparison.simulation]
