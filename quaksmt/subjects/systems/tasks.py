"""Compiling a quantity to the task that all engines take."""

from quaksmt.constructions.guards import has_one_run
from quaksmt.model.automaton import Automaton
from quaksmt.model.subject import Subject
from quaksmt.model.systems.scope import observed_terms
from quaksmt.model.systems.system import Delay, Measure, Quantity
from quaksmt.model.systems.task import Task
from quaksmt.model.value_function import SUP


def has_task(subject: Subject, *, is_negated: bool = False) -> bool:
    """Is the top value of `subject`, or of its negation, that of the best run of one graph?"""
    match subject:
        case Quantity(valuation=Measure()):
            return True
        case Quantity(valuation=Delay(value_function=function)):
            return function == SUP
        case Quantity(valuation=Automaton() as automaton):
            return not automaton.value_function.is_discounted and (not is_negated or has_one_run(automaton))
    return False


def task_of(quantity: Quantity, *, is_negated: bool = False) -> Task:
    """Compile a quantity that `has_task`."""
    assert isinstance(quantity.valuation, Measure | Delay | Automaton)
    return Task(observed_terms(quantity), quantity.valuation, quantity.system.assumptions, is_negated)
