"""Which modules take a step together: all that have its action, unless `system … endsystem` says
otherwise."""

from collections.abc import Mapping
from typing import NamedTuple

from quaksmt.model.errors import UnsupportedError, nearest, quoted
from quaksmt.model.systems.forms.rules import Command
from quaksmt.model.systems.syntax import Tokens
from quaksmt.model.systems.terms import MAX_NESTING, Place, too_deep

MAX_RULES = 100_000

Process = dict[str, list[tuple[tuple[Command, ...], ...]]]
"""For each action, the parties of each rule that has it. No action is written ""."""


class Operation(NamedTuple):
    sign: str
    """One of "module", "||", "|[]|" and "rename". Hiding an action renames it to none."""
    place: Place
    names: Mapping[str, str]


Composition = list[Operation]
"""In postfix order."""


def read_composition(tokens: Tokens) -> Composition:
    if tokens.peek().kind == "quoted":
        raise tokens.place.error(
            "named systems are not read; write one system without a name", UnsupportedError
        )
    operations: Composition = []
    _read_parallel(tokens, operations, 0, 0)
    tokens.expect("endsystem", "after the composition")
    return operations


def _read_parallel(tokens: Tokens, operations: Composition, binding: int, depth: int) -> None:
    """From loose to tight, the operators are ||, ||| and |[…]|."""
    _read_operand(tokens, operations, depth + 1)
    while tokens.peek().text == "|":
        place, following = tokens.place, tokens.peek(1).text + tokens.peek(2).text
        level = 2 if following.startswith("[") else int(following == "||")
        if level < binding:
            return
        tokens.take()
        shared = _read_actions(tokens, "[", "]") if level == 2 else {}
        for _ in range(2 if level == 1 else 1):
            tokens.expect("|", "to complete ||, ||| or |[a,b]|")
        _read_parallel(tokens, operations, level + 1, depth + 1)
        operations.append(Operation("|[]|" if level else "||", place, shared))


def _read_operand(tokens: Tokens, operations: Composition, depth: int) -> None:
    place = tokens.place
    if depth > MAX_NESTING:
        raise too_deep(place)
    if tokens.accept("("):
        _read_parallel(tokens, operations, 0, depth)
        tokens.expect(")", "to close the bracket")
    else:
        operations.append(Operation("module", place, {_read_name(tokens): ""}))
    while tokens.accept("/") or tokens.peek().text == "{":
        operations.append(Operation("rename", tokens.place, _read_actions(tokens, "{", "}")))


def _read_actions(tokens: Tokens, opening: str, closing: str) -> dict[str, str]:
    tokens.expect(opening, "before the actions")
    actions: dict[str, str] = {}
    while not actions or tokens.accept(","):
        old = _read_name(tokens)
        actions[old] = _read_name(tokens) if tokens.accept("<", "-") else ""
    tokens.expect(closing, "after the actions")
    return actions


def _read_name(tokens: Tokens) -> str:
    if tokens.peek().kind != "name":
        raise tokens.unexpected("write the name of a module or an action")
    return tokens.take().text


def composed(modules: Mapping[str, Process], composition: Composition | None) -> Process:
    if composition is None:
        whole: Process = {}
        for process in modules.values():
            whole = _parallel(whole, process, None, Place("the model"))
        return whole
    unused, stack = dict(modules), []
    for sign, place, names in composition:
        if sign == "module":
            (name,) = names
            if name not in unused:
                way_out = "name each once" if name in modules else nearest(name, modules)
                raise place.error(f"there is no module {quoted(name)} left to compose; {way_out}")
            stack.append(unused.pop(name))
        elif sign == "rename":
            renamed: Process = {}
            for action, rules in stack.pop().items():
                renamed.setdefault(names.get(action, action), []).extend(rules)
            stack.append(renamed)
        else:
            right = stack.pop()
            stack.append(_parallel(stack.pop(), right, None if sign == "||" else set(names), place))
    if unused:
        raise composition[0].place.error(f"the system leaves out {', '.join(unused)}; compose every module")
    return stack.pop()


def _parallel(left: Process, right: Process, shared: set[str] | None, place: Place) -> Process:
    """They synchronise on the `shared` actions, by default on those that both have."""
    both = dict(left)
    for action in {**dict.fromkeys(sorted(shared or ())), **right}:
        mine, theirs = left.get(action, []), right.get(action, [])
        if not action or action not in (left if shared is None else shared):
            both[action] = mine + theirs
        elif len(mine) * len(theirs) > MAX_RULES:
            raise place.error(
                f"the modules can share {action} in more than the limit of {MAX_RULES:,} ways; merge some",
                UnsupportedError,
            )
        else:
            both[action] = [one + other for one in mine for other in theirs]
    return both
