"""Switching techniques off, so that the crosscheck can run each alone and a benchmark can measure its worth.

This is no part of the public interface. No choice of techniques can make an answer wrong, only unknown.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from enum import StrEnum

from quaksmt.model.errors import UndecidedError


class NoTechniqueError(UndecidedError):
    """Every technique that is switched on has given up."""


class Technique(StrEnum):
    # Searches, each of which can settle a question.
    EXPLORATION = "exploration"
    BMC = "bmc"
    IC3 = "ic3"
    INTERNAL_SIGNALS = "internal-signals"
    K_INDUCTION = "k-induction"
    K_LIVENESS = "k-liveness"
    RLIVE = "rlive"
    LIVENESS_TO_SAFETY = "liveness-to-safety"
    WAIT_RANKING = "wait-ranking"
    DESCENT = "descent"
    POTENTIALS = "potentials"
    SIMULATION = "simulation"
    # Simplifications.
    CONSTANTS = "constants"
    EQUALITIES = "equalities"
    AFFINE_RELATIONS = "affine-relations"
    STABILISING = "stabilising"
    # Parts of searches.
    CTG = "ctg"


SEARCHES = frozenset(
    {
        Technique.EXPLORATION,
        Technique.BMC,
        Technique.IC3,
        Technique.INTERNAL_SIGNALS,
        Technique.K_INDUCTION,
        Technique.RLIVE,
        Technique.LIVENESS_TO_SAFETY,
        Technique.POTENTIALS,
        Technique.SIMULATION,
    }
)
"""The techniques that the cross-check runs with no other."""

_switched_off: ContextVar[frozenset[Technique]] = ContextVar("switched_off", default=frozenset())

_is_eager: ContextVar[bool] = ContextVar("is_eager", default=False)


def is_on(technique: Technique) -> bool:
    return technique not in _switched_off.get()


def is_eager() -> bool:
    """Should a costly technique start at once? Otherwise it waits for a question that proves to be hard."""
    return _is_eager.get()


@contextmanager
def without(techniques: Iterable[Technique], *, eager: bool = False) -> Iterator[None]:
    """Switch these techniques off for the questions that are asked within the block. If the others are
    `eager`, small questions reach them too."""
    token, eagerness = _switched_off.set(_switched_off.get().union(techniques)), _is_eager.set(eager)
    try:
        yield
    finally:
        _is_eager.reset(eagerness)
        _switched_off.reset(token)
