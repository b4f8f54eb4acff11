"""An LTL formula is read beside the other subjects of its question, since those say what its names are."""

import warnings
from collections.abc import Sequence
from itertools import permutations
from typing import TYPE_CHECKING, Any

from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import nearest, quoted
from quaksmt.model.subject import Subject, SubjectType

if TYPE_CHECKING:
    from quaksmt.model.atom import Atom


def read_together(operands: Sequence[Any]) -> tuple[Any, ...]:
    """The same operands, where each word of a formula that another subject has as a name is that name."""
    parts = [part for subject in operands if isinstance(subject, Subject) for part in subject._all_parts()]
    _warn_of_cut_names(parts)
    if not any(map(_formula, parts)):
        return tuple(operands)
    from quaksmt.formats.ltl import ltl
    from quaksmt.model.expression import Expression

    names = {name for part in parts for name in part._names()}
    # A proposition that names no letter, or nothing in a system, is refused later on.
    is_lenient = names and all(part.propositions for part in parts if isinstance(part, Automaton))
    is_lenient = is_lenient and not any(part._type is SubjectType.SYSTEM for part in parts)

    def reread(operand: Any) -> Any:
        if isinstance(operand, Expression):
            return operand._substituted(reread_atom)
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


def _warn_of_cut_names(parts: Sequence[Subject]) -> None:
    """A formula that is already built into an automaton, or saved as one, cannot be read again."""
    automata = [part for part in parts if isinstance(part, Automaton) and not _formula(part)]
    for whole, cut in permutations({part.propositions for part in automata if part.propositions}, 2):
        for name in sorted(set(whole).difference(cut)):
            if (rest := name.lstrip("FGX")) in cut and rest not in whole:
                warnings.warn(
                    f"one automaton has the proposition {quoted(name)} and another has {quoted(rest)}; "
                    "if that comes from LTL, a capital was read as an operator: put the name in quotes there",
                    stacklevel=1,
                )


def _formula(part: object) -> str | None:
    return part._origin.formula if isinstance(part, Automaton) else None
