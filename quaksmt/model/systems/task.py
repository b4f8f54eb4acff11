"""The task: a question about a system, compiled for the engines. They see nothing else of it."""

from typing import NamedTuple

from quaksmt.model.automaton import Automaton
from quaksmt.model.systems.observations import ObservedTerms
from quaksmt.model.systems.system import Delay, Measure


class Task(NamedTuple):
    """Find the greatest value of `objective` over the executions of a system that are in all `languages`."""

    observed: ObservedTerms
    """The system, and the terms that the rest of the task reads."""
    objective: Measure | Delay | Automaton
    """A value function of a weight, the longest wait, or the best run of an automaton."""
    languages: tuple[Automaton, ...] = ()
    is_negated: bool = False
    """Is it minus the objective that is maximised? That gives the bottom value."""
