"""Compiling a quantity to the task that all engines take."""

from fractions import Fraction

from quaksmt.constructions.guards import has_one_run
from quaksmt.model.automaton import Automaton
from quaksmt.model.numbers import Value
from quaksmt.model.subject import Subject
from quaksmt.model.systems.monitors import MONITORS
from quaksmt.model.systems.monitors.any_index import at_any_index
from quaksmt.model.systems.monitors.draft import Cap, Draft, in_whole_units
from quaksmt.model.systems.observations import ObservedTerms
from quaksmt.model.systems.scope import observed_terms
from quaksmt.model.systems.system import Delay, Measure, Quantity, terms_of
from quaksmt.model.systems.task import Task
from quaksmt.model.systems.terms import Term
from quaksmt.model.systems.written_terms import WrittenTerm
from quaksmt.model.value_function import INF, SUP

_FIRST_CAP = 15
"""In steps. A higher cap spares a second round, and costs states where waits have no bound."""


_REQUEST = WrittenTerm("the request that is followed", is_condition=True)
_GRANT = WrittenTerm("the grant that is followed", is_condition=True)
_WEIGHT = WrittenTerm("the weight that is followed")
_DURATION = WrittenTerm("the duration of a step")
"""Names for the outputs of monitors. No user's term has such a text."""


def has_task(subject: Subject, *, is_negated: bool = False) -> bool:
    """Is the top value of `subject`, or of its negation, that of the best run of one graph?"""
    match subject:
        case Quantity(_valuation=Measure()):
            return True
        case Quantity(_valuation=Delay(value_function=function, in_order=True)):
            return function == (INF if is_negated else SUP)
        case Quantity(_valuation=Delay(value_function=function)):
            return function in (SUP, INF)
        case Quantity(_valuation=Automaton() as automaton):
            return not automaton.value_function.is_discounted and (not is_negated or has_one_run(automaton))
    return False


def needs_cap(quantity: Quantity) -> bool:
    """Does its monitor count something that has no known bound?"""
    delay = quantity._valuation
    return isinstance(delay, Delay) and (delay.in_order or delay.value_function == INF)


def observed_by(quantity: Quantity) -> ObservedTerms:
    """The terms of a quantity as they are written, at all indices."""
    return observed_terms(*quantity._instances().values())


def first_cap(quantity: Quantity, observed: ObservedTerms, above: Value) -> Cap:
    """A cap for a quantity that `needs_cap`, in the unit of its weights."""
    weight = in_whole_units(followed(quantity, observed)["weight"])
    assert weight.numerator.span is not None
    steps = _FIRST_CAP * max(int(weight.numerator.span[1]), 1)
    return Cap(max(steps, int(max(above, 0) * weight.denominator) + 1), Fraction(1, weight.denominator))


def task_of(
    quantity: Quantity,
    observed: ObservedTerms | None = None,
    *,
    is_negated: bool = False,
    cap: Cap | None = None,
) -> Task:
    """Compile a quantity that `has_task`. One that `needs_cap` must be given one."""
    objective, languages = quantity._valuation, quantity.system._assumptions
    observed = observed or observed_by(quantity)
    assert isinstance(objective, Measure | Delay | Automaton)
    assert needs_cap(quantity) == (cap is not None)
    if isinstance(objective, Automaton) or (cap is None and None in quantity._instances()):
        return Task(observed, objective, languages, is_negated)
    terms = followed(quantity, observed)
    draft = Draft(
        objective.value_function, terms["weight"], terms.get("request"), terms.get("grant"), cap=cap
    )
    if isinstance(objective, Delay):
        draft = draft._replace(in_order=objective.in_order)
    for monitor in MONITORS:
        draft = monitor(draft)
    plain, outputs = _objective_of(draft)
    propositions = {
        WrittenTerm(name, is_condition=True) for own in languages for name in own.propositions or ()
    }
    # The weight of a delay stays observed where a monitor has used it up, since it must not be negative.
    durations = {_DURATION: terms["weight"]} if isinstance(objective, Delay) else {}
    hidden = set(observed.written) - propositions
    return Task(observed.monitored(durations | outputs, hidden, durations), plain, languages, is_negated)


def followed(quantity: Quantity, observed: ObservedTerms) -> dict[str, Term]:
    """The terms of a measure or a delay by their roles, at an index that is chosen freely."""
    instances = [terms_of(instance._valuation) for instance in quantity._instances().values()]
    terms = at_any_index([list(map(observed.term, instance.values())) for instance in instances])
    return dict(zip(instances[0], terms, strict=True))


def _objective_of(draft: Draft) -> tuple[Measure | Delay, dict[WrittenTerm, Term]]:
    """The objective of a draft that needs no more monitors, and what the names in it mean."""
    if draft.request is None or draft.grant is None:
        return Measure(_WEIGHT, draft.value_function), {_WEIGHT: draft.weight}
    outputs = {_REQUEST: draft.request, _GRANT: draft.grant, _DURATION: draft.weight}
    return Delay(_REQUEST, _GRANT, _DURATION, draft.value_function), outputs
