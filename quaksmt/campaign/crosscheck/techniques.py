"""The solvers' techniques for systems as engines of the cross-check: each alone, and all together."""

from quaksmt.engines.circuits.techniques import SEARCHES, Technique

_BASIC = {Technique.IC3, Technique.K_LIVENESS}
"""The searches that a technique runs with if it can settle nothing alone."""

SWITCHED_OFF = {
    str(technique): set(Technique) - {technique} - (set() if technique in SEARCHES else _BASIC)
    for technique in Technique
    if technique is not Technique.EXPLORATION
} | {"portfolio": {Technique.EXPLORATION}}
"""What `auto` does without, under each of these names. The explorer would answer before any solver."""
