"""`questions` has the public functions. The others reduce each to an inclusion or to a top value."""
