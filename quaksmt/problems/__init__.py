"""One function per question, each a reduction to inclusion or to a top value."""
