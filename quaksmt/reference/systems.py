"""The questions about systems, named as in the library. They give no witnesses.

The interpreter lists every step. A single measure or delay is then a matter of paths and cycles. Any other
subject becomes an expression over automata that read the steps.
"""

from collections.abc import Mapping
from fractions import Fraction
from math import inf

from quaksmt.model.automaton import Automaton
from quaksmt.model.circuits.reset import Reset
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.expression import Expression
from quaksmt.model.numbers import Number, Value, exact
from quaksmt.model.results import Cause, Extremum, PropertyResult, Verdict
from quaksmt.model.subject import Subject
from quaksmt.model.systems.execution import Execution
from quaksmt.model.systems.forms.gates import GateSystem
from quaksmt.model.systems.observations import Observation, ObservedTerms
from quaksmt.model.systems.scope import observed_terms
from quaksmt.model.systems.system import Delay, Measure, Quantity, System
from quaksmt.model.systems.transition_system import Property
from quaksmt.model.systems.written_terms import WrittenTerm
from quaksmt.model.value_function import INF, SUP
from quaksmt.reference import delays, expressions, nested
from quaksmt.reference.executions import Executions, executions_of, only_execution, supremum
from quaksmt.reference.referee import extremum, verdict
from quaksmt.reference.step_automata import StepAutomata, assuming_all

_VIOLATION = WrittenTerm("the violation", is_condition=True)


def evaluate(subject: Subject, execution: Execution) -> Value:
    """The value of an execution is the top value of the system that has no other."""
    is_measure = isinstance(subject, Quantity) and isinstance(subject._valuation, Measure)
    if execution.phases or (execution.is_finite and not is_measure):
        raise UnsupportedError("the reference evaluates only lassos")
    observed = observed_terms(subject, assumes=False)
    graph = _ExecutionGraph(observed, only_execution(observed, execution))
    match subject:
        case Quantity(_valuation=Delay(value_function=function)) if function == INF:
            return graph.extreme(subject, -1) if graph.of(subject.system).arcs else -inf
    return graph.extreme(subject, 1)


def top_value(subject: Subject) -> Extremum:
    return _extremum(subject, 1)


def bottom_value(subject: Subject) -> Extremum:
    return _extremum(subject, -1)


def _extremum(subject: Subject, sign: int) -> Extremum:
    """The extreme over the executions, and over the indices of a `[*]`."""
    instances = _instances(subject)
    values = {index: _explored(own).extreme(own, sign) for index, own in instances.items()}
    index = max(values, key=lambda index: sign * values[index])
    found, best = extremum(values[index])._replace(index=index), instances[index]
    if sign > 0 and values[index] == inf and isinstance(best, Quantity):
        return found._replace(cause=min(causes(best), default=None))
    return found


def causes(quantity: Quantity) -> set[Cause]:
    """The reasons that may be given for an infinite top value of a longest delay."""
    delay = quantity._valuation
    if not isinstance(delay, Delay) or delay.value_function != SUP:
        return set()
    events = _events(_explored(quantity).of(quantity.system), delay)
    if delay.in_order:
        can_starve, has_no_bound = delays.can_starve_in_order(events), delays.may_have_no_bound(events)
    else:
        can_starve, has_no_bound = delays.can_starve(events), delays.longest_granted(events) == inf
    possible: dict[Cause, bool] = {"starvation": can_starve, "unbounded": has_no_bound}
    return {cause for cause, is_possible in possible.items() if is_possible}


def is_nonempty(subject: Subject, threshold: Number) -> Verdict:
    bound = exact(threshold, "threshold")
    if (best := top_value(subject).upper) != bound or "DSum" not in str(subject):
        return verdict(best >= bound)
    # A discounted sum need not attain its supremum.
    instances = _instances(subject).values()
    return verdict(any(expressions.is_nonempty(_explored(own).expression(own), bound) for own in instances))


def is_universal(subject: Subject, threshold: Number) -> Verdict:
    return verdict(bottom_value(subject).lower >= exact(threshold, "threshold"))


def is_constant(subject: Subject) -> Verdict:
    graph = _explored(subject)
    return verdict(graph.extreme(subject, 1) <= graph.extreme(subject, -1))


def is_included(smaller: Subject, bigger: Subject) -> Verdict:
    if (graph := _explored(smaller, bigger)).is_empty:
        return verdict(True)
    return expressions.is_included(graph.expression(smaller), graph.expression(bigger))


def is_equivalent(first: Subject, second: Subject) -> Verdict:
    return verdict(bool(is_included(first, second) and is_included(second, first)))


def ratio(dividend: Subject, divisor: Subject) -> Extremum:
    if (graph := _explored(dividend, divisor)).is_empty:
        return extremum(Fraction(0))
    return expressions.ratio(graph.expression(dividend), graph.expression(divisor))


