"""Sharing time among thresholds, and among strides.

Each stride decides the problem by itself. Which is quickest depends on where the bigger automaton is narrow.
"""

from contextlib import suppress
from fractions import Fraction

from quaksmt.constructions.threshold import as_buchi, at_threshold
from quaksmt.encodings.cnf import TooManyClausesError
from quaksmt.encodings.period import periodicity
from quaksmt.engines.basic import tuning
from quaksmt.engines.basic.symbolic.antichain import Attempt
from quaksmt.engines.basic.symbolic.threshold import HOLDS, BuchiInclusion
from quaksmt.engines.inclusion import Inclusion
from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import race, reporting, within
from quaksmt.engines.search import Answer, Search
from quaksmt.model.work import Work


def search(inclusion: Inclusion, options: Options) -> Search:
    proof = _Proof(inclusion, options)
    answer = yield from reporting(proof.run(), "symbolic", lambda: f"{proof.stats['elements']} elements")
    return answer._replace(stats=proof.stats)


class _Proof:
    def __init__(self, inclusion: Inclusion, options: Options) -> None:
        self._inclusion, self._solver = inclusion, options.solver
        self.stats = {"elements": 0, "calls": 0}

    def run(self) -> Work[Answer]:
        """Go round the thresholds with growing budgets, so that a hard one hides no easy refutation."""
        undecided, budget, outcome = list(self._inclusion.thresholds), tuning.FIRST_SYMBOLIC_BUDGET, HOLDS
        while undecided:
            thresholds, undecided = undecided, []
            for threshold in thresholds:
                work, is_only_one_left = self._at(threshold), not undecided and threshold == thresholds[-1]
                answer = yield from (work if is_only_one_left else within(budget, work))
                if answer is None:
                    undecided.append(threshold)
                elif answer.holds is None:
                    outcome = answer
                elif not answer.holds:
                    return answer
            budget *= tuning.SYMBOLIC_BUDGET_GROWTH
        return outcome

    def _at(self, threshold: Fraction) -> Work[Answer]:
        smaller, bigger = (
            as_buchi(self._inclusion.smaller, threshold),
            at_threshold(self._inclusion.bigger, threshold),
        )
        yield 100 + self._inclusion.transitions // 4
        too_large = Answer(None, "symbolic", reason=str(TooManyClausesError()))
        try:
            problem = yield from BuchiInclusion.of(smaller, bigger)
        except TooManyClausesError:
            return too_large
        period, depth = yield from periodicity(problem.machines.bigger)
        strides = [
            (1, self._with(problem, period)),
            (tuning.LONG_STRIDES, self._sweep(problem, period, depth)),
        ]
        if period > 1:
            strides.append((tuning.SINGLE_STEPS, self._with(problem, 1)))
        return (yield from race(*strides)) or too_large

    def _with(self, problem: BuchiInclusion, stride: int) -> Work[Answer | None]:
        with suppress(TooManyClausesError):
            return (yield from self._decide(problem, stride))
        return None

    def _sweep(self, problem: BuchiInclusion, period: int, depth: int) -> Work[Answer | None]:
        """Try twice the period, four times, and so on past the depth. The longest skips most, so it leads."""
        strides = [period << doublings for doublings in range(max(1, (depth // period).bit_length()), 0, -1)]
        budget = tuning.FIRST_SYMBOLIC_BUDGET
        while strides:
            for place, stride in enumerate(strides.copy(), start=1):
                try:
                    if answer := (yield from within(budget // place, self._decide(problem, stride))):
                        return answer
                except TooManyClausesError:
                    strides.remove(stride)
            budget *= tuning.SYMBOLIC_BUDGET_GROWTH
        return None

    def _decide(self, problem: BuchiInclusion, stride: int) -> Work[Answer]:
        return problem.decide(Attempt(problem.machines.guards, stride, self._solver, self.stats))
