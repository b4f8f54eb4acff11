"""From any acceptance to Büchi acceptance. `kernel/acceptance/` says how, and why it is sound."""

from quaksmt.model.automaton import Tables
from quaksmt.model.omega import OmegaAutomaton


def buchi_tables(automaton: OmegaAutomaton) -> Tables:
    """An automaton of the same words under LimSup, with the weights 0 and 1."""
    raise NotImplementedError
