"""The kinds whose states are listed. A system's question becomes one of theirs once it is listed too."""

from typing import Any

from quaksmt.model.errors import UnsupportedError
from quaksmt.model.subject import Subject
from quaksmt.subjects.automata.questions import Automata
from quaksmt.subjects.kind import SubjectKind


def listed_kind_of(*subjects: Subject, at_least: str = "automata") -> SubjectKind[Any]:
    return most_general({at_least}.union(*(subject.kinds() for subject in subjects)))


def most_general(mentioned: set[str]) -> SubjectKind[Any]:
    assert "systems" not in mentioned
    if "nested" in mentioned:
        if "expressions" in mentioned:
            raise UnsupportedError("an expression cannot be compared with a nested automaton; flatten that")
        from quaksmt.subjects.nested.questions import NestedAutomata

        return NestedAutomata()
    if "expressions" in mentioned:
        from quaksmt.subjects.expressions.questions import Expressions

        return Expressions()
    return Automata()
