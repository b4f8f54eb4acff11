"""From the declarations of a PRISM model to a program."""

import warnings
from collections.abc import Iterator
from typing import NamedTuple

from quaksmt.formats.prism.composition import Process, composed
from quaksmt.formats.prism.parser import parse
from quaksmt.formats.prism.scope import Constants, Definitions, Scope, constant_value
from quaksmt.model.errors import InputError, UnsupportedError, nearest, quoted
from quaksmt.model.systems.declarations import Copy, Declaration, Declarations, Module, Name, Reward, Update
from quaksmt.model.systems.forms.commands import GuardedCommands, Names
from quaksmt.model.systems.forms.rules import Assignment, Branch, Command, Rule
from quaksmt.model.systems.operators import Operator
from quaksmt.model.systems.syntax import Syntax, Tokens
from quaksmt.model.systems.terms import TRUE, ActionTerm, Term, Type, apply, number, within_limits
from quaksmt.model.systems.transition_system import FIRST_ACTION, NO_ACTION, Variable

__all__ = ["Constants", "read"]

MAX_BOUND = 10**18
"""Of a variable's range, on either side of 0."""
_UNBOUNDED = -(2**31), 2**31 - 1
"""The range of a variable that is declared `int`, as in PRISM."""


class _Instance(NamedTuple):
    """A module under its own name, with the text and the renaming that make it."""

    name: Name
    text: Module
    scope: Scope


def read(text: str, source: str, constants: Constants) -> GuardedCommands:
    tokens = Tokens(text, source)
    declarations = parse(tokens)
    if not declarations.modules:
        raise InputError(f"{source}: the model has no module; add one, from module NAME to endmodule")
    return _Builder(declarations, constants, source).program(" ".join(token.text for token in tokens.all))


