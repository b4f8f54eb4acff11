"""The `symbolic` engine: antichains whose steps are SAT calls. It is complete.

The solver finds the letters, so they are never listed, and it proves each fixpoint by UNSAT. Inclusion over
blocks of k letters is the same problem as over single letters, so a step may span k of them, and the sets of
states in between are never listed either. `encodings/symbolic.md` has the whole argument.
"""
