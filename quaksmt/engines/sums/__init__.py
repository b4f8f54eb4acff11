"""Inclusion of averages and of discounted sums."""
