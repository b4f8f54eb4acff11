"""What a question needs to see of a system."""

from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InputError
from quaksmt.model.subject import Subject
from quaksmt.model.systems.observations import Sight
from quaksmt.model.systems.system import Delay, Measure, Probe, Quantity, System


def sight_of(*subjects: Subject, reads_actions: bool = False) -> Sight:
    """For subjects that mention one system, of which they may only use what it has."""
    if any(isinstance(subject, System) for subject in subjects):
        raise InputError(
            'a system has no values of its own; take its measure("x", "Sup") or its delay("a", "b")'
        )
    parts = [part for subject in subjects for part in subject.all_parts()]
    system, *others = (part for part in parts if isinstance(part, System))
    for other in others:
        system.require_same(other)
    probes, durations = list[Probe](), list[Probe]()
    for part in parts:
        match part.valuation if isinstance(part, Quantity) else part:
            case Measure(weight, function):
                probes.append(weight)
                reads_actions |= bool(function.own_factors)
            case Delay(request, grant, weight, _):
                probes += request, grant, weight
                durations.append(weight)
            case Automaton(propositions=propositions) as reader:
                system.require_readable(reader)
                probes += (Probe(name, is_condition=True) for name in propositions or ())
                reads_actions |= propositions is None
    return Sight(system, probes, reads_actions=reads_actions, durations=durations)
