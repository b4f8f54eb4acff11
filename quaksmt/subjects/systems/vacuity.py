"""Warnings for answers about a system that are vacuous, or that rest on a deadlock."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from math import inf

from quaksmt.engines.bounds import Bounds
from quaksmt.engines.explicit import EXPLICIT
from quaksmt.engines.options import Options
from quaksmt.engines.portfolio import solve
from quaksmt.engines.scheduling import scheduled
from quaksmt.engines.search import Threshold
from quaksmt.model.errors import InputError, LimitError, UnsupportedError, quoted
from quaksmt.model.question import Question
from quaksmt.model.results import Extremum, Verdict
from quaksmt.model.subject import Subject
from quaksmt.model.systems.execution import Execution
from quaksmt.model.systems.observations import ObservedTerms
from quaksmt.model.systems.system import Delay, Measure, Quantity, System
from quaksmt.model.systems.terms import variables_of
from quaksmt.model.systems.transition_system import DEADLOCK
from quaksmt.model.systems.written_terms import WrittenTerm
from quaksmt.model.value_function import INF, LIM_SUP, SUP
from quaksmt.model.work import finish
from quaksmt.subjects.systems.replays import Replay
from quaksmt.subjects.systems.tasks import observed_by, task_of

_VACUOUS = "no execution is accepted, so the answer says nothing"
_STEPS_TO_DEADLOCK = 1 << 16
_STUCK = WrittenTerm("the step of a deadlock", is_condition=True)


def caveats(question: Question, subjects: Sequence[Subject], answer: Verdict | Extremum) -> Iterator[str]:
    """What a user should know who gets this answer. It may search, within the limits of its caller."""
    first = subjects[0]
    if isinstance(answer, Verdict):
        value, is_for_all = None, question.is_universal_claim(answer.holds)
    else:
        value = answer.value
        is_for_all = value == (-inf if question is Question.TOP else inf)
    if isinstance(first, Quantity) and (is_for_all or value == 0) and _asks_for_bad_state(first):
        yield (
            "this is about infinite executions that are fair, and a finite path may still reach the bad "
            "state; check that with verify"
        )
    if isinstance(first, Quantity) and isinstance(first._valuation, Delay):
        if is_for_all or value in (0, inf):
            yield from _caveats_of_delay(first, answer)
    elif is_for_all and answer.witness is None:
        systems = (part for part in first._all_parts() if isinstance(part, System))
        if why := next(filter(None, map(why_no_execution, dict.fromkeys(systems))), None):
            yield why
        elif value == -inf:
            yield f"{_VACUOUS}; check the acceptance and the constraints"


def _caveats_of_delay(quantity: Quantity, answer: Verdict | Extremum) -> Iterator[str]:
    delay, witness = quantity._valuation, answer.witness
    assert isinstance(delay, Delay) and isinstance(witness, Execution | None)
    shown = delay.request if answer.index is None else delay.request.at(answer.index)
    if witness is not None and any(step.terms.get(shown.text, True) for step in witness.steps()):
        return
    is_requested, request = has_request(quantity), quoted(delay.request.text)
    if is_requested is False:
        never = f"the request {request} never holds, so the answer is vacuous; check it and the assumptions"
        yield why_no_execution(quantity.system) or never
    elif witness is not None:
        yield f"the execution that is shown has no request; demand some with --fair {request}"
    elif delay.value_function == INF and isinstance(answer, Extremum) and answer.cause == "starvation":
        yield f"no request is ever granted, so no wait ends; check the grant {quoted(delay.grant.text)}"


def why_no_execution(system: System) -> str | None:
    """A message that names the assumption to blame, if the system is found to have no execution."""
    if _has_execution(system) is not False:
        return None
    bare = system._without_assumptions()
    if bare == system or _has_execution(bare) is False:
        return f"{_VACUOUS}; check the system's own initial states, constraints and fairness"
    for condition in system._conditions:
        if _has_execution(bare._under(condition)) is False:
            return f"{_VACUOUS}; none meets {condition}, so weaken that"
    for language in system._assumptions:
        if _has_execution(bare._assuming(language)) is False:
            name = language._origin.formula or language._origin.path
            return f"{_VACUOUS}; none is in the language {quoted(name) if name else 'that is assumed'}"
    together = " and ".join(map(str, system._conditions)) or "the assumptions"
    return f"{_VACUOUS}; check {together}, which none meets together with the others"


def has_request(quantity: Quantity) -> bool | None:
    """Does the request of a delay hold in some execution? None if that was not found out in time."""
    assert isinstance(quantity._valuation, Delay)
    return _reaches_one(Quantity(quantity.system, Measure(quantity._valuation.request, SUP)))


def look_for_deadlock(observed: ObservedTerms, witness: Execution | None, options: Options) -> None:
    """Warn if the witness runs into a deadlock. The explorer warns of any that it meets, so if the options
    keep it out, take a short look for one."""
    if not observed.source.may_deadlock or observed.has_warned_of_deadlock:
        return
    with suppress(LimitError, UnsupportedError), scheduled(options, grace=0):
        if witness is not None and _may_be_stuck(witness):
            watching = observed.extended({_STUCK: observed.source.has_action(DEADLOCK)})
            if Replay(watching, witness).execution.steps()[-1].terms[_STUCK.text]:
                observed.warn_of_deadlock()
        if options.engine not in ("auto", EXPLICIT) and not observed.has_warned_of_deadlock:
            _explore_a_little(observed)


def _may_be_stuck(witness: Execution) -> bool:
    """A quick test that spares most replays: a deadlock has no action, and stays in its state."""
    last_steps = witness.loop or witness.steps()[-2:]
    return all(step.action is None and step.state == last_steps[0].state for step in last_steps)


def _explore_a_little(observed: ObservedTerms) -> None:
    from quaksmt.engines.explicit.exploration import Exploration, TooWideError

    with suppress(TooWideError, InputError, MemoryError):
        finish(Exploration(observed, keeps_steps=False).extend(_STEPS_TO_DEADLOCK))


def _has_execution(system: System) -> bool | None:
    if system._source.always_continues and not system._assumptions and not system._conditions:
        return system._source.has_initial_state()
    return _reaches_one(Quantity(system, Measure(WrittenTerm("1"), LIM_SUP)))


def _reaches_one(quantity: Quantity) -> bool | None:
    observed, bounds = observed_by(quantity), Bounds(Threshold(Fraction(1)))
    # This is no question of the user's.
    observed.has_warned_of_deadlock = True
    solve(task_of(quantity, observed), bounds, Options())
    return bounds.is_cleared


def _asks_for_bad_state(quantity: Quantity) -> bool:
    """Is it the peak of one of the file's bad states, in a system whose paths need not go on?"""
    system, measure = quantity.system, quantity._valuation
    if system._source.always_continues and not system._conditions:
        return False
    if not isinstance(measure, Measure) or measure.value_function != SUP or None not in quantity._instances():
        return False
    properties = system._source.properties()
    bad = (own.violation for own in properties if own.violation and not own.position.startswith(("j", "o")))
    return not variables_of(measure.weight.term(system._source)).isdisjoint(variables_of(*bad))
