"""Compiling a quantity to the task that all engines take."""

from collections.abc import Mapping
from fractions import Fraction
from math import inf
from typing import NamedTuple

from quaksmt.constructions.guards import has_one_run
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.numbers import Value
from quaksmt.model.subject import Subject
from quaksmt.model.systems import monitors
from quaksmt.model.systems.observations import ObservedTerms
from quaksmt.model.systems.operators import Operator
from quaksmt.model.systems.scaling import Scaled, Scaling
from quaksmt.model.systems.scope import observed_terms
from quaksmt.model.systems.system import Delay, Measure, Quantity, terms_of
from quaksmt.model.systems.task import Task
from quaksmt.model.systems.terms import Term, apply, number
from quaksmt.model.systems.written_terms import WrittenTerm
from quaksmt.model.value_function import INF, SUP

_FIRST_CAP = 15
"""In steps. A higher cap spares a second round, and costs states where waits have no bound."""


_REQUEST = WrittenTerm("the request that is followed", is_condition=True)
_GRANT = WrittenTerm("the grant that is followed", is_condition=True)
_WEIGHT = WrittenTerm("the weight that is followed")
_WAIT = WrittenTerm("the wait that ends")
"""Names for the outputs of monitors. No user's term has such a text."""


class Cap(NamedTuple):
    """Where a monitor stops counting. It never overrates a value, and is exact below `height`."""

    steps: int
    unit: Fraction = Fraction(1)

    @property
    def height(self) -> Fraction:
        return self.steps * self.unit


def has_task(subject: Subject, *, is_negated: bool = False) -> bool:
    """Is the top value of `subject`, or of its negation, that of the best run of one graph?"""
    match subject:
        case Quantity(valuation=Measure()):
            return True
        case Quantity(valuation=Delay(value_function=function, in_order=True)):
            return function == (INF if is_negated else SUP)
        case Quantity(valuation=Delay(value_function=function)):
            return function in (SUP, INF)
        case Quantity(valuation=Automaton() as automaton):
            return not automaton.value_function.is_discounted and (not is_negated or has_one_run(automaton))
    return False


def needs_cap(quantity: Quantity) -> bool:
    """Does its monitor count something that has no known bound?"""
    delay = quantity.valuation
    return isinstance(delay, Delay) and (delay.in_order or delay.value_function == INF)


def observed_by(quantity: Quantity) -> ObservedTerms:
    """The terms of a quantity as they are written, at all indices."""
    return observed_terms(*quantity._instances().values())


def first_cap(quantity: Quantity, observed: ObservedTerms, above: Value) -> Cap:
    """A cap for a quantity that `needs_cap`, in the unit of its weights."""
    weight = _scaled(_followed(quantity, observed)["weight"])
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
    objective, languages = quantity.valuation, quantity.system.assumptions
    observed = observed or observed_by(quantity)
    assert isinstance(objective, Measure | Delay | Automaton)
    assert needs_cap(quantity) == (cap is not None)
    if isinstance(objective, Automaton) or (cap is None and None in quantity._instances()):
        return Task(observed, objective, languages, is_negated)
    terms = _followed(quantity, observed)
    outputs = {_WEIGHT: terms["weight"]}
    if isinstance(objective, Measure):
        objective = Measure(_WEIGHT, objective.value_function)
    else:
        objective = _watch_delay(objective, terms, outputs, cap)
    propositions = {
        WrittenTerm(name, is_condition=True) for own in languages for name in own.propositions or ()
    }
    monitored = observed.monitored(outputs, hidden=set(observed.written) - propositions)
    if isinstance(quantity.valuation, Delay):
        monitored.durations |= {_WEIGHT}
    return Task(monitored, objective, languages, is_negated)


def _followed(quantity: Quantity, observed: ObservedTerms) -> dict[str, Term]:
    """The terms of a measure or a delay by their roles, at an index that is chosen freely."""
    instances = [terms_of(instance.valuation) for instance in quantity._instances().values()]
    terms = monitors.at_any_index([list(map(observed.term, instance.values())) for instance in instances])
    return dict(zip(instances[0], terms, strict=True))


def _watch_delay(
    delay: Delay, terms: Mapping[str, Term], outputs: dict[WrittenTerm, Term], cap: Cap | None
) -> Measure | Delay:
    """Add the monitors of a delay to the `outputs`, and give the objective that reads them."""
    request, grant = terms["request"], terms["grant"]
    if cap and delay.in_order:
        request, grant = monitors.tagged_item(request, grant, cap.steps)
    outputs |= {_REQUEST: request, _GRANT: grant}
    if delay.value_function == SUP:
        return Delay(_REQUEST, _GRANT, _WEIGHT, SUP)
    assert cap is not None
    wait = monitors.ended_wait(request, grant, _scaled(terms["weight"]).numerator, cap.steps)
    outputs[_WAIT] = apply(Operator.PRODUCT, wait, number(cap.unit))
    return Measure(_WAIT, INF)


def _scaled(weight: Term) -> Scaled:
    if (scaled := Scaling(inf)(weight)) is None:
        raise UnsupportedError(
            "the shortest delay needs a weight that always has a value, in whole multiples of one unit; "
            "divide only by constants, and leave out powers and logarithms"
        )
    return scaled
