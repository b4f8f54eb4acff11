"""The three forms of a transition system's steps: guarded commands, gates, and a table."""
