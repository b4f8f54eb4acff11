"""The tunable numbers of the engines for circuits. None of them bears on what is true, only on how soon it is
found. Work is counted in nominal microseconds."""

from fractions import Fraction

# ---- IC3 ----

MOST_CTGS = 3
"""So many counterexamples to generalisation are blocked in passing, for one literal that might be dropped."""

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
