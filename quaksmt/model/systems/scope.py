"""What a question needs to see of a system."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InputError
from quaksmt.model.subject import Subject
from quaksmt.model.systems.observations import Sight
from quaksmt.model.systems.system import Delay, Measure, Probe, Quantity, System

if TYPE_CHECKING:
    from quaksmt.model.nested import NestedAutomaton


def sight_of(*subjects: Subject, reads_actions: bool = False) -> Sight:
    """For subjects that mention one system, of which they may only use what it has."""
    if any(isinstance(subject, System) for subject in subjects):
        raise InputError(
            'a system has no values of its own; take its measure("x", "Sup") or its delay("a", "b")'
        )
    parts = [part for subject in subjects for part in _parts(subject)]
    system, *others = (part for part in parts if isinstance(part, System))
    for other in others:
        system.require_same(other)
    probes, durations = list[Probe](), list[Probe]()
    for part in parts:
        match part:
            case Measure(weight, function):
                probes.append(weight)
                reads_actions |= bool(function.own_factors)
            case Delay(request, grant, weight, _):
                probes += request, grant, weight
                durations.append(weight)
            case Automaton():
                system.require_readable(part)
                probes += (Probe(name, is_condition=True) for name in part.propositions or ())
                reads_actions |= part.propositions is None
    return Sight(system, probes, reads_actions=reads_actions, durations=durations)


def _parts(subject: Subject) -> Iterator["Subject | Measure | Delay | NestedAutomaton"]:
    yield subject
    if isinstance(subject, Quantity) and isinstance(subject.valuation, Measure | Delay):
        yield subject.valuation
    for part in subject.constituents():
        yield from _parts(part)
