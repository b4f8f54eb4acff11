"""Answering a quantity that has a task: the engines narrow the bounds, and a replay confirms the witness."""

import time
from collections.abc import Sequence
from contextlib import suppress
from math import inf
from typing import NamedTuple

from quaksmt.engines.bounds import Bounds, Offer
from quaksmt.engines.options import Options
from quaksmt.engines.portfolio import solve
from quaksmt.engines.scheduling import scheduled
from quaksmt.engines.search import Threshold
from quaksmt.model.errors import InternalError, LimitError
from quaksmt.model.numbers import Value
from quaksmt.model.results import Extremum, Verdict
from quaksmt.model.systems.monitors.draft import Cap
from quaksmt.model.systems.system import Delay, Measure, Quantity
from quaksmt.model.value_function import INF
from quaksmt.subjects.systems.replays import Replay
from quaksmt.subjects.systems.tasks import first_cap, needs_cap, observed_by, task_of
from quaksmt.subjects.systems.vacuity import look_for_deadlock

_CAP_FACTOR = 4
_MOST_CAPS = 8
_SECURE_AFTER, _SECURE_UNTIL = 0.5, 0.8
"""The shares of a time limit between which the best witness so far is replayed."""
_LAST_REPLAY_SECONDS = 0.12
"""Three replays of this length fit into the grace that the scheduler gives after a timeout."""


class _Confirmed(NamedTuple):
    """A witness that has been replayed. Its value has the sign of the bounds."""

    value: Value
    at_index: int | None
    replay: Replay


