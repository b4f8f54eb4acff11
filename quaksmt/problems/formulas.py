"""An LTL formula is read beside the other subjects of its question, since those say what its names are."""

import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import nearest, quoted
from quaksmt.model.subject import Subject

if TYPE_CHECKING:
    from quaksmt.model.atom import Atom


def read_together(operands: Sequence[Any]) -> tuple[Any, ...]:
    """The same operands, where each word of a formula that another subject has as a name is that name."""
    parts = [part for subject in operands if isinstance(subject, Subject) for part in subject.all_parts()]
    if not any(map(_formula, parts)):
        return tuple(operands)
    from quaksmt.formats.ltl import ltl
    from quaksmt.model.expression import Expression

    names = {name for part in parts for name in part.names()}
    # A proposition that names no letter, or nothing in a system, is refused later on.
    is_lenient = names and all(part.propositions for part in parts if isinstance(part, Automaton))
    is_lenient = is_lenient and not any(part.kind == "systems" for part in parts)

    def reread(operand: Any) -> Any:
        if isinstance(operand, Expression):
            return operand.substituted(reread_atom)
        if (formula := _formula(operand)) is None:
            return operand
        language = ltl(formula, names)
        for stranger in sorted(set(language.propositions or ()) - names) if is_lenient else ():
            warnings.warn(
                f"the formula {quoted(formula)} has the proposition {quoted(stranger)}, which the automaton "
                f"lacks; {nearest(stranger, sorted(names))}",
                stacklevel=1,
            )
        return language

    def reread_atom(atom: "Atom") -> "Atom":
        return atom._replace(automaton=reread(atom.automaton))

    return tuple(map(reread, operands))


def _formula(part: object) -> str | None:
    return part.origin.formula if isinstance(part, Automaton) else None
