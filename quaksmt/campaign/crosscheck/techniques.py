"""The solvers' techniques for systems as engines of the cross-check: each alone, and all together."""

from contextlib import AbstractContextManager

from quaksmt.engines.circuits.techniques import SEARCHES, Technique, without

PORTFOLIO = "portfolio"
_SAFETY_PROVERS = (Technique.IC3, Technique.INTERNAL_SIGNALS, Technique.K_INDUCTION)


def _with_helpers(technique: Technique) -> set[Technique]:
    """The least that a technique needs to answer. K-liveness only turns liveness into safety."""
    if technique in _SAFETY_PROVERS:
        return {technique, Technique.K_LIVENESS}
    return {technique} if technique in SEARCHES else {technique, Technique.IC3, Technique.K_LIVENESS}


SWITCHED_OFF = {
    str(technique): set(Technique) - _with_helpers(technique)
    for technique in Technique
    if technique not in (Technique.EXPLORATION, Technique.K_LIVENESS)
} | {PORTFOLIO: {Technique.EXPLORATION}}
"""What `auto` does without, under each of these names. The explorer would answer before any solver."""


def techniques_of(engine: str) -> AbstractContextManager[None]:
    """Within this block, `auto` is the technique of this name. Any other engine stays as it is."""
    return without(SWITCHED_OFF.get(engine, ()), eager=engine in SWITCHED_OFF and engine != PORTFOLIO)