class QuantityQuestion:
    """The top value of a quantity or of its negation; or with a threshold, whether an execution meets it."""

    def __init__(
        self, quantity: Quantity, options: Options, threshold: Threshold | None = None, *, is_negated: bool
    ) -> None:
        self._quantity, self._options, self._sign = quantity, options, -1 if is_negated else 1
        self._instances, self._observed = quantity._instances(), observed_by(quantity)
        self.bounds = Bounds(threshold, is_negated=is_negated)
        self._confirmed: dict[Offer, _Confirmed] = {}
        self._start, self._has_secured = time.monotonic(), False

    def extremum(self) -> Extremum:
        bounds = self._solved()
        best = self._best_in_time() if bounds.witness else None
        reached = best.value if best else -inf if bounds.witness else bounds.lower
        look_for_deadlock(self._observed, best and best.replay.execution, self._options)
        lower, upper = sorted((self._sign * reached, self._sign * bounds.upper))
        return Extremum(
            lower=lower,
            upper=upper,
            witness=best and best.replay.execution,
            reason=None if lower == upper else bounds.reason or "timeout (replaying the best execution)",
            index=best.at_index if best else self._unbounded_index(),
            _invariant=self._invariant,
        )

    def is_met(self) -> Verdict:
        """Does some execution meet the threshold? If one does, it is the witness."""
        bounds = self._solved()
        if bounds.is_cleared is None:
            return Verdict(holds=None, engine=bounds.engine, reason=bounds.reason)
        best = self._confirm(bounds.offers[-1]) if bounds.is_cleared and bounds.witness else None
        look_for_deadlock(self._observed, best and best.replay.execution, self._options)
        if best is None:
            return Verdict(holds=bounds.is_cleared, engine=bounds.engine, _invariant=self._invariant)
        if not (bounds.threshold and bounds.threshold.is_met_by(best.value)):
            raise InternalError(f"the execution from {bounds.engine} does not show what it should")
        witness, values = best.replay.execution, (self._sign * best.value,)
        return Verdict(holds=True, engine=bounds.engine, witness=witness, values=values, index=best.at_index)

    @property
    def _invariant(self) -> object:
        return self.bounds.proof if self._options.certifies else None

    def _solved(self) -> Bounds:
        bounds = self.bounds
        if not needs_cap(self._quantity):
            task = task_of(self._quantity, self._observed, is_negated=bounds.is_negated)
            solve(task, bounds, self._options, self._secure)
            return bounds
        asked = self._sign * bounds.threshold.value if bounds.threshold else 0
        cap = first_cap(self._quantity, self._observed, above=asked)
        for _ in range(_MOST_CAPS):
            if not self._solve_capped(cap) or bounds.is_settled:
                return bounds
            cap = cap._replace(steps=_CAP_FACTOR * (cap.steps + 1) - 1)
        bounds.reasons.append("the waits are too long to follow, and no cycle shows that they have no bound")
        return bounds

    def _solve_capped(self, cap: Cap) -> bool:
        """Solve the task with this cap, and keep what that says of the quantity itself. Returns false if a
        limit was reached."""
        bounds, delay = self.bounds, self._quantity._valuation
        assert isinstance(delay, Delay)
        capped = Bounds(bounds.threshold, is_negated=bounds.is_negated)
        if not bounds.is_negated:
            capped.enough = cap.height
        solve(
            task_of(self._quantity, self._observed, is_negated=bounds.is_negated, cap=cap),
            capped,
            self._options,
        )
        bounds.reasons += capped.reasons
        if capped.witness is None:
            bounds.offer(capped.lower, None, capped.engine)
        else:
            with suppress(LimitError):
                self._take_witness(capped, cap)
        # A capped value is never too high. So it bounds a negated value, and else only below the cap.
        if bounds.is_negated and delay.value_function == INF and capped.upper < -cap.height:
            bounds.cap(-inf, capped.engine)
        elif bounds.is_negated or capped.upper < cap.height:
            bounds.cap(capped.upper, capped.engine, capped.proof)
        if capped.threshold and capped.is_cleared is False:
            bounds.exclude(capped.threshold, capped.engine, capped.proof)
        return capped.is_settled

    def _take_witness(self, capped: Bounds, cap: Cap) -> None:
        from quaksmt.subjects.systems.pumping import pumped

        found = self._replayed(capped.offers[-1])
        if found.value == -inf:
            return
        self.bounds.offer(found.value, lambda: found.replay.execution, capped.engine)
        self._confirmed.setdefault(self.bounds.offers[-1], found)
        if not self.bounds.is_negated and not self.bounds.is_settled and found.value >= cap.height:
            is_unbounded, lasso = pumped(
                self._instances[found.at_index], self._observed, found.replay.execution
            )
            if is_unbounded:
                self.bounds.offer(inf, (lambda: lasso) if lasso else None, capped.engine)

    # ---- replays ----

    def _replayed(self, offer: Offer) -> _Confirmed:
        replay = Replay(self._observed, offer.witness())
        if not replay.is_accepted_by(self._quantity.system):
            raise InternalError(f"an execution from {self.bounds.engine} breaks an assumption")
        values = {index: self._sign * replay.value(own) for index, own in self._instances.items()}
        index = max(values, key=values.__getitem__)
        if index is None:
            return _Confirmed(values[index], index, replay)
        # Only the terms at that index are of interest.
        return _Confirmed(values[index], index, Replay(observed_by(self._instances[index]), replay.execution))

    def _confirm(self, offer: Offer) -> _Confirmed:
        if offer not in self._confirmed:
            found, valuation = self._replayed(offer), self._quantity._valuation
            # An engine chooses a run of an automaton, or an index, and the replay may find a better one.
            has_choice = found.at_index is not None or not isinstance(valuation, Measure | Delay)
            most = self.bounds.upper if has_choice else offer.value
            if self.bounds.threshold is None and not offer.value <= found.value <= most:
                raise InternalError(f"an execution from {self.bounds.engine} lacks the value that was found")
            self._confirmed[offer] = found
        return self._confirmed[offer]

    def _secure(self) -> None:
        """What has not been replayed is no bound. So when half of the time is gone, replay what there is."""
        deadline, offers = self._options.deadline, self.bounds.offers
        if deadline is None or self._has_secured or self.bounds.threshold or not offers:
            return
        if time.monotonic() >= self._start + _SECURE_AFTER * (deadline - self._start):
            self._has_secured = True
            for offer in _spread(offers):
                self._confirm_by(offer, self._start + _SECURE_UNTIL * (deadline - self._start))

    def _best_in_time(self) -> _Confirmed | None:
        """The best witness that has been replayed, or still can be."""
        deadline = self._options.deadline
        for offer in reversed(_spread(self.bounds.offers)):
            if any(found.value >= offer.value for found in self._confirmed.values()):
                break
            self._confirm_by(offer, deadline and max(deadline, time.monotonic() + _LAST_REPLAY_SECONDS))
        return max(reversed(self._confirmed.values()), key=lambda found: found.value, default=None)

    def _confirm_by(self, offer: Offer, deadline: float | None) -> None:
        with suppress(LimitError), scheduled(Options(deadline=deadline), grace=0):
            self._confirm(offer)

    def _unbounded_index(self) -> int | None:
        """An index with an infinite value, for when no one execution shows that value."""
        if None in self._instances or self.bounds.lower < inf:
            return None
        for index, instance in self._instances.items():
            if QuantityQuestion(instance, self._options, is_negated=False)._solved().lower == inf:
                return index
        return None


def _spread(offers: Sequence[Offer]) -> list[Offer]:
    """A few of the offers, from the first to the last. The earlier ones mostly have shorter witnesses."""
    return [offers[place] for place in sorted({0, len(offers) // 4, len(offers) // 2, len(offers) - 1})]
