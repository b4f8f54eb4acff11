"""Inclusion of averages and of discounted sums."""

from quaksmt.engines.sums.lassos import evaluation_work
from quaksmt.engines.sums.plan import has_exact_gaps, patience, search, why_undecided

__all__ = ["evaluation_work", "has_exact_gaps", "patience", "search", "why_undecided"]
