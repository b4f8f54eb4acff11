"""A plain, slow solver on networkx that referees the rest.

It lists every state and every letter, follows the definitions, and shares only the model with the engines.
A question that has no decision procedure raises `UnsupportedError`.
"""

from collections.abc import Sequence
from importlib import import_module
from types import ModuleType

from quaksmt.model.kinds import kind_among
from quaksmt.reference.deadline import until
from quaksmt.reference.machine import letters_of
from quaksmt.reference.questions import (
    bottom_value,
    closure_value,
    counterexample,
    evaluate,
    is_constant,
    is_equivalent,
    is_included,
    is_live,
    is_nonempty,
    is_safe,
    is_universal,
    top_value,
)

__all__ = [
    "bottom_value",
    "closure_value",
    "counterexample",
    "evaluate",
    "is_constant",
    "is_equivalent",
    "is_included",
    "is_live",
    "is_nonempty",
    "is_safe",
    "is_universal",
    "letters_of",
    "solver_for",
    "top_value",
    "until",
]


def solver_for(subjects: Sequence[object]) -> ModuleType:
    """The module whose questions take these subjects."""
    kind = kind_among(subjects)
    return import_module(f"{__name__}.{kind.module if kind else 'questions'}")