class _Builder:
    def __init__(self, declarations: Declarations, given: Constants, source: str) -> None:
        self._declarations = declarations
        self._definitions = Definitions(declarations, given, source)
        self._given = {name: term.value for name, term in self._definitions.values.items()}
        self._scope = Scope(self._definitions, {}, None)
        self._variables: list[Variable] = []
        self._owners: list[str | None] = []
        self._starts: list[Term] = []
        self._has_probabilities = False

    def program(self, wording: str) -> GuardedCommands:
        declarations, scope = self._declarations, self._scope
        instances = list(self._instances())
        declared = [(declaration, scope, None) for declaration in declarations.globals] + [
            (_renamed(declaration, instance), instance.scope, instance.name.text)
            for instance in instances
            for declaration in instance.text.variables
        ]
        for declaration, *_ in declared:
            self._definitions.declare(declaration.name)
        constants = {name.text: self._named(name, "name") for name, *_ in declarations.constants}
        for declaration, its_scope, owner in declared:
            self._add_variable(declaration, its_scope, owner)
        formulas = {name.text: self._named(name, "name") for name, _ in declarations.formulas}
        labels = {
            name.text: scope.truth(self._named(name, "quoted"), x.place) for name, x in declarations.labels
        }
        whole = composed({one.name.text: self._process(one) for one in instances}, declarations.compositions)
        actions = [action for action in whole if action]
        numbers = {"": NO_ACTION} | {action: at for at, action in enumerate(actions, FIRST_ACTION)}
        rules = [Rule(numbers[action], parties) for action, ways in whole.items() for parties in ways]
        written = declarations.initial
        return GuardedCommands(
            self._variables,
            actions,
            rules,
            apply(Operator.AND, TRUE, *self._starts) if written is None else scope.typed(written, Type.BOOL),
            Names(constants, formulas, labels, list(self._rewards(numbers))),
            declarations=declarations,
            given=self._given,
            identity=(wording, tuple(self._given.items())),
            has_probabilities=self._has_probabilities,
        )

    def _named(self, name: Name, kind: str) -> Term:
        return self._scope.meaning(Syntax(kind, name.place, text=name.text), 0)

    def _instances(self) -> Iterator[_Instance]:
        modules: dict[str, Module | Copy] = {}
        for module in self._declarations.modules:
            if modules.setdefault(module.name.text, module) is not module:
                raise module.name.place.error(f"there are two modules called {module.name.text}; rename one")
        for module in modules.values():
            if isinstance(module, Module):
                yield _Instance(module.name, module, self._scope)
                continue
            name, place = module.original
            if name not in modules:
                raise place.error(f"there is no module {quoted(name)}; {nearest(name, modules)}")
            if not isinstance(original := modules[name], Module):
                raise place.error(f"{name} is itself a copy; rename the module that is written out")
            yield _Instance(module.name, original, Scope(self._definitions, module.renaming, self._scope))

    def _add_variable(self, declaration: Declaration, scope: Scope, owner: str | None) -> None:
        (name, place), type, range, initial = declaration

        def value(syntax: Syntax) -> int:
            found = constant_value(scope.typed(syntax, type), syntax)
            assert isinstance(found, int)
            if abs(found) > MAX_BOUND:
                raise syntax.place.error("this is beyond the limit of ±10^18; use less", UnsupportedError)
            return found

        low, high = map(value, range) if range else (0, 1) if type is Type.BOOL else _UNBOUNDED
        if low > high:
            raise place.error(f"the range [{low}..{high}] of {name} is empty; put the smaller end first")
        if initial is not None and self._declarations.initial is not None:
            raise initial.place.error("the model also has init … endinit; move this initial value there")
        start = value(initial) if initial is not None else low if range else 0
        if not low <= start <= high:
            raise place.error(f"{name} starts at {start}, outside its range [{low}..{high}]; change either")
        variable = Variable(name, low, high, type is Type.BOOL)
        self._definitions.variables[name] = term = variable.term(len(self._variables))
        self._variables.append(variable)
        self._owners.append(owner)
        self._starts.append(apply(Operator.EQUAL, term, number(start)))

    def _process(self, instance: _Instance) -> Process:
        commands: dict[str, list[Command]] = {}
        for action, guard, updates in instance.text.commands:
            branches = tuple(self._branch(update, instance) for update in updates)
            command = Command(instance.scope.typed(guard, Type.BOOL), branches, instance.name.text)
            commands.setdefault(instance.scope.renamed(action), []).append(command)
        return {action: [(tuple(party),)] for action, party in commands.items()}

    def _branch(self, update: Update, instance: _Instance) -> Branch:
        scope = instance.scope
        is_possible: Term = TRUE
        if update.probability is not None:
            probability = scope.typed(update.probability, Type.REAL)
            is_possible = apply(Operator.LESS, number(0), probability, place=update.probability.place)
            self._has_probabilities |= probability.constant != 1
        assignments: dict[int, Assignment] = {}
        for (written, place), value in update.assignments:
            name, variables = scope.renamed(written), self._definitions.variables
            if name not in variables:
                raise place.error(f"{quoted(name)} is not a variable; {nearest(name, variables)}")
            at = variables[name].index
            if self._owners[at] not in (None, instance.name.text):
                raise place.error(
                    f"the module {instance.name.text} writes {name}, which belongs to {self._owners[at]}; "
                    "declare it global, or let the two share an action"
                )
            if at in assignments:
                raise place.error(f"this update writes {name} twice; keep one assignment")
            assignments[at] = Assignment(at, scope.typed(value, variables[name].type), place)
        return Branch(is_possible, tuple(assignments.values()))

    def _rewards(self, actions: dict[str, int]) -> Iterator[tuple[str | None, Term]]:
        seen = set()
        for name, items in self._declarations.rewards:
            if name is not None and name.text in seen:
                raise name.place.error(f"two reward structures are called {quoted(name.text)}; rename one")
            seen.add(name and name.text)
            total = apply(Operator.SUM, number(0), *(self._earned(item, actions) for item in items))
            yield None if name is None else name.text, within_limits(total)

    def _earned(self, reward: Reward, actions: dict[str, int]) -> Term:
        guard = self._scope.typed(reward.guard, Type.BOOL)
        if reward.action is not None:
            name, place = reward.action
            if name not in actions:
                problem = f"no step has the action {quoted(name)}, so none earns this reward"
                warnings.warn(str(place.error(f"{problem}; {nearest(name, actions)}")), stacklevel=1)
            wanted = actions.get(name)
            guard = apply(
                Operator.AND, ActionTerm(at == wanted for at in range(FIRST_ACTION + len(actions) - 1)), guard
            )
        return apply(Operator.CHOICE, guard, self._scope.typed(reward.value, Type.REAL), number(0))


def _renamed(declaration: Declaration, instance: _Instance) -> Declaration:
    old = declaration.name.text
    if instance.name is instance.text.name:
        return declaration
    if old not in instance.scope.renaming:
        raise instance.name.place.error(
            f"this copy shares the variable {old}; rename it, as in [{old}={old}_2]"
        )
    return declaration._replace(name=Name(instance.scope.renamed(old), instance.name.place))
