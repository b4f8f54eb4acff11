"""Nested automata. `kernel/nested/` builds their states on the fly, and says why that is sound."""
