"""Flat automata. Each question is reduced to an inclusion or a top value, for `engines/` or `graph/`."""
