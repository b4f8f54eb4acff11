"""The second search, for a proof that the checker accepts. It works on the checker's own views of
automata."""
