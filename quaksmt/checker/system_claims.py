"""How a bound on all executions of a system becomes a claim of safety.

`breach_of` describes the executions that would break a bound. Every such execution is *suspect* in all steps
from some step on, and completes infinitely many fair rounds. So there is none if no path completes more than
some number of rounds while it stays suspect, which is the bad state of `bad_state`.

The certificate supplies only `Allowances`. Any values are sound, and too small ones make the bad state
reachable. docs/certificate-format.md has the argument for each claim.
"""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from math import ceil, floor, inf
from typing import NamedTuple

from quaksmt.checker.monitors import (
    FALSE,
    TRUE,
    BuchiEdges,
    LinearForm,
    Monitors,
    RunningSum,
    StepWeight,
    in_whole_units,
)
from quaksmt.checker.rejection import Value


class Handshake(NamedTuple):
    request: int
    grant: int
    is_in_order: bool = False
    """Does the k-th request wait for the k-th grant, rather than each for the next?"""


class Bound(NamedTuple):
    """The claim that no execution has a value above `value`, or that none has one below it."""

    value: Value
    is_ceiling: bool
    function: str
    """The value function of the weights, or with a `handshake` of the waits."""
    weight: StepWeight
    handshake: Handshake | None
    fairness: Sequence[int]
    languages: Sequence[BuchiEdges]
    """The automata that must accept an execution."""


class Allowances(NamedTuple):
    rounds: int = 0
    """The fair rounds that a path may complete while it is suspect."""
    credit: int = 0
    """How far the sum of the weights may get beyond a mean before that counts."""
    backlog: int = 0
    """The requests that may be open at once, where they are granted in order."""


class Breach(NamedTuple):
    """The executions that are `suspect` from some step on, and have infinitely many steps with `is_round`."""

    suspect: int
    gain: LinearForm | None = None
    """If there is one, only those executions in which the sum of the gains has no upper bound."""
    waited: tuple[LinearForm, int, int] | None = None
    """The gain of a running sum, the steps that it counts, and its limit. A path on which that sum overflows
    is suspect from then on."""
    is_round: int = TRUE


class BadState(NamedTuple):
    literal: int
    rounds: RunningSum
    total: RunningSum | None
    """The credit of a mean, or the time that a request has waited."""

    @property
    def counters(self) -> list[RunningSum]:
        return [self.rounds] if self.total is None else [self.total, self.rounds]


def breach_of(monitors: Monitors, bound: Bound, backlog: int) -> Breach:
    """Add the monitors of a bound, and describe the executions that break it."""
    monitors.fairness += bound.fairness
    for number, language in enumerate(bound.languages):
        monitors.assume_run(f"given[{number}]", language)
    handshake, is_crowded = bound.handshake, FALSE
    if handshake is None and bound.is_ceiling:
        breach = _measure_above(monitors, bound.function, bound.weight, bound.value)
    elif handshake is None:
        breach = _measure_above(monitors, _DUAL[bound.function], bound.weight.negated(), -bound.value)
    else:
        if handshake.is_in_order:
            # One picked request can show that some wait is too long or too short, but not that all are.
            assert bound.is_ceiling == (bound.function == "Sup")
            handshake, is_dropped = _one_in_order(monitors, handshake, backlog)
            if bound.is_ceiling:
                is_crowded = monitors.since("crowded", is_dropped)
        breach = _DELAYS[bound.function, bound.is_ceiling](monitors, handshake, bound.weight, bound.value)
    is_round = monitors.rounds([literal for literal in monitors.fairness if literal != TRUE])
    return breach._replace(suspect=monitors.any(breach.suspect, is_crowded), is_round=is_round)


def bad_state(monitors: Monitors, breach: Breach, allowed: Allowances) -> BadState:
    """Add the counters of a breach. Every execution in it reaches the bad state."""
    suspect, is_round, total = breach.suspect, breach.is_round, None
    if breach.gain is not None:
        # An unbounded sum overflows again and again. Each overflow makes the next round count.
        was_due = monitors.variable("overdrawn")
        bits = monitors.number("credit", allowed.credit)
        total = monitors.running_sum(bits, breach.gain, was_due ^ 1, allowed.credit)
        is_due = monitors.any(was_due, total.overflows)
        monitors.latches[was_due] = monitors.all(is_due, is_round ^ 1)
        is_round = monitors.all(is_due, is_round)
    elif breach.waited is not None:
        gain, counts, limit = breach.waited
        total = monitors.running_sum(monitors.number("waited", limit), gain, counts, limit)
        suspect = monitors.any(suspect, monitors.since("overdue", total.overflows))
    bits = monitors.number("rounds", allowed.rounds)
    rounds = monitors.running_sum(bits, LinearForm(0, {is_round: 1}), suspect, allowed.rounds)
    return BadState(rounds.overflows, rounds, total)


# ---- measures ----

_DUAL = {"Sup": "Inf", "LimSup": "LimInf", "LimSupAvg": "LimInfAvg"}
_DUAL |= {second: first for first, second in _DUAL.items()}
"""A value is below v exactly if the dual function of the negated weights is above -v."""


