"""The `sat` engine: bounded lasso search. It refutes, and at its bound it answers unknown.

The solver chooses the threshold along with the word, so all thresholds share one formula and what is learnt
about it. A lasso can be unrolled to any greater length, so lengths double and none is missed. Each length
gets a solver of its own, since the clauses that close the loop would be dead weight at the next; within a
length, turns are added incrementally.
"""

from collections.abc import Iterator
from contextlib import closing
from itertools import count

from quaksmt.encodings.cnf import ClauseSet, TooManyClausesError
from quaksmt.encodings.machines import GuardedPair, pair
from quaksmt.encodings.period import periodicity
from quaksmt.encodings.sat_lasso import LassoFormula
from quaksmt.engines.basic import tuning
from quaksmt.engines.inclusion import Inclusion
from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import race, reporting
from quaksmt.engines.search import Answer, Search
from quaksmt.model.lasso import Lasso
from quaksmt.model.work import Work
from quaksmt.solvers.sat import Solver


def search(inclusion: Inclusion, options: Options) -> Search:
    bounded = _BoundedSearch(inclusion, options)
    witness = yield from reporting(bounded.run(), "sat", lambda: f"length {bounded.stats['length']}")
    if witness is None:
        return Answer(None, "sat", reason=bounded.reason, stats=bounded.stats)
    return Answer(False, "sat", witness, stats=bounded.stats)


class _BoundedSearch:
    def __init__(self, inclusion: Inclusion, options: Options) -> None:
        self._inclusion, self._options = inclusion, options
        self.stats = {"length": 0, "formulas": 0}
        self.reason = "no counterexample can exist, but a lasso search proves nothing"

    def run(self) -> Work[Lasso | None]:
        smaller, bigger, thresholds = self._inclusion
        if not thresholds:
            return None
        try:
            machines = yield from pair(smaller, bigger, thresholds)
        except TooManyClausesError as error:
            self.reason = str(error)
            return None
        period, _ = yield from periodicity(machines.bigger, machines.smaller)
        if period == 1:
            return (yield from self._grow(machines, 1))
        # Loops that keep to the period are the likely ones, and their formulas are much smaller.
        return (
            yield from race(
                (1, self._grow(machines, period)), (tuning.OFF_PERIOD_LOOPS, self._grow(machines, 1))
            )
        )

    def _grow(self, machines: GuardedPair, period: int) -> Work[Lasso | None]:
        """Try ever longer lassos whose loop is a multiple of `period` long."""
        longest = self._options.max_length
        if longest is not None and self._options.has_default_limits:
            longest = max(longest, 2 * period)  # room for a stem and a loop
        for length in _lengths(period, longest):
            self.stats["length"] = max(self.stats["length"], length)
            try:
                witness = yield from self._solve(machines, length, period, exhaust=length == longest)
            except TooManyClausesError as error:
                self.reason = f"at length {length} {error}"
                return None
            if witness is not None:
                return witness
        if period == 1:
            self.reason = f"no counterexample up to length {longest}"
        return None

    def _solve(self, machines: GuardedPair, length: int, period: int, *, exhaust: bool) -> Work[Lasso | None]:
        """A counterexample of that length. Unless asked to `exhaust` the turns, try only a few."""
        with closing(Solver(self._options.solver)) as solver:
            loop_starts = range(length % period, length, period)
            lassos = yield from LassoFormula.encode(ClauseSet(solver.add), machines, length, loop_starts)
            while True:
                self.stats["formulas"] += 1
                if (model := (yield from solver.solve([lassos.goal()]))) is not None:
                    return lassos.decode(model)
                turns = 2 * lassos.turns
                if lassos.is_exhaustive or (not exhaust and turns > length.bit_length() + 1):
                    return None
                while lassos.turns < turns and not lassos.is_exhaustive:
                    yield from lassos.add_turn()


def _lengths(first: int, last: int | None) -> Iterator[int]:
    for length in (first << doublings for doublings in count()):
        if last is not None and length >= last:
            break
        yield length
    if last is not None and last >= first:
        yield last
