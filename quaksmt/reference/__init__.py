"""A plain, slow solver on networkx that referees the rest.

It lists every state and every letter, follows the definitions, and shares only the model with the engines.
A question that has no decision procedure raises `UnsupportedError`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from quaksmt.reference.deadline import until

if TYPE_CHECKING:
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
else:

    def __getattr__(name: str) -> object:
        """Every answer about a system is replayed by `replay.py`, and must not wait for networkx."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(
            import_module(f"{__name__}.{'machine' if name == 'letters_of' else 'questions'}"), name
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
