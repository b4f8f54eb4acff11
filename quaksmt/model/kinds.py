"""The subjects of questions that are no flat automata. They are known by name, so none is imported early."""

from collections.abc import Sequence
from typing import NamedTuple

from quaksmt.model.errors import UnsupportedError


class SubjectKind(NamedTuple):
    module: str
    """The one that answers for it, in `problems` and in `reference`."""
    words: str


_KINDS = {
    "quaksmt.model.expression.Expression": SubjectKind("expressions", "an expression"),
    "quaksmt.model.nested.NestedAutomaton": SubjectKind("nested", "a nested automaton"),
}


def kind_of(subject: object) -> SubjectKind | None:
    names = (f"{base.__module__}.{base.__name__}" for base in type(subject).__mro__)
    return next((_KINDS[name] for name in names if name in _KINDS), None)


def kind_among(subjects: Sequence[object]) -> SubjectKind | None:
    """Flat automata go with either kind, but the two kinds not with each other."""
    kinds = list(dict.fromkeys(filter(None, map(kind_of, subjects))))
    if len(kinds) > 1:
        raise UnsupportedError(
            f"{kinds[0].words} cannot be compared with {kinds[1].words}; flatten the nested one"
        )
    return next(iter(kinds), None)
