"""A plain, slow solver on networkx that referees the rest.

It lists every state and every letter, follows the definitions, and shares only the model with the engines.
A question that has no decision procedure raises `UnsupportedError`.
"""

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
    "top_value",
    "until",
]