def _measure_above(monitors: Monitors, function: str, weight: StepWeight, ceiling: Value) -> Breach:
    """The executions whose weights have a value above `ceiling` under this value function."""
    if isinstance(ceiling, float):
        return Breach(TRUE if ceiling == -inf else FALSE)
    if function in ("LimSupAvg", "LimInfAvg"):
        return Breach(TRUE, gain=in_whole_units(weight.constant - ceiling, weight.factors)[0])
    is_high = weight.is_above(ceiling)
    if function == "Sup":
        return Breach(monitors.since("high", is_high))
    if function == "Inf":
        return Breach(monitors.since("low", is_high ^ 1) ^ 1)
    if function == "LimSup":
        monitors.fairness.append(is_high)
        return Breach(TRUE)
    assert function == "LimInf"
    return Breach(is_high)


# ---- delays. No weight is negative. ----


def _longest_above(monitors: Monitors, delay: Handshake, weight: StepWeight, ceiling: Value) -> Breach:
    """The executions in which a request waits longer than `ceiling`, or for ever."""
    if isinstance(ceiling, float) or ceiling < 0:
        return Breach(TRUE if ceiling < 0 else FALSE)
    waits = _waits(monitors, delay)
    gain, unit = in_whole_units(weight.constant, weight.factors)
    # A request that waits for ever either passes the ceiling, or from some step on waits at no cost.
    is_free = weight.is_above(Fraction(0)) ^ 1
    return Breach(monitors.all(waits, is_free), waited=(gain, waits, floor(ceiling / unit)))


def _longest_below(monitors: Monitors, delay: Handshake, weight: StepWeight, lowest: Value) -> Breach:
    """The executions in which every request is granted, and the longest wait is below `lowest`."""
    if lowest <= 0:
        return Breach(FALSE)
    waits = _waits(monitors, delay)
    monitors.fairness.append(waits ^ 1)
    if isinstance(lowest, float):
        return Breach(TRUE)
    gain, unit = in_whole_units(weight.constant, weight.factors)
    limit = ceil(lowest / unit) - 1
    waited = monitors.running_sum(monitors.number("waited", limit), gain, waits, limit)
    return Breach(monitors.since("overdue", waited.overflows) ^ 1)


def _shortest_below(monitors: Monitors, delay: Handshake, weight: StepWeight, lowest: Value) -> Breach:
    """The executions in which some request is granted after a wait below `lowest`."""
    if lowest <= 0:
        return Breach(FALSE)
    gain, unit = in_whole_units(weight.constant, weight.factors)
    limit = None if isinstance(lowest, float) else ceil(lowest / unit) - 1
    return Breach(monitors.since("prompt", _is_granted_within(monitors, delay, gain, limit)))


def _shortest_above(monitors: Monitors, delay: Handshake, weight: StepWeight, ceiling: Value) -> Breach:
    """The executions in which no request is granted after a wait of at most `ceiling`."""
    if isinstance(ceiling, float) or ceiling < 0:
        return Breach(TRUE if ceiling < 0 else FALSE)
    gain, unit = in_whole_units(weight.constant, weight.factors)
    return Breach(
        monitors.since("prompt", _is_granted_within(monitors, delay, gain, floor(ceiling / unit))) ^ 1
    )


_DELAYS = {
    ("Sup", True): _longest_above,
    ("Sup", False): _longest_below,
    ("Inf", True): _shortest_above,
    ("Inf", False): _shortest_below,
}


def _one_in_order(monitors: Monitors, delay: Handshake, backlog: int) -> tuple[Handshake, int]:
    """Where the k-th request waits for the k-th grant: a request that an input picks, and its own grant.

    Only `backlog` open requests are counted, and the literal is true in a step that drops one more. After
    such a step the grant may come too early, but never too late.
    """
    request, grant, _ = delay
    was_picked = monitors.variable("picked")
    is_new = monitors.all(request, monitors.variable("pick"), was_picked ^ 1)
    monitors.latches[was_picked] = is_picked = monitors.any(was_picked, is_new)
    # The open requests that came before the picked one.
    ahead = monitors.number("ahead", backlog)
    arrives = monitors.all(request, is_picked ^ 1)
    is_dropped = monitors.all(arrives, monitors.equals(ahead, backlog), grant ^ 1)
    change = LinearForm(-1, Counter([monitors.all(arrives, is_dropped ^ 1), grant ^ 1]))
    monitors.running_sum(ahead, change, TRUE, backlog)
    return Handshake(is_new, monitors.all(is_picked, monitors.equals(ahead, 0), grant)), is_dropped


def _waits(monitors: Monitors, delay: Handshake) -> int:
    """True in the steps whose weight counts towards the wait of some request."""
    return monitors.all(monitors.since("asked", delay.request, delay.grant), delay.grant ^ 1)


def _is_granted_within(monitors: Monitors, delay: Handshake, gain: LinearForm, limit: int | None) -> int:
    """True in a step that grants a request which has waited for at most `limit`. Of the requests that one
    grant serves the latest has waited least, so only that one is followed."""
    request, grant, _ = delay
    was_in_time = monitors.variable("in time")
    is_in_time, is_late = monitors.any(request, was_in_time), FALSE
    waits = monitors.all(is_in_time, grant ^ 1)
    if limit is not None:
        bits = monitors.number("waited", limit)
        is_late = monitors.running_sum(bits, gain, waits, limit, forgets=request).overflows
    monitors.latches[was_in_time] = monitors.all(waits, is_late ^ 1)
    return monitors.all(is_in_time, grant)
