"""What the text of a PRISM model declares, as it is written.

No name has a meaning yet, no module is copied, and nothing is composed. The reader builds guarded commands
from these declarations, and the reference interprets them by itself.
"""

from typing import NamedTuple

from quaksmt.model.systems.syntax import Syntax
from quaksmt.model.systems.terms import Place, Type


class Name(NamedTuple):
    text: str
    place: Place


class Constant(NamedTuple):
    name: Name
    type: Type
    value: Syntax | None
    """None if the model leaves it open."""


class Definition(NamedTuple):
    """A formula, a label, or an assignment to a variable."""

    name: Name
    value: Syntax


class Declaration(NamedTuple):
    """The declaration of a variable."""

    name: Name
    type: Type
    range: tuple[Syntax, Syntax] | None
    initial: Syntax | None


class Update(NamedTuple):
    probability: Syntax | None
    assignments: list[Definition]


class WrittenCommand(NamedTuple):
    action: str
    """Empty if the command has no action."""
    guard: Syntax
    updates: list[Update]


class Module(NamedTuple):
    name: Name
    variables: list[Declaration]
    commands: list[WrittenCommand]


class Copy(NamedTuple):
    """A module that is defined by renaming another: `module name = original [old=new] endmodule`."""

    name: Name
    original: Name
    renaming: dict[str, str]


class Reward(NamedTuple):
    action: Name | None
    """None for the reward of a state."""
    guard: Syntax
    value: Syntax


class RewardStructure(NamedTuple):
    name: Name | None
    items: list[Reward]


class ModuleOperand(NamedTuple):
    name: Name


class SystemOperand(NamedTuple):
    """A reference to a named system, which is written in quotes."""

    name: Name


class Parallel(NamedTuple):
    """The parallel composition of two operands."""

    place: Place
    shared: list[Name] | None
    """The actions on which they synchronise: none for `|||`. For `||` it is None: all that both have."""


class ActionRenaming(NamedTuple):
    """Gives actions of one operand new names, all at once. The new name "" hides an action."""

    pairs: list[tuple[Name, str]]


Operation = ModuleOperand | SystemOperand | Parallel | ActionRenaming


class Composition(NamedTuple):
    """One `system … endsystem`."""

    name: Name | None
    operations: list[Operation]
    """In postfix order."""


class Declarations(NamedTuple):
    """A whole model. Each list is in the order of the text."""

    constants: list[Constant]
    formulas: list[Definition]
    labels: list[Definition]
    globals: list[Declaration]
    modules: list[Module | Copy]
    rewards: list[RewardStructure]
    compositions: list[Composition]
    """The model is the one without a name, or else the first."""
    initial: Syntax | None
    """The condition of `init … endinit`."""
