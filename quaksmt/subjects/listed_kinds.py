"""The kinds whose states are listed. A system's question becomes one of theirs once it is listed too."""

from typing import TypeVar, cast

from quaksmt.model.errors import UnsupportedError
from quaksmt.model.subject import Subject, SubjectType
from quaksmt.subjects.automata.questions import Automata
from quaksmt.subjects.kind import SubjectKind

S = TypeVar("S", bound=Subject)


def listed_kind_of(*subjects: S, at_least: SubjectType = SubjectType.AUTOMATON) -> SubjectKind[S]:
    """The most general kind among the subjects, none of which may mention a system."""
    types = [at_least, *(subject._type for subject in subjects)]
    assert SubjectType.SYSTEM not in types
    if SubjectType.NESTED in types:
        if SubjectType.EXPRESSION in types:
            raise UnsupportedError("an expression cannot be compared with a nested automaton; flatten that")
        from quaksmt.subjects.nested.questions import NestedAutomata

        return cast("SubjectKind[S]", NestedAutomata())
    if SubjectType.EXPRESSION in types:
        from quaksmt.subjects.expressions.questions import Expressions

        return cast("SubjectKind[S]", Expressions())
    return cast("SubjectKind[S]", Automata())
