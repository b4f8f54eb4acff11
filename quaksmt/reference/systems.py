"""The questions about systems, named as in the library. They give no witnesses.

The interpreter lists every step. A single measure or delay is then a matter of paths and cycles. Any other
subject becomes an expression over automata that read the steps.
"""

from fractions import Fraction
from math import inf

from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.expression import Expression
from quaksmt.model.numbers import Number, Value, exact
from quaksmt.model.results import Extremum, Verdict
from quaksmt.model.subject import Subject
from quaksmt.model.systems.execution import Execution
from quaksmt.model.systems.observations import Observation
from quaksmt.model.systems.scope import observed_terms
from quaksmt.model.systems.system import Delay, Measure, Quantity
from quaksmt.model.value_function import SUP
from quaksmt.reference import delays, expressions, nested
from quaksmt.reference.executions import Executions, executions_of, only_execution, supremum
from quaksmt.reference.referee import extremum, verdict
from quaksmt.reference.step_automata import StepAutomata, assuming_all

_Graph = Executions[Observation]


def evaluate(subject: Subject, execution: Execution) -> Value:
    """The value of an execution is the top value of the system that has no other."""
    is_measure = isinstance(subject, Quantity) and isinstance(subject.valuation, Measure)
    if execution.phases or (execution.is_finite and not is_measure):
        raise UnsupportedError("the reference evaluates only lassos")
    return _extreme(only_execution(observed_terms(subject), execution), subject, 1)


def top_value(subject: Subject) -> Extremum:
    return extremum(_extreme(_graph(subject), subject, 1))


def bottom_value(subject: Subject) -> Extremum:
    return extremum(_extreme(_graph(subject), subject, -1))


def is_nonempty(subject: Subject, threshold: Number) -> Verdict:
    graph, bound = _graph(subject), exact(threshold, "threshold")
    if (best := _extreme(graph, subject, 1)) == bound and "DSum" in str(subject):
        return expressions.is_nonempty(_expression(graph, subject), bound)
    return verdict(best >= bound)


def is_universal(subject: Subject, threshold: Number) -> Verdict:
    return verdict(bottom_value(subject).lower >= exact(threshold, "threshold"))


def is_constant(subject: Subject) -> Verdict:
    graph = _graph(subject)
    return verdict(_extreme(graph, subject, 1) <= _extreme(graph, subject, -1))


def is_included(smaller: Subject, bigger: Subject) -> Verdict:
    if not (graph := _graph(smaller, bigger)).arcs:
        return verdict(True)
    return expressions.is_included(_expression(graph, smaller), _expression(graph, bigger))


def is_equivalent(first: Subject, second: Subject) -> Verdict:
    return verdict(bool(is_included(first, second) and is_included(second, first)))


def ratio(dividend: Subject, divisor: Subject) -> Extremum:
    if not (graph := _graph(dividend, divisor)).arcs:
        return extremum(Fraction(0))
    return expressions.ratio(_expression(graph, dividend), _expression(graph, divisor))


def _graph(*subjects: Subject) -> _Graph:
    return executions_of(observed_terms(*subjects)).trimmed()


def _expression(graph: _Graph, subject: Subject) -> Expression:
    return StepAutomata(graph).expression(subject, lambda delay: _extreme(graph, delay, 1))


def _extreme(graph: _Graph, subject: Subject, sign: int) -> Value:
    """The top value on a trimmed graph, or for the sign -1 the bottom value."""
    match subject:
        case Quantity(system=system, valuation=Measure(weight, function)):
            weighted = assuming_all(graph, system.assumptions).relabelled(
                lambda seen: (seen.letter, sign * seen.values[weight])
            )
            return sign * supremum(weighted, function if sign > 0 else function.negated())
        case Quantity(system=system, valuation=Delay() as delay):
            graph = assuming_all(graph, system.assumptions)
            return _extreme_delay(graph, delay, sign) if graph.arcs else sign * -inf
        case Quantity(system=system, valuation=Automaton() as reader) if sign > 0:
            return StepAutomata(assuming_all(graph, system.assumptions)).best_run(reader)
    if not graph.arcs:
        return sign * -inf
    return sign * expressions.top_value(sign * _expression(graph, subject)).upper


def _extreme_delay(graph: _Graph, delay: Delay, sign: int) -> Value:
    events = _events(graph, delay)
    if delay.value_function == SUP:
        return delays.top_longest(events) if sign > 0 else delays.bottom_longest(events)
    if sign > 0 and delays.can_starve(events):
        return inf
    if (mean := StepAutomata(graph).mean_delay(delay)) is None:
        return sign * -inf
    return nested.top_value(mean).upper if sign > 0 else nested.bottom_value(mean).lower


def _events(graph: _Graph, delay: Delay) -> delays.Events:
    return graph.relabelled(
        lambda seen: delays.Event(
            bool(seen.values[delay.request]), bool(seen.values[delay.grant]), seen.values[delay.weight]
        )
    )
