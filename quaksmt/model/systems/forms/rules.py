"""Guarded commands, and the rules by which modules take them together."""

from typing import NamedTuple

from quaksmt.model.systems.terms import Place, Term


class Assignment(NamedTuple):
    variable: int
    value: Term
    place: Place


class Branch(NamedTuple):
    is_possible: Term
    """Is its probability above 0?"""
    assignments: tuple[Assignment, ...]


class Command(NamedTuple):
    guard: Term
    branches: tuple[Branch, ...]
    module: str


class Rule(NamedTuple):
    """A step by this rule takes, from each of its `parties`, one enabled command and one possible branch."""

    action: int
    parties: tuple[tuple[Command, ...], ...]

    @property
    def modules(self) -> set[str]:
        """The modules that take part in its steps. The commands of a party are all of one."""
        return {party[0].module for party in self.parties if party}
