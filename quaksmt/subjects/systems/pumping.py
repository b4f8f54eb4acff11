"""Showing that a shortest wait, or a wait in order, has no bound, by the cycles of one execution.

A stretch between two visits of one state can be repeated. The system allows that, its constraints still hold,
and what was fair stays fair. A language allows it for infinitely many counts if it does for one that is
greater than the number of its states.
"""

from collections.abc import Hashable, Sequence
from fractions import Fraction
from math import inf

from quaksmt.constructions.restriction import accepting
from quaksmt.model.errors import InputError
from quaksmt.model.numbers import Value
from quaksmt.model.systems.delays import Moment
from quaksmt.model.systems.execution import Execution, Step
from quaksmt.model.systems.observations import ObservedTerms
from quaksmt.model.systems.system import Delay, Quantity
from quaksmt.model.systems.terms import PastTerm, parts_of
from quaksmt.model.systems.written_terms import WrittenTerm
from quaksmt.subjects.systems.replays import Replay


def pumped(
    quantity: Quantity, observed: ObservedTerms, execution: Execution
) -> tuple[bool, Execution | None]:
    """Do the cycles of this execution show that the top value is infinite? If one alone is a lasso with that
    value, it is given too."""
    delay = quantity._valuation
    assert isinstance(delay, Delay)
    terms = [*observed.terms, *observed.constraints, *observed.fairness]
    past = (part for part in parts_of(terms) if isinstance(part, PastTerm))
    memory = {WrittenTerm(f"the memory {place}"): term for place, term in enumerate(past)}
    variables = observed.source.influencing(terms)
    if not set(variables) <= set(execution.steps()[0].state):
        return False, None
    # A loop need not close on the other variables, so it could not be repeated with them.
    execution = execution._with_steps(
        step._replace(state={name: step.state[name] for name in variables}) for step in execution.steps()
    )
    replay = Replay(observed.extended(memory), _unrolled(Replay(observed, execution), delay))
    steps = replay.execution.steps()
    states = [(*step.state.items(), *(step.terms[name.text] for name in memory)) for step in steps]
    stem, loop = replay.moments(delay)
    cycles = (
        _growing_backlog(states, stem) if delay.in_order else _cycles_in_all_waits(states, [*stem, *loop])
    )
    if not cycles:
        return False, None
    lasso = Execution(steps[: cycles[0].start], steps[cycles[0].start : cycles[0].stop])
    if _value(quantity, observed, lasso) == inf:
        return True, lasso
    languages = quantity.system._assumptions
    turns = 1 + max((accepting(language)._buchi._tables.graph.states for language in languages), default=1)
    long_stem = _repeated(steps, range(len(stem)), cycles, turns)
    long_loop = _repeated(steps, range(len(stem), len(steps)), cycles, turns)
    return _value(quantity, observed, Execution(long_stem, long_loop)) > -inf, None


def _unrolled(replay: Replay, delay: Delay) -> Execution:
    """The same execution, with a turn of the loop in the stem, and a loop that ends with a grant if it has
    one. Then no wait goes from one part into another."""
    stem, loop = replay.execution.stem, replay.execution.loop
    grants = (at for at, moment in enumerate(replay.moments(delay)[1], 1) if moment.is_grant)
    cut = next(grants, 0)
    return Execution([*stem, *loop, *loop[:cut]], [*loop[cut:], *loop[:cut]])


def _growing_backlog(states: Sequence[Hashable], moments: Sequence[Moment]) -> list[range]:
    """A cycle among these moments with more requests than grants, if there is one."""
    lowest: dict[Hashable, tuple[int, int]] = {}
    backlog = 0
    for at, (state, moment) in enumerate(zip(states, moments, strict=False)):
        earlier, start = lowest[state] = min(lowest.get(state, (backlog, at)), (backlog, at))
        if backlog > earlier:
            return [range(start, at)]
        backlog += moment.is_request - moment.is_grant
    return []


def _cycles_in_all_waits(states: Sequence[Hashable], moments: Sequence[Moment]) -> list[range]:
    """For each grant that ends a wait, a cycle of positive weight after the latest request. There are none
    unless each has one."""
    cycles: list[range] = []
    visits: dict[Hashable, tuple[int, Value]] | None = None
    cycle: range | None = None
    total: Value = Fraction(0)
    for at, (state, (is_request, is_grant, weight)) in enumerate(zip(states, moments, strict=True)):
        if is_request:
            visits, cycle = {}, None
        elif visits is not None:
            start, earlier = visits.setdefault(state, (at, total))
            if cycle is None and total > earlier:
                cycle = range(start, at)
        if is_grant and visits is not None:
            if cycle is None:
                return []
            cycles.append(cycle)
            visits = None
        total += weight
    return cycles


def _repeated(steps: Sequence[Step], part: range, cycles: Sequence[range], turns: int) -> list[Step]:
    """A part of the steps, in which each cycle is taken so many times."""
    starting, repeated = {cycle.start: cycle for cycle in cycles}, list[Step]()
    for at in part:
        if at in starting:
            repeated += [*steps[at : starting[at].stop]] * (turns - 1)
        repeated.append(steps[at])
    return repeated


def _value(quantity: Quantity, observed: ObservedTerms, execution: Execution) -> Value:
    try:
        return Replay(observed, execution).value(quantity)
    except InputError:
        # It is not fair.
        return -inf
