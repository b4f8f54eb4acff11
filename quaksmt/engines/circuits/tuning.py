"""The tunable numbers of the engines for circuits. None of them bears on what is true, only on how soon it is
found. Work is counted in nominal microseconds."""

from fractions import Fraction
from typing import NamedTuple

from quaksmt.kernel import CtgPolicy

# ---- the race for safety; the numbers of IC3 itself are in kernel/sat/tuning.hpp ----


class Ic3Variant(NamedTuple):
    ctgs: CtgPolicy
    uses_signals: bool


IC3_VARIANTS = (
    Ic3Variant(CtgPolicy.WHEN_STUCK, uses_signals=False),
    Ic3Variant(CtgPolicy.WHEN_STUCK, uses_signals=True),
    Ic3Variant(CtgPolicy.ALWAYS, uses_signals=False),
    Ic3Variant(CtgPolicy.NEVER, uses_signals=False),
    Ic3Variant(CtgPolicy.ALWAYS, uses_signals=True),
    Ic3Variant(CtgPolicy.NEVER, uses_signals=True),
)
"""The instances of IC3, of which there are as many as cores, and at least two."""
HEAD_START = 50_000
"""The work that the first search of a race does alone. Less helps hard questions, and slows easy ones."""
WORK_BEFORE_OWN_CORE = 20_000
"""Until then a kernel search takes turns, so that the end of a short one is seen at once."""
IC3_HANDICAP = 1
BMC_HANDICAP = 2
INDUCTION_HANDICAP = 2
"""Among the searches without a core of their own, the handicap 2 gives half the time that 1 does."""
WORK_ON_FAULTS = 100_000
"""So long `sat` looks for an update that leaves a variable's range. More finds deeper ones, and delays it."""

WORK_BEFORE_LATER_PROVERS = 200_000
"""Then the descent, potentials and affine relations begin. Less slows the questions that need none."""
HURRY = 8
WORK_IN_A_HURRY = 2_500_000
"""For so long, potentials and affine relations get this many times their share. More of either solves their
questions sooner, and delays the others."""

# ---- proofs from above ----

DESCENT_HANDICAP = 4
"""Less gives a better upper bound at a timeout, and delays the exact value."""
WORK_PER_CEILING = 50_000
"""The first budget for the proof of a ceiling. More tries fewer ceilings, and harder ones."""

# ---- the ranking of waits ----

LONGEST_RANKED_WAIT = 1_000_000
"""Its invariant has a literal for each length."""

# ---- k-induction ----

INDUCTION_GROWTH = 0.3
"""By this share k grows between tries. More saves queries, and may make the proof larger than it need be."""
DEEPEST_INDUCTION = 100
MOST_INDUCTION_GATES = 3_000_000
"""Past either of these it gives up, since its invariant would take too long to check."""

# ---- liveness ----

ROUNDS_GROWTH = 0.5
"""By this share k-liveness raises k. More saves paths, and asks for longer ones."""
WORK_BEFORE_STABILISING = 50_000
WORK_ON_STABILISING = 200_000
"""The provers first try without stabilising constraints, and then wait so long at most for them."""
K_LIVENESS_HANDICAP = 2
"""Its first instance of IC3 has a spare core, if there is one."""
RLIVE_HANDICAP = 1
LIVENESS_TO_SAFETY_HANDICAP = 1

# ---- simplification ----

WORK_ON_EQUALITIES = 1_500_000
"""The searches wait so long at most for the proof that some signals are equal. After that they do without."""
CONFLICTS_PER_EQUALITY = 300
"""A harder equality is dropped. More finds more, which the check of each invariant must then prove again."""

# ---- affine relations ----

RELATIONS_HANDICAP = 2
"""Less proves a conservation law sooner, and delays the questions that need none."""
MOST_RELATED_LATCHES = 300
"""The elimination takes cubic time, so it is not tried on more."""
AFFINE_WALK = 200
"""The random steps after each state from the solver. More saves queries, whose diagrams are costly."""
WIDEST_DIAGRAM = 128
"""An equation with more partial sums at one latch is dropped. More keeps those of longer counters."""

# ---- simulation ----

SIMULATION_TURN = 5_000
"""The work between two looks at what the simulation has found."""
SIMULATION_PATIENCE = 30_000
"""After so much work without a gain, the simulation gets half its share of the time, and ever less after
that. More finds rare paths sooner, and delays proofs."""
DEEPEST_SIMULATION = 50_000
"""Paths of more steps are not continued, since a witness must be replayed within the time limit too."""

# ---- potentials ----

WORK_ON_STUCK_LATCHES = 200_000
"""So long IC3 tries to show that some latches never change, which spares the potential their states."""
POTENTIAL_ROUNDS = 12
"""How often a potential is fitted anew to the steps that broke the last one."""
SAMPLES_PER_ROUND = 400
"""The steps that each of these rounds adds."""
SAMPLES_PER_PROGRAM = 30
"""Of these, so many join the linear program at once. More saves programs, and makes each slower."""
GREATEST_DENOMINATOR = 100_000
"""After two solutions in a row with a greater one, no potential is in sight, and the programs get slow."""
MOST_FEATURES = 1_000
"""With more latches and tests than this, the linear program takes too long."""

# ---- discounted sums ----

DISCOUNTED_PRECISION = Fraction(1, 10**9)
"""The search stops once the steps that are still to come count for no more than this share."""
