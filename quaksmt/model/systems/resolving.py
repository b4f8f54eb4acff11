"""From an expression as it is written to a term: names get their meanings, and types are checked."""

from abc import ABC, abstractmethod
from fractions import Fraction

from quaksmt.model.errors import InputError, quoted, suggestion
from quaksmt.model.numbers import exact
from quaksmt.model.systems.operators import Operator
from quaksmt.model.systems.syntax import Syntax
from quaksmt.model.systems.terms import (
    FALSE,
    MAX_NESTING,
    TRUE,
    Place,
    Term,
    Type,
    apply,
    number,
    too_deep,
    within_limits,
)

_ARGUMENTS = {"min": 0, "max": 0, "floor": 1, "ceil": 1, "round": 1, "pow": 2, "mod": 2, "log": 2}
"""How many each function takes; 0 for any number."""


class Resolver(ABC):
    """Keeps truth values and numbers apart, as a model must."""

    @abstractmethod
    def meaning(self, leaf: Syntax, depth: int) -> Term:
        """The term that a name, a quoted name or an action stands for."""

    def renamed(self, name: str) -> str:
        """The name that stands for a written one. In a copy of a module, even a function may be renamed."""
        return name

    def truth(self, term: Term, place: Place) -> Term:
        if term.type is not Type.BOOL:
            raise place.error("this is a number, where true or false belongs; compare it, as in x>0")
        return term

    def numeric(self, term: Term, place: Place) -> Term:
        if term.type is Type.BOOL:
            raise place.error("this is true or false, where a number belongs; write (c ? 1 : 0)")
        return term

    def whole(self, term: Term, place: Place) -> Term:
        if self.numeric(term, place).type is Type.REAL:
            raise place.error(
                "this is a double, as any quotient is, where an integer belongs; round it with floor or ceil"
            )
        return term

    def typed(self, syntax: Syntax, type: Type, depth: int = 0) -> Term:
        """An integer will do for a double."""
        check = {Type.BOOL: self.truth, Type.INT: self.whole, Type.REAL: self.numeric}[type]
        return check(self.term(syntax, depth), syntax.place)

    def term(self, syntax: Syntax, depth: int = 0) -> Term:
        if depth > MAX_NESTING:
            raise too_deep(syntax.place)
        if syntax.operator == "number":
            try:
                return number(exact(syntax.text, "number"), Type.INT if syntax.text.isdigit() else Type.REAL)
            except InputError as error:
                raise syntax.place.error(str(error)) from None
        if syntax.operator == "name" and syntax.text in ("true", "false"):
            return TRUE if syntax.text == "true" else FALSE
        if not syntax.operands:
            return self.meaning(syntax, depth + 1)
        operator = (
            _function(self.renamed(syntax.text), syntax) if syntax.operator == "call" else syntax.operator
        )
        terms = [self.term(operand, depth + 1) for operand in syntax.operands]
        places = [operand.place for operand in syntax.operands]
        if operator in ("min", "max") and len(terms) == 1:
            return self.numeric(terms[0], places[0])
        return within_limits(_built(operator, self._checked(operator, terms, places), syntax.place))

    def _checked(self, operator: str, terms: list[Term], places: list[Place]) -> list[Term]:
        if operator in ("&", "|", "!", "=>", "<=>"):
            return list(map(self.truth, terms, places))
        if operator in ("=", "!="):
            return list(map(self.numeric, terms, places)) if terms[0].type is not terms[1].type else terms
        if operator != "?":
            return list(map(self.whole if operator == "mod" else self.numeric, terms, places))
        values = [*range(1, len(terms), 2), len(terms) - 1]
        if any(terms[at].type is not Type.BOOL for at in values):
            for at in values:
                self.numeric(terms[at], places[at])
        for at in range(0, len(terms) - 1, 2):
            terms[at] = self.truth(terms[at], places[at])
        return terms


def _function(name: str, call: Syntax) -> str:
    if name not in _ARGUMENTS:
        raise call.place.error(f"there is no function {quoted(name)}; {suggestion(name, list(_ARGUMENTS))}")
    if _ARGUMENTS[name] not in (0, len(call.operands)):
        wanted = "one" if _ARGUMENTS[name] == 1 else "two"
        raise call.place.error(f"{name} has the wrong number of arguments; give it {wanted}")
    return name


def _built(operator: str, terms: list[Term], place: Place) -> Term:
    """Express an operator of the syntax in the fewer operators that terms have."""
    first = terms[0]
    match operator:
        case ">" | ">=":
            return apply(Operator(operator.replace(">", "<")), terms[1], first, place=place)
        case "!=":
            return apply(Operator.NOT, apply(Operator.EQUAL, *terms), place=place)
        case "<=>":
            return apply(Operator.EQUAL, *terms, place=place)
        case "=>":
            return apply(Operator.OR, apply(Operator.NOT, first), terms[1], place=place)
        case "ceil":
            return apply(
                Operator.NEGATIVE,
                apply(Operator.FLOOR, apply(Operator.NEGATIVE, first), place=place),
                place=place,
            )
        case "round":
            return apply(Operator.FLOOR, apply(Operator.SUM, first, number(Fraction(1, 2))), place=place)
        case "pow" | "^":
            return apply(
                Operator.POWER if Type.REAL in (first.type, terms[1].type) else Operator.INTEGER_POWER,
                *terms,
                place=place,
            )
    return apply(Operator(operator), *terms, place=place)
