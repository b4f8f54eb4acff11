"""The problem that every engine solves."""

from fractions import Fraction
from typing import NamedTuple

from quaksmt.model.automaton import Automaton


class Inclusion(NamedTuple):
    """Is smaller(w) ≤ bigger(w) on every word? Both are over one and the same, non-empty, alphabet."""

    smaller: Automaton
    bigger: Automaton
    thresholds: tuple[Fraction, ...] = ()
    """For the basic value functions: inclusion fails exactly when some word reaches one of these in the
    smaller automaton and not in the bigger. They increase, and all are above the bigger one's floor."""
