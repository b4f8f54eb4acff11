"""Which kind answers a question. A kind is imported only when it is met, since start-up time counts."""

from typing import Any

from quaksmt.model.errors import InputError, quoted
from quaksmt.model.subject import Subject
from quaksmt.subjects.kind import Kind
from quaksmt.subjects.listed_kinds import listed_kind_of


def kind_of(*operands: object, at_least: str = "automata") -> Kind[Any]:
    """The most general kind that the operands mention anywhere. A question that automata answer only as the
    atoms of an expression asks for `at_least="expressions"`."""
    subjects = list(map(_as_subject, operands))
    if any("systems" in subject.kinds() for subject in subjects):
        from quaksmt.subjects.systems.questions import Systems

        return Systems()
    return listed_kind_of(*subjects, at_least=at_least)


def _as_subject(operand: object) -> Subject:
    if not isinstance(operand, Subject):
        raise InputError(f"{quoted(operand)} is not an Automaton; read a file with quaksmt.load first")
    return operand
