"""Which kind answers a question. A kind is imported only when it is met, since start-up time counts."""

from typing import TypeVar, cast

from quaksmt.model.errors import InputError, quoted
from quaksmt.model.subject import Subject, SubjectType
from quaksmt.subjects.kind import SubjectKind
from quaksmt.subjects.listed_kinds import listed_kind_of

S = TypeVar("S", bound=Subject)


def kind_of(*subjects: S, at_least: SubjectType = SubjectType.AUTOMATON) -> SubjectKind[S]:
    """The most general kind that the subjects mention anywhere. A question that automata answer only as the
    atoms of an expression asks for `at_least=SubjectType.EXPRESSION`."""
    for subject in subjects:
        if not isinstance(subject, Subject):
            raise InputError(f"{quoted(subject)} is not an Automaton; read a file with quaksmt.load first")
    if any(subject._mentions_system for subject in subjects):
        from quaksmt.subjects.systems.questions import Systems

        return cast("SubjectKind[S]", Systems())
    return listed_kind_of(*subjects, at_least=at_least)
