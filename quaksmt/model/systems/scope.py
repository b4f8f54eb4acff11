"""What a question needs to see of a system."""

from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InputError
from quaksmt.model.subject import Subject
from quaksmt.model.systems.observations import ObservedTerms, as_languages
from quaksmt.model.systems.system import Delay, Measure, Quantity, System
from quaksmt.model.systems.written_terms import WrittenTerm


def observed_terms(
    *subjects: Subject, reads_actions: bool = False, assumes: bool = True, may_end: bool = False
) -> ObservedTerms:
    """Collect the terms of subjects that mention one system, of which they may only use what it has.

    A question ranges over the executions that its first subject accepts. So the conditions which that one
    assumes restrict the system itself, unless `assumes` is false. All others are observed as languages.
    """
    if any(isinstance(subject, System) for subject in subjects):
        raise InputError(
            'a system has no values of its own; take its measure("x", "Sup") or its delay("a", "b")'
        )
    parts = [part for subject in subjects for part in subject._all_parts()]
    system, *others = (part for part in parts if isinstance(part, System))
    for other in others:
        system._require_same(other)
    ranging = (part for part in subjects[0]._all_parts() if isinstance(part, System) and assumes)
    conditions = [condition for own in ranging for condition in own._conditions]
    written_terms, durations = list[WrittenTerm](), list[WrittenTerm]()
    for part in parts:
        match part._valuation if isinstance(part, Quantity) else part:
            case Measure(weight, function):
                written_terms.append(weight)
                reads_actions |= bool(function.own_factors)
            case System() as own:
                written_terms += (language.weight for language in as_languages(own, conditions))
            case Delay(request, grant, weight):
                written_terms += request, grant, weight
                durations.append(weight)
            case Automaton(propositions=propositions) as reader:
                system._require_readable(reader)
                written_terms += (WrittenTerm(name, is_condition=True) for name in propositions or ())
                reads_actions |= propositions is None
    return ObservedTerms(
        system,
        written_terms,
        conditions=conditions,
        reads_actions=reads_actions,
        durations=durations,
        may_end=may_end,
    )
