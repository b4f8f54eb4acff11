"""Modules that are defined by renaming another, which may itself be such a copy."""

from collections.abc import Collection
from typing import NamedTuple

from quaksmt.model.errors import nearest, quoted
from quaksmt.model.systems.declarations import Copy, Declaration, Declarations, Module, Name, WrittenCommand


class ExpandedModule(NamedTuple):
    """A module as the text of the one that is written out, and the renaming that applies to that text."""

    name: str
    variables: list[Declaration]
    """Their names are renamed already."""
    commands: list[WrittenCommand]
    renaming: dict[str, str]


def expanded_modules(declarations: Declarations) -> list[ExpandedModule]:
    """All modules, in the order of the text."""
    written: dict[str, Module | Copy] = {}
    for module in declarations.modules:
        if written.setdefault(module.name.text, module) is not module:
            raise module.name.place.error(f"there are two modules called {module.name.text}; rename one")
    formulas = {name.text for name, _ in declarations.formulas}
    expanded = {
        name: ExpandedModule(name, module.variables, module.commands, {})
        for name, module in written.items()
        if isinstance(module, Module)
    }
    for name in written:
        copies: dict[str, Copy] = {}
        while name not in expanded:
            copy = written[name]
            assert isinstance(copy, Copy)
            copies[name] = copy
            name, place = copy.original
            if name not in written:
                raise place.error(f"there is no module {quoted(name)}; {nearest(name, written)}")
            if name in copies:
                raise place.error(f"{name} is a copy of itself; copy a module that is written out")
        for copy in reversed(copies.values()):
            expanded[copy.name.text] = _copied(expanded[copy.original.text], copy, formulas)
    return [expanded[name] for name in written]


def _copied(original: ExpandedModule, copy: Copy, formulas: Collection[str]) -> ExpandedModule:
    (name, place), _, renaming = copy
    for renamed in renaming:
        if renamed in formulas:
            raise place.error(
                f"this copy renames the formula {renamed}, which PRISM writes out before it renames; "
                "rename the variables and constants in it"
            )
    variables = []
    for variable in original.variables:
        if (old := variable.name.text) not in renaming:
            raise place.error(f"this copy shares the variable {old}; rename it, as in [{old}={old}_2]")
        variables.append(variable._replace(name=Name(renaming[old], place)))
    both = renaming | {old: renaming.get(new, new) for old, new in original.renaming.items()}
    return ExpandedModule(name, variables, original.commands, both)
