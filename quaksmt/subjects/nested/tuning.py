"""The tunable numbers of the searches on nested automata. They decide how soon an answer is found, or unknown
is given, and never what the answer is. Budgets are counted in the moves that the kernel explores."""

# ---- all searches ----
FIRST_MOVES = 2_000
"""The first part of an automaton that is searched for a word. A small one finds a near word sooner."""
MAX_VALUES = 10_000
"""The values of a call that may be guessed among. Each takes a pass over the children."""
STARVING_MOVES = 20_000
"""The search for a call that never returns. More warn of longer words, and delay every bounded answer."""

# ---- basic outer functions ----
FIRST_BUDGET = 50_000
"""The moves of a threshold before higher ones are tried. Those are easier, and may be needless."""
DESCENT_BUDGET = 2_000
"""The moves of each of those higher thresholds. More settle lower ones, at a cost for each halving."""
DOUBLINGS = 7
"""How often a step towards a value that may be infinite doubles, without a timeout. More reach further."""
DESCENT_DOUBLINGS = 13
"""The same for the cheap search of a first upper bound, with or without a timeout."""
HUGE_THRESHOLD = 2_000
"""Above so many units, a growing word is sought first. It costs a bound on sums, and spares a long lasso."""
LONGEST_CYCLE, MOST_CYCLES = 6, 200
"""The words that are pumped to show that all calls grow. More prove more, and each is a new letter."""

# ---- means ----
CROWDS = (4, 40, 1_000)
"""The calls that may share a state, in one automaton after the other. Each is exact for more, and larger."""
SHORT_CUT = 50_000
"""The moves of a search for a word whose calls all reach the goal. They are lost where there is none."""
PATIENCE = 200_000
"""The moves of a search that may never end, if there is no timeout. More decide more, and give up later."""
LONGEST_LOOP = 2_000
"""The letters of a lasso that stands in for a growing word. More give a lasso for a thinner margin."""
