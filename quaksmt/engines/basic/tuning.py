"""The tunable numbers of the engines for the basic value functions. They decide how soon an answer is found,
and never what it is. Work is counted in nominal microseconds. `kernel/inclusion/tuning.hpp` has the rest."""

# ---- auto ----

SMALL_TRANSITIONS = 4_000
"""Up to this size, times the thresholds, a problem is first tried without a thread. More delays hard ones."""
SMALL_WORK = 1_000
"""The work of that try, for each method and threshold. It is lost if the try fails."""
SOLVERS = (("symbolic", 1, 30_000), ("sat", 2, 30_000), ("smt", 16, 2_000_000))
"""Each engine, the antichain's work for each unit of its own, and the antichain's head start. An earlier
start makes easy problems pay for importing a solver."""
FIRST_PRODUCT_EDGES = 20_000
"""The first part of a product with a complement. A small one finds a near counterexample sooner."""
PRODUCT_GROWTH = 8
"""The factor from one such part to the next. A smaller one repeats more work where inclusion holds."""

# ---- antichain ----

FIRST_BUDGET = 15_000
"""The work that a threshold gets at first. With more, a hard threshold holds up an easy one for longer."""
BUDGET_GROWTH = 6
"""The factor from one round of thresholds to the next. A smaller one repeats more work."""
HEAD_START = 10_000
"""The lead of the method that proved the last threshold. It is lost if this one needs another method."""

# ---- sat and symbolic ----

OFF_PERIOD_LOOPS = 4
"""Loops that keep to the automata's period get this many times the work of all others, which are rarer."""
FIRST_SYMBOLIC_BUDGET = 50_000
"""The work that a threshold or a stride gets at first. Each restart loses what the solver has learnt."""
SYMBOLIC_BUDGET_GROWTH = 4
"""The factor from one such round to the next. A greater one wastes more on a hopeless stride."""
LONG_STRIDES = 4
"""The stride of one period gets this many times the work of the longer ones, which skip more sets."""
SINGLE_STEPS = 8
"""The same against steps of one letter, which are best only if the period misleads."""

# ---- smt, under any value function ----
SMT_PATIENCE, SMT_PATIENCE_PER_TRANSITION = 1_000_000, 10_000
"""Its work if there is neither a timeout nor a `max_length`. More find longer lassos, and give up later."""
