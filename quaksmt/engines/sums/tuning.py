"""The tunable numbers of the engines for averages and discounted sums. They decide how soon an answer is
found, or unknown is given, and never what the answer is. Work is counted in nominal microseconds."""

from fractions import Fraction

# ---- which searches run ----

PATIENCE = 1_000_000
"""The work of a search that may never end, if there is no timeout. More decides more, and gives up later."""
PATIENCE_PER_TRANSITION = 1_000
"""What each transition adds to that."""
ENUMERATION_WORK = 150_000
"""The work spent on listing short lassos. It is about what starting Z3 costs, which finds the longer ones."""

# ---- the simulation game ----

SIMULATION_DELAY = 5_000
"""The game starts after so much other work, so that small automata are done before it gets a thread."""
SIMULATION_PATIENCE = 50_000
"""The work of a game with little credit. More looks further ahead, and delays the search of gaps."""
SIMULATION_PATIENCE_PER_TRANSITION = 500
"""What each transition adds to that."""
PAIRS_PER_HEAD_START = 4
"""The game leads the search of gaps by one unit of work for so many pairs of states that it may spare."""
LONGEST_HEAD_START = 2_000_000
"""The most that this lead may be. It is lost where no simulation exists."""
LARGE_RESERVE = 16
"""The steps by which the last game may lag. More proves more, and makes a lost game take longer."""
CREDIT_RESOLUTION = 64
"""The parts of a unit of weight in a discounted credit. More round less, and make needs rise more slowly."""
SLOW_DISCOUNT = Fraction(9, 10)
"""Above this discount the last game compares plain sums, which proves less and converges sooner."""

# ---- the search of gaps ----

MAX_RESERVE = 1 << 14
"""The greatest lag of a mean, in steps. Beyond it the answer is unknown, even with time left."""
MAX_RESOLUTION_BITS = 1024
"""The same for the precision of a discounted gap."""
LIVES = 2
"""How often all runs of a mean may spend their credit. Each life forgives a prefix, and adds fronts."""
FIRST_LASSO_CHECK = 20_000
"""The work before the current path is first tried for counterexamples, which slows a proof."""
LETTERS_CHECKED = 200
"""The letters of that path that are tried. More find longer lassos, which take longer to evaluate."""
LASSOS_PER_LENGTH = 8
"""The lassos of about one length that are cut from it. More miss fewer, at an evaluation each."""

# ---- the bottom value ----
FIRST_PROBE_BUDGET = 30_000
"""The work that one threshold gets at first. More proves closer bounds, and tries fewer thresholds."""
BISECTION_PARTS = 16
"""A bisection ends at this fraction of the gap, and the budget grows. More spend longer on a small budget."""
LONGEST_CUT = 16
"""The letters of a witness that are cut into other lassos. The evaluations grow with its square."""
