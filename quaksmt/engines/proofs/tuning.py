"""The tunable numbers of the search for a certificate about automata. They decide how soon one is found, and
never whether it is right. Work is counted in nominal microseconds."""

SHORT_LOOKAHEADS = range(3)
"""These simulations take turns, since one may be slow to fail. More slow down the one that succeeds."""
LONG_LOOKAHEADS = range(3, 9)
"""These are tried one after the other. Each letter proves more, and multiplies the size of the game."""
LIVES = 3
"""How often all runs of a mean may spend their credit. Each life forgives a prefix, and adds rows."""
MOST_ROUNDS = 12
"""The rounds of ever finer gaps. After the last there is no certificate, even with time left."""
HEAD_START = 200_000
"""The work before the SAT solver joins. Less makes easy proofs pay for importing it."""
CONFLICTS_PER_TURN = 1_000
"""A turn of that solver. Longer ones restart less often, and heed a deadline later."""
