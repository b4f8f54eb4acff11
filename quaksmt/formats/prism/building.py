"""From the declarations of a PRISM model to guarded commands."""

import warnings
from collections.abc import Iterator

from quaksmt.formats.options import Constants, ReadOptions
from quaksmt.formats.prism.composition import Process, composed
from quaksmt.formats.prism.copies import ExpandedModule, expanded_modules
from quaksmt.formats.prism.parser import parse
from quaksmt.formats.prism.probabilities import possibility_conditions
from quaksmt.formats.prism.scope import Definitions, Scope, constant_value
from quaksmt.model.errors import InputError, UnsupportedError, nearest, quoted
from quaksmt.model.systems.declarations import Declaration, Declarations, Reward, Update
from quaksmt.model.systems.forms.commands import DefinedNames, GuardedCommands
from quaksmt.model.systems.forms.rules import Assignment, Branch, Command, Rule
from quaksmt.model.systems.operators import Operator
from quaksmt.model.systems.syntax import Syntax, Tokens
from quaksmt.model.systems.terms import TRUE, ActionTerm, Term, Type, apply, number, within_limits
from quaksmt.model.systems.transition_system import FIRST_ACTION, NO_ACTION, Variable

MAX_BOUND = 10**18
"""How far a variable's range may reach on either side of 0."""
_UNBOUNDED = -(2**31), 2**31 - 1
"""The range of a variable that is declared `int`, as in PRISM."""


def read_system(text: str, source: str, options: ReadOptions) -> GuardedCommands:
    tokens = Tokens(text, source)
    declarations = parse(tokens)
    if not declarations.modules:
        raise InputError(f"{source}: the model has no module; add one, from module NAME to endmodule")
    return _Builder(declarations, options.constants, source).system(
        " ".join(token.text for token in tokens.all)
    )


class _Builder:
    def __init__(self, declarations: Declarations, given: Constants, source: str) -> None:
        self._declarations = declarations
        self._definitions = Definitions(declarations, given, source)
        self._given = {name: term.value for name, term in self._definitions.values.items()}
        self._scope = Scope(self._definitions, {}, None)
        self._variables: list[Variable] = []
        self._owners: list[str | None] = []
        """The module of each variable, or None for a global one."""
        self._initial_values: list[Term] = []
        self._has_probabilities = False

    def system(self, wording: str) -> GuardedCommands:
        """Build the system. `wording` is its text without layout and comments, which identifies it."""
        declarations, scope = self._declarations, self._scope
        modules = expanded_modules(declarations)
        for owner in declarations.globals, *(module.variables for module in modules):
            for variable in owner:
                self._definitions.declare(variable.name)
        constants = {name.text: scope.identifier(name) for name, *_ in declarations.constants}
        for variable in declarations.globals:
            self._add_variable(variable, scope, None)
        for module in modules:
            for variable in module.variables:
                self._add_variable(variable, self._scope_of(module), module.name)
        formulas = {name.text: scope.identifier(name) for name, _ in declarations.formulas}
        labels = {name.text: scope.truth(scope.label(name), x.place) for name, x in declarations.labels}
        whole = composed({x.name: self._process(x) for x in modules}, declarations.compositions)
        actions = [action for action in whole if action]
        numbers = {"": NO_ACTION} | {action: at for at, action in enumerate(actions, FIRST_ACTION)}
        rules = [Rule(numbers[action], parties) for action, ways in whole.items() for parties in ways]
        if declarations.initial is None:
            initial = apply(Operator.AND, TRUE, *self._initial_values)
        else:
            initial = scope.typed(declarations.initial, Type.BOOL)
        return GuardedCommands(
            self._variables,
            actions,
            rules,
            initial,
            DefinedNames(constants, formulas, labels, list(self._rewards(numbers))),
            declarations=declarations,
            given=self._given,
            identity=(wording, tuple(self._given.items())),
            has_probabilities=self._has_probabilities,
        )

    def _scope_of(self, module: ExpandedModule) -> Scope:
        return Scope(self._definitions, module.renaming, self._scope) if module.renaming else self._scope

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
        self._initial_values.append(apply(Operator.EQUAL, term, number(start)))

    def _process(self, module: ExpandedModule) -> Process:
        scope = self._scope_of(module)
        commands: dict[str, list[Command]] = {}
        for action, guard, updates in module.commands:
            conditions = self._possibilities(updates, scope)
            assignments = [self._assignments(update, module.name, scope) for update in updates]
            branches = tuple(map(Branch, conditions, assignments))
            command = Command(scope.typed(guard, Type.BOOL), branches, module.name)
            commands.setdefault(scope.renamed(action), []).append(command)
        return {action: [(tuple(party),)] for action, party in commands.items()}

    def _possibilities(self, updates: list[Update], scope: Scope) -> list[Term]:
        """For each update of a command, the condition that it is possible."""
        written = [update.probability for update in updates if update.probability is not None]
        if not written:
            return [TRUE for _ in updates]
        if len(written) < len(updates):
            raise written[0].place.error("another update of this command has no probability; give it one")
        probabilities = [(scope.typed(syntax, Type.REAL), syntax.place) for syntax in written]
        self._has_probabilities |= any(term.constant != 1 for term, _ in probabilities)
        return possibility_conditions(probabilities)

    def _assignments(self, update: Update, module: str, scope: Scope) -> tuple[Assignment, ...]:
        assignments: dict[int, Assignment] = {}
        for (written, place), value in update.assignments:
            name, variables = scope.renamed(written), self._definitions.variables
            if name not in variables:
                raise place.error(f"{quoted(name)} is not a variable; {nearest(name, variables)}")
            at = variables[name].index
            if self._owners[at] not in (None, module):
                raise place.error(
                    f"the module {module} writes {name}, which belongs to {self._owners[at]}; "
                    "declare it global, or let the two share an action"
                )
            if at in assignments:
                raise place.error(f"this update writes {name} twice; keep one assignment")
            assignments[at] = Assignment(at, scope.typed(value, variables[name].type), place)
        return tuple(assignments.values())

    def _rewards(self, actions: dict[str, int]) -> Iterator[tuple[str | None, Term]]:
        seen = set()
        for name, items in self._declarations.rewards:
            if name is not None and name.text in seen:
                raise name.place.error(f"two reward structures are called {quoted(name.text)}; rename one")
            seen.add(name and name.text)
            total = apply(Operator.SUM, number(0), *(self._earned(item, actions) for item in items))
            yield None if name is None else name.text, within_limits(total)

    def _earned(self, reward: Reward, actions: dict[str, int]) -> Term:
        """What a step earns by one item of a reward structure."""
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