def verify(system: System) -> Verdict:
    """Check all the properties that the system states."""
    results = [PropertyResult(own.name, not is_broken(system, own)) for own in system._source.properties()]
    return verdict(all(result.holds for result in results))._replace(properties=tuple(results))


def is_broken(system: System, property: Property, execution: Execution | None = None) -> bool:
    """Is a property broken by this execution or finite path; or if none is given, by any?"""
    observed = observed_terms(system.measure("1", SUP), may_end=not property.is_liveness)
    observed, reset = (observed, None) if execution else _at_power_up(observed)
    if reset:
        stated = {(own.name, own.position): own for own in observed.source.properties()}
        property = stated[property.name, property.position]
    if property.violation is None:
        raise UnsupportedError(property.unread)
    observed = observed.extended({_VIOLATION: property.violation})
    graph = only_execution(observed, execution) if execution else executions_of(observed, reset)
    parts = (
        _ExecutionGraph(observed, graph).of(system).fair_components if property.is_liveness else [graph.arcs]
    )
    return any(arc.label.values[_VIOLATION] for arcs in parts for arc in arcs)


def _instances(subject: Subject) -> Mapping[int | None, Subject]:
    return subject._instances() if isinstance(subject, Quantity) else {None: subject}


def _explored(*subjects: Subject) -> "_ExecutionGraph":
    """The assumptions of a single quantity cut off steps. Among several, each has its own."""
    observed = observed_terms(*subjects, assumes=len(subjects) == 1 and isinstance(subjects[0], Quantity))
    return _ExecutionGraph(observed, executions_of(*_at_power_up(observed)))


def _at_power_up(observed: ObservedTerms) -> tuple[ObservedTerms, Reset | None]:
    """The same terms, read on a circuit as its file has it, and its reset. The engines get a circuit into
    which the reset is compiled, and the reference must not rest on that."""
    if not isinstance(source := observed.source, GateSystem) or source.reset is None:
        return observed, None
    return observed.read_on(source.at_power_up), source.reset


class _ExecutionGraph:
    """The executions of a system, and the values that subjects have on them."""

    def __init__(self, observed: ObservedTerms, graph: Executions[Observation]) -> None:
        self._observed, self._graph = observed, graph.trimmed()
        self.is_empty = not self._graph.arcs

    def of(self, system: System) -> Executions[Observation]:
        """The executions that meet all that this system assumes."""
        return assuming_all(self._graph, self._observed.languages_of(system))

    def expression(self, subject: Subject) -> Expression:
        automata = StepAutomata(self._graph)
        return automata.expression(subject, self._observed, lambda delay: self.extreme(delay, 1))

    def extreme(self, subject: Subject, sign: int) -> Value:
        """The top value, or for the sign -1 the bottom value."""
        match subject:
            case Quantity(system=system, _valuation=Measure(weight, function)):
                weighted = self.of(system).relabelled(lambda seen: (seen.letter, sign * seen.values[weight]))
                return sign * supremum(weighted, function if sign > 0 else function.negated())
            case Quantity(system=system, _valuation=Delay() as delay):
                return _extreme_delay(self.of(system), delay, sign)
            case Quantity(system=system, _valuation=Automaton() as reader) if sign > 0:
                return StepAutomata(self.of(system)).best_run(reader)
        if self.is_empty:
            return sign * -inf
        return sign * expressions.top_value(sign * self.expression(subject)).upper


_EXTREME_DELAYS = {
    (SUP, 1, False): delays.top_longest,
    (SUP, -1, False): delays.bottom_longest,
    (INF, 1, False): delays.top_shortest,
    (INF, -1, False): delays.bottom_shortest,
    (SUP, 1, True): delays.top_longest_in_order,
    (INF, -1, True): delays.bottom_shortest_in_order,
}
"""By the value function, the sign, and whether the delay is in order."""


def _extreme_delay(graph: Executions[Observation], delay: Delay, sign: int) -> Value:
    if not graph.arcs:
        return sign * -inf
    events = _events(graph, delay)
    if method := _EXTREME_DELAYS.get((delay.value_function, sign, delay.in_order)):
        return method(events)
    if delay.in_order:
        raise UnsupportedError("in order, the reference finds only the top of Sup and the bottom of Inf")
    if sign > 0 and delays.can_starve(events):
        return inf
    if (mean := StepAutomata(graph).mean_delay(delay)) is None:
        return sign * -inf
    return nested.top_value(mean).upper if sign > 0 else nested.bottom_value(mean).lower


def _events(graph: Executions[Observation], delay: Delay) -> delays.Events:
    return graph.relabelled(
        lambda seen: delays.Event(
            bool(seen.values[delay.request]), bool(seen.values[delay.grant]), seen.values[delay.weight]
        )
    )
