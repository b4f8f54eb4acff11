"""Sequential circuits: the one form in which the solvers see a system that is given by variables."""
