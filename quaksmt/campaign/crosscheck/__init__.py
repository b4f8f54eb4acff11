"""Cross-validation: the engines against the reference, the peers and each other."""
