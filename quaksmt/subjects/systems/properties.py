"""Deciding the properties that a file states. They are asked together, so that they share their work."""

import time
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from quaksmt.engines.bounds import Bounds
from quaksmt.engines.options import Options
from quaksmt.engines.portfolio import solve
from quaksmt.engines.search import Threshold
from quaksmt.model.errors import InternalError, LimitError
from quaksmt.model.systems.execution import Execution
from quaksmt.model.systems.observations import ObservedTerms
from quaksmt.model.systems.operators import Operator
from quaksmt.model.systems.scope import observed_terms
from quaksmt.model.systems.system import Measure, Quantity, System
from quaksmt.model.systems.task import Task
from quaksmt.model.systems.terms import Term, apply
from quaksmt.model.systems.transition_system import Property
from quaksmt.model.systems.written_terms import WrittenTerm
from quaksmt.model.value_function import LIM_SUP, SUP
from quaksmt.subjects.systems.replays import Replay

if TYPE_CHECKING:
    from quaksmt.engines.circuits.invariants import Invariant

_ANY_VIOLATION = WrittenTerm("any of the violations", is_condition=True)


class Finding(NamedTuple):
    """What is known of one property."""

    holds: bool | None
    engine: str
    reason: str | None = None
    witness: Execution | None = None
    proof: "Invariant | None" = None
    """If a solver has proved it. Properties that were proved together share one."""


def decide(system: System, properties: Sequence[Property], options: Options) -> list[Finding]:
    """Find out for each property whether it holds. At a limit, those that are still open are unknown."""
    if options.engine == "reference":
        return [_by_reference(system, own) for own in properties]
    found = {own: Finding(None, options.engine, own.unread or None) for own in properties}
    readable = [own for own in properties if own.violation is not None]
    safety = [own for own in readable if not own.is_liveness]
    groups = [group for group in (safety, [own for own in readable if own.is_liveness]) if group]
    for group, share in _with_shares(groups, options):
        # One hard property must not hide the answers to the others. So half of the time is kept back.
        rest = _decide_together(system, group, share if len(group) == 1 else _share_of(share, 2), found)
        if rest and len(group) > 1 and share.deadline is not None:
            for alone, own_share in _with_shares([[own] for own in rest], share):
                _decide_together(system, alone, own_share, found)
    return [found[own] for own in properties]


def _by_reference(system: System, property: Property) -> Finding:
    from quaksmt.reference.systems import is_broken

    if property.violation is None:
        return Finding(None, "reference", property.unread)
    try:
        return Finding(not is_broken(system, property), "reference")
    except LimitError as error:
        return Finding(None, "reference", str(error))


def _with_shares(
    groups: Sequence[list[Property]], options: Options
) -> Iterator[tuple[list[Property], Options]]:
    """Yield each group with an equal share of the time that is left when its turn comes."""
    for done, group in enumerate(groups):
        yield group, _share_of(options, len(groups) - done)


def _share_of(options: Options, parts: int) -> Options:
    if options.deadline is None:
        return options
    now = time.monotonic()
    return options._replace(deadline=now + (options.deadline - now) / parts)


def _decide_together(
    system: System, group: list[Property], options: Options, found: dict[Property, Finding]
) -> list[Property]:
    """Ask whether any of the group fails, and again without those that do. Returns those that stay open."""
    while group:
        bounds = Bounds(Threshold(Fraction(1)))
        try:
            solve(_task(system, group), bounds, options)
            failing = (
                _failing(system, group, bounds.witness()) if bounds.is_cleared and bounds.witness else {}
            )
        except LimitError as error:
            found |= dict.fromkeys(group, Finding(None, options.engine, str(error)))
            return group
        if bounds.is_cleared is None:
            found |= dict.fromkeys(group, Finding(None, bounds.engine, bounds.reason))
            return group
        if not bounds.is_cleared:
            found |= dict.fromkeys(group, Finding(True, bounds.engine, proof=bounds.proof))
            break
        if not failing:
            raise InternalError(f"the execution from {bounds.engine} breaks no property")
        found |= {own: Finding(False, bounds.engine, witness=witness) for own, witness in failing.items()}
        group = [own for own in group if own not in failing]
    return []


def _task(system: System, group: Sequence[Property]) -> Task:
    observed = observing(system, group)
    violations = list(map(_violation, group))
    if len(group) == 1:
        # A lasso that need not close on a monitor of the rounds is often half as long.
        any_fails, *fairness = group[0].recurring or violations
    else:
        any_fails, fairness = apply(Operator.OR, *violations), []
    hidden = set(map(_name, group))
    monitored = observed.monitored({_ANY_VIOLATION: any_fails}, hidden, fairness=fairness)
    return Task(
        monitored, Measure(_ANY_VIOLATION, LIM_SUP if group[0].is_liveness else SUP), system._assumptions
    )


def _failing(system: System, group: Sequence[Property], execution: Execution) -> dict[Property, Execution]:
    """The properties that an execution breaks, each with a witness that shows its name alone."""
    replay = Replay(observing(system, group), execution)
    if not replay.is_accepted_by(system):
        return {}
    execution = replay.execution
    failing, steps = {}, execution.steps()
    for own in group:
        text = _name(own).text
        violations = [at for at, step in enumerate(steps) if step.terms[text]]
        shown = [step._replace(terms={own.name: step.terms[text]}) for step in steps] if violations else []
        if own.is_liveness and violations and violations[-1] >= len(execution.stem):
            failing[own] = execution._with_steps(shown)
        elif not own.is_liveness and violations:
            failing[own] = Execution(shown[: violations[0] + 1])
    return {
        own: witness._with_layout(system._source.layout([_violation(own)], witness))
        for own, witness in failing.items()
    }


def observing(system: System, group: Sequence[Property]) -> ObservedTerms:
    """The system under its assumptions, with the violation of each property as a term."""
    observed = observed_terms(
        Quantity(system, Measure(WrittenTerm("1"), SUP)), may_end=not group[0].is_liveness
    )
    return observed.extended({_name(own): _violation(own) for own in group})


def _name(property: Property) -> WrittenTerm:
    return WrittenTerm(f"the property {property.position} {property.name}", is_condition=True)


def _violation(property: Property) -> Term:
    assert property.violation is not None
    return property.violation
