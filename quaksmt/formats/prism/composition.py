"""Which modules take a step together: all that have its action, unless `system … endsystem` says
otherwise."""

import warnings
from collections.abc import Iterable, Mapping

from quaksmt.model.errors import UnsupportedError, nearest, quoted
from quaksmt.model.systems.declarations import (
    ActionRenaming,
    Composition,
    ModuleOperand,
    Name,
    Operation,
    Parallel,
    SystemOperand,
)
from quaksmt.model.systems.forms.rules import Command
from quaksmt.model.systems.terms import Place

MAX_RULES = 100_000

Process = dict[str, list[tuple[tuple[Command, ...], ...]]]
"""For each action of a process's alphabet, the parties of each rule that has it. "" stands for no action."""


def composed(modules: Mapping[str, Process], compositions: list[Composition]) -> Process:
    """The process of the whole model."""
    if not compositions:
        whole: Process = {}
        for process in modules.values():
            whole = _parallel(whole, process, None, Place("the model"))
        return whole
    operations = _inlined(compositions)
    known_actions = {action for process in modules.values() for action in process if action}
    known_actions |= {new for x in operations if isinstance(x, ActionRenaming) for _, new in x.pairs if new}
    unused, stack = dict(modules), []
    for operation in operations:
        match operation:
            case ModuleOperand(Name(name, place)):
                if name not in unused:
                    way_out = "name each once" if name in modules else nearest(name, modules)
                    raise place.error(f"there is no module {quoted(name)} left to compose; {way_out}")
                stack.append(unused.pop(name))
            case ActionRenaming(pairs):
                _require_known((old for old, _ in pairs), known_actions)
                stack.append(_renamed(stack.pop(), {old.text: new for old, new in pairs}))
            case Parallel(place, actions):
                _require_known(actions or (), known_actions)
                shared = None if actions is None else {action.text for action in actions}
                right = stack.pop()
                stack.append(_parallel(stack.pop(), right, shared, place))
    if unused:
        first = next(operation for operation in operations if isinstance(operation, ModuleOperand))
        raise first.name.place.error(f"the system leaves out {', '.join(unused)}; compose every module")
    return stack.pop()


def _inlined(compositions: list[Composition]) -> list[Operation]:
    """The operations of the main system, with those of the systems that it names written out."""
    named: dict[str, Composition] = {}
    for composition in compositions:
        if (name := composition.name) and named.setdefault(name.text, composition) is not composition:
            raise name.place.error(f"there are two systems called {quoted(name.text)}; rename one")
    main = next((composition for composition in compositions if composition.name is None), compositions[0])
    unused = {name: composition for name, composition in named.items() if composition is not main}
    operations: list[Operation] = []
    waiting = main.operations[::-1]
    while waiting:
        if not isinstance(operation := waiting.pop(), SystemOperand):
            operations.append(operation)
        elif (wanted := operation.name.text) in unused:
            waiting += reversed(unused.pop(wanted).operations)
        else:
            way_out = "name each once, and none within itself" if wanted in named else nearest(wanted, named)
            raise operation.name.place.error(
                f"there is no system {quoted(wanted)} left to compose; {way_out}"
            )
    if unused and main.name is not None:
        remark = "the model is this first system, as in PRISM; to choose another, move that one up"
        warnings.warn(str(main.name.place.error(remark)), stacklevel=1)
    return operations


def _require_known(actions: Iterable[Name], known: set[str]) -> None:
    for name, place in actions:
        if name not in known:
            raise place.error(f"no module has the action {quoted(name)}; {nearest(name, sorted(known))}")


def _renamed(process: Process, new_names: Mapping[str, str]) -> Process:
    renamed: Process = {}
    for action, rules in process.items():
        renamed.setdefault(new_names.get(action, action), []).extend(rules)
    return renamed


def _parallel(left: Process, right: Process, shared: set[str] | None, place: Place) -> Process:
    """Compose two processes that synchronise on the `shared` actions, by default on those that both have."""
    if shared is None:
        shared = (left.keys() & right.keys()) - {""}
    both = dict(left)
    for action in [*right, *((shared & left.keys()) - right.keys())]:
        lefts, rights = left.get(action, []), right.get(action, [])
        if action not in shared:
            both[action] = lefts + rights
        elif len(lefts) * len(rights) > MAX_RULES:
            raise place.error(
                f"the modules can share {action} in more than the limit of {MAX_RULES:,} ways; merge some",
                UnsupportedError,
            )
        else:
            both[action] = [one + other for one in lefts for other in rights]
    return both
