"""What the names of a PRISM model mean, also in a module that is a renamed copy of another."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from quaksmt.formats.options import Constants
from quaksmt.model.errors import InputError, nearest, quoted
from quaksmt.model.numbers import Number, exact
from quaksmt.model.systems.declarations import Constant, Declarations, Name
from quaksmt.model.systems.powers import Real
from quaksmt.model.systems.resolving import Resolver
from quaksmt.model.systems.syntax import Syntax
from quaksmt.model.systems.terms import (
    FALSE,
    TRUE,
    Numeral,
    Term,
    Type,
    VariableTerm,
    number,
    value_of,
    variables_of,
)


class Definitions:
    """The names of the whole model. Constants, formulas and labels may be used before they are defined."""

    def __init__(self, declarations: Declarations, given: Constants, source: str) -> None:
        self._declared: dict[str, Name] = {}
        for name, *_ in *declarations.constants, *declarations.formulas:
            self.declare(name)
        self.constants = {constant.name.text: constant for constant in declarations.constants}
        self.formulas = {name.text: value for name, value in declarations.formulas}
        self.labels: dict[str, Syntax] = {}
        for name, value in declarations.labels:
            if self.labels.setdefault(name.text, value) is not value:
                raise name.place.error(f"the label {quoted(name.text)} is defined twice; rename one")
        self.values = _given_values(self.constants, given, source)
        self.variables: dict[str, VariableTerm] = {}
        self._unfinished: list[str] = []

    def declare(self, name: Name) -> None:
        if (first := self._declared.setdefault(name.text, name)) is not name:
            raise name.place.error(f"{name.text} is already declared in line {first.place.line}; rename one")

    def unknown(self, use: Name, name: str) -> InputError:
        if name in self._declared:
            return use.place.error(f"{name} is a variable, and here only constants will do; give a number")
        return use.place.error(f"{quoted(name)} is not declared; {nearest(name, self._declared)}")

    @contextmanager
    def defining(self, name: str, use: Name) -> Iterator[None]:
        """Resolve a definition within this block, which refuses one that depends on itself."""
        if name in self._unfinished:
            circle = " -> ".join([*self._unfinished[self._unfinished.index(name) :], name])
            raise use.place.error(f"{name} is defined through itself ({circle}); break the circle")
        self._unfinished.append(name)
        yield
        self._unfinished.pop()


class Scope(Resolver):
    """The names as a module sees them. As in PRISM, its `renaming` also reaches into formulas."""

    def __init__(
        self, definitions: Definitions, renaming: Mapping[str, str], unrenamed: "Scope | None"
    ) -> None:
        self._definitions, self.renaming, self._unrenamed = definitions, renaming, unrenamed or self
        self._expanded: dict[str, Term] = {}

    def renamed(self, name: str) -> str:
        return self.renaming.get(name, name)

    def meaning(self, leaf: Syntax, depth: int) -> Term:
        name = Name(leaf.text, leaf.place)
        return self.label(name, depth) if leaf.operator == "quoted" else self.identifier(name, depth)

    def label(self, use: Name, depth: int = 0) -> Term:
        labels = self._definitions.labels
        if use.text not in labels:
            raise use.place.error(f"there is no label {quoted(use.text)}; {nearest(use.text, labels)}")
        return self._unrenamed._expansion(f'"{use.text}"', labels[use.text], use, depth)

    def identifier(self, use: Name, depth: int = 0) -> Term:
        """The variable, formula or constant of this name."""
        definitions, name = self._definitions, self.renamed(use.text)
        if name in definitions.variables:
            return definitions.variables[name]
        if name in definitions.formulas:
            if name != use.text:
                raise use.place.error(f"a copy renames this to the formula {name}; give another name")
            return self._expansion(name, definitions.formulas[name], use, depth)
        if name not in definitions.constants:
            raise definitions.unknown(use, name)
        if name not in definitions.values:
            _, type, value = definitions.constants[name]
            assert value is not None
            with definitions.defining(name, use):
                term = self._unrenamed.typed(value, type, depth + 1)
            definitions.values[name] = number(constant_value(term, value), type)
        return definitions.values[name]

    def _expansion(self, name: str, definition: Syntax, use: Name, depth: int) -> Term:
        if name not in self._expanded:
            with self._definitions.defining(name, use):
                self._expanded[name] = self.term(definition, depth + 1)
        return self._expanded[name]


def constant_value(term: Term, written: Syntax) -> Real:
    if variables_of(term):
        raise written.place.error(
            "this depends on a variable, and here only constants will do; give a number"
        )
    return value_of(term, {})


def _given_values(declared: Mapping[str, Constant], given: Constants, source: str) -> dict[str, Numeral]:
    if not isinstance(given, Mapping):
        raise InputError(f'the constants {quoted(given)} are no mapping; write them like {{"N": 4}}')
    undefined = [name for name, constant in declared.items() if constant.value is None]
    if unknown := [name for name in given if name not in declared]:
        way_out = (
            f"it leaves open {', '.join(undefined)}" if undefined else "it leaves none open, so give none"
        )
        raise InputError(f"{source}: the model has no constant {', '.join(map(quoted, unknown))}; {way_out}")
    if fixed := [name for name in given if name not in undefined]:
        raise declared[fixed[0]].name.place.error(
            f"the model itself gives {', '.join(fixed)} a value; remove that there, to give another from "
            "outside"
        )
    if missing := [name for name in undefined if name not in given]:
        examples = {Type.BOOL: "true", Type.INT: "2", Type.REAL: "0.5"}
        flag = ",".join(f"{name}={examples[declared[name].type]}" for name in missing)
        raise declared[missing[0]].name.place.error(
            f"no value is given for {', '.join(missing)}; give one, as in --const {flag} or constants={{…}}"
        )
    return {name: _given_value(declared[name], given[name]) for name in undefined}


def _given_value(constant: Constant, value: Number | bool) -> Numeral:
    (name, place), type, _ = constant
    truth = {"true": TRUE, "false": FALSE}.get(str(value).strip().lower())
    if type is Type.BOOL and truth is not None:
        return truth
    try:
        if type is not Type.BOOL and truth is None and (type is Type.REAL or exact(value).denominator == 1):
            return number(exact(value), type)
    except InputError:
        pass
    if isinstance(value, range) or ":" in str(value):
        raise place.error(
            f"the constant {name} takes one value, and {quoted(value)} is a range; ask for each value "
            "in turn, or give each a row in a campaign"
        )
    wanted = {Type.BOOL: "true or false", Type.INT: "an integer", Type.REAL: "a number such as 0.5 or 1/3"}
    raise place.error(f"the constant {name} cannot be {quoted(value)}; give {wanted[type]}")
