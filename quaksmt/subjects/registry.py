"""Which kind answers a question. A kind is imported only when it is met, since start-up time counts."""

from typing import Any

from quaksmt.model.errors import InputError, quoted
from quaksmt.model.subject import Subject
from quaksmt.subjects.kind import SubjectKind
from quaksmt.subjects.listed_kinds import most_general


def kind_of(*operands: object, at_least: str = "automata") -> SubjectKind[Any]:
    """The most general kind that the operands mention anywhere. A question that automata answer only as the
    atoms of an expression asks for `at_least="expressions"`."""
    mentioned = {at_least}
    for operand in operands:
        if not isinstance(operand, Subject):
            raise InputError(f"{quoted(operand)} is not an Automaton; read a file with quaksmt.load first")
        mentioned |= operand.kinds()
    if "systems" in mentioned:
        from quaksmt.subjects.systems.questions import Systems

        return Systems()
    return most_general(mentioned)
