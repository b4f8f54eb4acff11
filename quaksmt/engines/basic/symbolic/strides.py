"""Sharing time among thresholds, and among strides.

Each stride decides the problem by itself. Which is quickest depends on where the bigger automaton is narrow.
"""

from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from quaksmt.constructions.threshold import as_buchi, at_threshold
from quaksmt.encodings.cnf import TooLargeError
from quaksmt.encodings.period import periodicity
from quaksmt.engines.basic.symbolic.antichain import Setting
from quaksmt.engines.basic.symbolic.regular import regularised
from quaksmt.engines.basic.symbolic.threshold import HOLDS, BuchiInclusion
from quaksmt.engines.inclusion import Inclusion
from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import race, reporting, within
from quaksmt.engines.search import Answer, Search
from quaksmt.graph.lasso import evaluate
from quaksmt.model.automaton import Automaton
from quaksmt.model.work import Work

_FIRST_BUDGET = 50_000
_GROWTH = 4
_SWEEP_HANDICAP = 4
_IRREGULAR_HANDICAP = 4
_OFF_PERIOD_HANDICAP = 8


def search(inclusion: Inclusion, options: Options) -> Search:
    proof = _Proof(inclusion, options)
    answer = yield from reporting(proof.run(), "symbolic", lambda: f"{proof.stats['elements']} elements")
    return answer._replace(stats=proof.stats)


class _Measured(NamedTuple):
    problem: BuchiInclusion
    period: int
    depth: int


def _measured(smaller: Automaton, bigger: Automaton) -> Work[_Measured | None]:
    """None if the automata are too large to encode."""
    try:
        problem = yield from BuchiInclusion.of(smaller, bigger)
    except TooLargeError:
        return None
    return _Measured(problem, *(yield from periodicity(problem.machines.bigger)))


class _Proof:
    def __init__(self, inclusion: Inclusion, options: Options) -> None:
        self._inclusion, self._solver = inclusion, options.solver
        self.stats = {"elements": 0, "calls": 0}

    def run(self) -> Work[Answer]:
        """Go round the thresholds with growing budgets, so that a hard one hides no easy refutation."""
        undecided, budget, outcome = list(self._inclusion.thresholds), _FIRST_BUDGET, HOLDS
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
            budget *= _GROWTH
        return outcome

    def _at(self, threshold: Fraction) -> Work[Answer]:
        smaller, bigger = (
            as_buchi(self._inclusion.smaller, threshold),
            at_threshold(self._inclusion.bigger, threshold),
        )
        yield 100 + self._inclusion.transitions // 4
        given = yield from _measured(smaller, bigger)
        # A period that spans most of the automaton leaves nothing to gain.
        is_regular = given is not None and 2 * given.period > given.depth
        if not is_regular and (regular := (yield from regularised(smaller, bigger))):
            rivals = [(1, self._through(*regular, threshold)), (_IRREGULAR_HANDICAP, self._compare(given))]
        else:
            rivals = [(1, self._compare(given))]
        return (yield from race(*rivals)) or Answer(None, "symbolic", reason=str(TooLargeError()))

    def _through(self, smaller: Automaton, bigger: Automaton, threshold: Fraction) -> Work[Answer | None]:
        """The answer to the regular problem, if it carries over."""
        answer = yield from self._compare((yield from _measured(smaller, bigger)))
        if answer and answer.witness:
            mine, theirs = (evaluate(side, answer.witness) for side in self._inclusion[:2])
            return answer if mine >= threshold > theirs else None
        return answer

    def _compare(self, measured: _Measured | None) -> Work[Answer | None]:
        if measured is None:
            return None
        problem, period, depth = measured
        rivals = [(1, self._with(problem, period)), (_SWEEP_HANDICAP, self._sweep(problem, period, depth))]
        if period > 1:
            rivals.append((_OFF_PERIOD_HANDICAP, self._with(problem, 1)))
        return (yield from race(*rivals))

    def _with(self, problem: BuchiInclusion, stride: int) -> Work[Answer | None]:
        with suppress(TooLargeError):
            return (yield from self._decide(problem, stride))
        return None

    def _sweep(self, problem: BuchiInclusion, period: int, depth: int) -> Work[Answer | None]:
        """Try twice the period, four times, and so on past the depth. The longest skips most, so it leads."""
        strides = [period << doublings for doublings in range(max(1, (depth // period).bit_length()), 0, -1)]
        budget = _FIRST_BUDGET
        while strides:
            for place, stride in enumerate(strides.copy(), start=1):
                try:
                    if answer := (yield from within(budget // place, self._decide(problem, stride))):
                        return answer
                except TooLargeError:
                    strides.remove(stride)
            budget *= _GROWTH
        return None

    def _decide(self, problem: BuchiInclusion, stride: int) -> Work[Answer]:
        return problem.decide(Setting(problem.machines.guards, stride, self._solver, self.stats))
