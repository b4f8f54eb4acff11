"""Inclusion of averages and of discounted sums."""

from quaksmt.engines.sums.lassos import evaluation_work
from quaksmt.engines.sums.plan import patience, search, why_undecided

__all__ = ["evaluation_work", "patience", "search", "why_undecided"]
