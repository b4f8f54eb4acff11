"""The tunable numbers of the search for certificates about systems. Work is counted in nominal
microseconds."""

PATIENCE = 100_000_000
"""The work for a proof, if there is no timeout."""
FEW_STATES = 3_000
"""A table of so many states is written without asking IC3, whose proofs are smaller but may take long."""
WORK_ON_FEW_STATES = 200_000
"""The work after which the listing is taken not to have few states."""
IC3_HEAD_START = 1_000_000
"""The work that IC3 then has to itself. More gives smaller proofs, and less gives large ones sooner."""
MOST_STATES = 400_000
"""A table of more states would take too long to check."""
MOST_STEPS = 3_000_000
MOST_UNARY_LATCHES = 300
"""Up to this limit, IC3 sees a counter with a latch for each value. Its lemmas are then short."""
BACKLOG = 63
"""The open requests that a proof of the shortest wait in order allows for. Each bit costs a latch."""
