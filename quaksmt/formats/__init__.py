"""Reading and writing automata."""
