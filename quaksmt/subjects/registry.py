"""Which kind answers a question. A kind is imported only when it is met, since start-up time counts."""

from typing import Any

from quaksmt.model.errors import InputError, UnsupportedError, quoted
from quaksmt.model.subject import Subject
from quaksmt.subjects.automata.questions import Automata
from quaksmt.subjects.kind import Kind


def kind_of(*subjects: object, at_least: str = "automata") -> Kind[Any]:
    """The first kind below that the subjects mention anywhere. A question that automata answer only as the
    atoms of an expression asks for `at_least="expressions"`."""
    mentioned = {at_least}
    for subject in subjects:
        if not isinstance(subject, Subject):
            raise InputError(f"{quoted(subject)} is not an Automaton; read a file with quaksmt.load first")
        mentioned |= subject.kinds()
    if "systems" in mentioned:
        from quaksmt.subjects.systems.questions import Systems

        return Systems()
    if "nested" in mentioned:
        if "expressions" in mentioned:
            raise UnsupportedError("an expression cannot be compared with a nested automaton; flatten that")
        from quaksmt.subjects.nested.questions import NestedAutomata

        return NestedAutomata()
    if "expressions" in mentioned:
        from quaksmt.subjects.expressions.questions import Expressions

        return Expressions()
    return Automata()
