"""Finding the proofs about systems that `checker/` verifies. Nothing here is trusted."""
