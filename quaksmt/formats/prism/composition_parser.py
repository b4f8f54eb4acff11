"""The parser of `system … endsystem`, which says how the modules are composed."""

import warnings

from quaksmt.model.systems.declarations import (
    ActionRenaming,
    Composition,
    ModuleOperand,
    Name,
    Operation,
    Parallel,
    SystemOperand,
)
from quaksmt.model.systems.syntax import Tokens
from quaksmt.model.systems.terms import MAX_NESTING, too_deep


def parse_composition(tokens: Tokens) -> Composition:
    """Read from after `system` up to and including `endsystem`."""
    # A quoted name that an operator or the end follows is an operand, and not the name of this system.
    is_named = tokens.peek().kind == "quoted" and tokens.peek(1).text not in ("|", "/", "{", "endsystem")
    name = _quoted_name(tokens) if is_named else None
    operations = _parallel_chain(tokens, 0)
    tokens.expect("endsystem", "after the composition")
    return Composition(name, operations)


def _parallel_chain(tokens: Tokens, depth: int) -> list[Operation]:
    """Read operands joined by `|||` and then by `||`, which is the only order that PRISM's parser takes."""
    operations = _restricted_chain(tokens, depth)
    interleavings: list[Operation] = []
    place = tokens.place
    while tokens.accept("|", "|", "|"):
        interleavings.append(Parallel(place, []))
        operations += _restricted_chain(tokens, depth)
        place = tokens.place
    if interleavings and tokens.peek().text == "|":
        remark = "PRISM reads a ||| b || c as a ||| (b || c), and so does quaksmt; add brackets to be sure"
        warnings.warn(str(place.error(remark)), stacklevel=1)
    while tokens.accept("|"):
        tokens.expect("|", "to complete ||, ||| or |[a,b]|")
        if tokens.peek().text == "|":
            raise place.error("||| cannot follow || in PRISM; add brackets, as in a || (b ||| c)")
        operations += [*_restricted_chain(tokens, depth), Parallel(place, None)]
        place = tokens.place
    return operations + interleavings


def _restricted_chain(tokens: Tokens, depth: int) -> list[Operation]:
    """Read operands joined by `|[a,b]|`."""
    operations = _operand(tokens, depth + 1)
    place = tokens.place
    while tokens.accept("|", "["):
        shared = _actions(tokens, "]")
        tokens.expect("|", "to complete |[a,b]|")
        operations += [*_operand(tokens, depth + 1), Parallel(place, shared)]
        place = tokens.place
    return operations


def _operand(tokens: Tokens, depth: int) -> list[Operation]:
    """Read a module, a named system or a bracket, with any hiding and renaming after it."""
    if depth > MAX_NESTING:
        raise too_deep(tokens.place)
    if tokens.accept("("):
        operations = _parallel_chain(tokens, depth)
        tokens.expect(")", "to close the bracket")
    elif tokens.peek().kind == "quoted":
        operations = [SystemOperand(_quoted_name(tokens))]
    else:
        operations = [ModuleOperand(_name(tokens))]
    while tokens.peek().text in ("/", "{"):
        operations.append(_hiding(tokens) if tokens.take().text == "/" else _renaming(tokens))
    return operations


def _hiding(tokens: Tokens) -> ActionRenaming:
    tokens.expect("{", "before the actions")
    return ActionRenaming([(action, "") for action in _actions(tokens, "}")])


def _renaming(tokens: Tokens) -> ActionRenaming:
    pairs: list[tuple[Name, str]] = []
    while not pairs or tokens.accept(","):
        old = _name(tokens)
        if any(old.text == other.text for other, _ in pairs):
            raise old.place.error(f"{old.text} is renamed twice; keep one")
        if not tokens.accept("<", "-"):
            raise tokens.unexpected("rename an action as in {a<-b}, or hide it as in /{a}")
        pairs.append((old, _name(tokens).text))
    tokens.expect("}", "after the actions")
    return ActionRenaming(pairs)


def _actions(tokens: Tokens, closing: str) -> list[Name]:
    actions = [_name(tokens)]
    while tokens.accept(","):
        actions.append(_name(tokens))
    tokens.expect(closing, "after the actions")
    return actions


def _name(tokens: Tokens) -> Name:
    place = tokens.place
    if tokens.peek().kind != "name":
        raise tokens.unexpected("write the name of a module or an action")
    return Name(tokens.take().text, place)


def _quoted_name(tokens: Tokens) -> Name:
    place = tokens.place
    return Name(tokens.take().text[1:-1], place)
