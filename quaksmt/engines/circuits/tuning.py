"""The tunable numbers of the engines for circuits. None of them bears on what is true, only on how soon it is
found. Work is counted in nominal microseconds."""

from fractions import Fraction

# ---- IC3 ----

MOST_CTGS = 3
"""So many counterexamples to generalisation are blocked in passing, for one literal that might be dropped."""

# ---- simulation ----

SIMULATION_TURN = 5_000
"""The work between two looks at what the simulation has found."""
SIMULATION_PATIENCE = 30_000
"""After so much work without a gain, the simulation gets half its share of the time, and ever less after
that. More finds rare paths sooner, and delays proofs."""
DEEPEST_SIMULATION = 50_000
"""Paths of more steps are not continued, since a witness must be replayed within the time limit too."""

# ---- potentials ----

POTENTIAL_ROUNDS = 12
"""How often a potential is fitted anew to the steps that broke the last one."""
SAMPLES_PER_ROUND = 300
"""The steps that each of these rounds adds to the linear program."""
MOST_FEATURES = 1_000
"""With more latches and tests than this, the linear program takes too long."""

# ---- discounted sums ----

DISCOUNTED_PRECISION = Fraction(1, 10**9)
"""The search stops once the steps that are still to come count for no more than this share."""
