"""Terms: expressions with a value on each step of a system. Their names are resolved and their types
checked."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import Enum
from functools import cache
from typing import NamedTuple

from quaksmt.model.errors import InputError, UnsupportedError
from quaksmt.model.systems.operators import PREDICATES, Operator, Span, calculate, span_of
from quaksmt.model.systems.powers import Irrational, NoValueError, Real
from quaksmt.model.work import checkpoint

MAX_NESTING = 200
"""Operators and formulas within each other. This limit is what allows functions on terms to recurse."""
MAX_SIZE = 1_000_000
"""Operators and operands of one term, with all its formulas written out."""


class Place(NamedTuple):
    """Where something stands in the text of a model, or of a single term."""

    source: str
    text: str = ""
    offset: int = 0
    has_lines: bool = True

    @property
    def line(self) -> int:
        return self.text.count("\n", 0, self.offset) + 1

    def error(self, message: str, kind: type[InputError] = InputError) -> InputError:
        column = self.offset - self.text.rfind("\n", 0, self.offset)
        place = f"{self.source}:{self.line}:{column}" if self.has_lines else f"{self.source}, column {column}"
        return kind(f"{place if self.text else self.source}: {message}")


NOWHERE = Place("a term")


class Type(Enum):
    BOOL = "bool"
    INT = "int"
    REAL = "double"


class Term:
    """An expression with a value on each step. Each kind of leaf has a subclass, and so has an operator's
    application.

    Terms are immutable and equal only to themselves. A formula is one term wherever it is used.
    """

    __slots__ = ("depth", "operands", "place", "size", "span", "type")

    def __init__(
        self, type: Type, span: Span | None, operands: tuple["Term", ...] = (), place: Place = NOWHERE
    ) -> None:
        self.type, self.operands, self.place = type, operands, place
        self.span = span
        """The least and the greatest possible value. If it is not None, evaluating the term cannot fail."""
        self.depth: int = 1 + max([operand.depth for operand in operands], default=0)
        self.size: int = 1 + sum([operand.size for operand in operands])

    @property
    def constant(self) -> Real | None:
        """The value, if the span shows that there is only one."""
        return self.span[0] if self.span is not None and self.span[0] == self.span[1] else None


class Numeral(Term):
    __slots__ = ("value",)

    def __init__(self, value: Real, type: Type) -> None:
        super().__init__(type, None if isinstance(value, Irrational) else (value, value))
        self.value = value


class VariableTerm(Term):
    """The value of a variable. `index` is its place among the system's variables, or a signal's literal."""

    __slots__ = ("index",)

    def __init__(self, index: int, type: Type, span: Span) -> None:
        super().__init__(type, span)
        self.index = index


class ActionTerm(Term):
    """Whether the step has one of some actions. `table` has 0 or 1 for each action, by its number."""

    __slots__ = ("table",)

    def __init__(self, table: Iterable[bool]) -> None:
        self.table = tuple(map(int, table))
        super().__init__(Type.BOOL, (min(self.table), max(self.table)))


class MovesTerm(Term):
    """Whether a module takes part in the step."""

    __slots__ = ("module",)

    def __init__(self, module: str) -> None:
        super().__init__(Type.BOOL, (0, 1))
        self.module = module


class EnabledTerm(Term):
    """Whether a module could take part in some step from this state. `definition` says so by its guards."""

    __slots__ = ("definition", "module")

    def __init__(self, module: str, definition: Term) -> None:
        super().__init__(Type.BOOL, (0, 1))
        self.module, self.definition = module, definition


class Register(Term):
    """A variable of a monitor. A system gains those that its question's terms mention."""

    __slots__ = ("high", "initial", "low", "next")

    def __init__(self, type: Type, low: int, high: int, initial: int | None = 0) -> None:
        super().__init__(type, (low, high))
        self.low, self.high = low, high
        self.initial = initial
        """Its value in the first step; None if that may be any."""
        self.next: Term | None = None
        """Its value in the next step, which the monitor sets once. A bit without one is guessed anew in
        each step."""


class PastTerm(Register):
    """The value that its operand had in the step before, and 0 in the first step. The operand is an
    integer or a condition, and cannot fail."""

    __slots__ = ()

    def __init__(self, operand: Term) -> None:
        assert operand.span is not None and operand.type is not Type.REAL
        super().__init__(operand.type, min(int(operand.span[0]), 0), max(int(operand.span[1]), 0))
        self.next, self.operands = operand, (operand,)
        self.depth, self.size = operand.depth + 1, operand.size + 1


class Application(Term):
    __slots__ = ("operator",)
    __match_args__ = ("operator", "operands")

    def __init__(self, operator: Operator, operands: tuple[Term, ...], place: Place) -> None:
        span = span_of(operator, [operand.span for operand in operands])
        super().__init__(_type_of(operator, operands), span, operands, place)
        self.operator = operator


def number(value: Real, type: Type | None = None) -> Numeral:
    if isinstance(value, Irrational):
        return Numeral(value, Type.REAL)
    value = value.numerator if value.denominator == 1 else value
    return Numeral(value, type or (Type.INT if isinstance(value, int) else Type.REAL))


FALSE, TRUE = number(0, Type.BOOL), number(1, Type.BOOL)


def apply(operator: Operator, *operands: Term, place: Place = NOWHERE) -> Term:
    """Apply an operator to operands whose types are known to fit it."""
    checkpoint()
    return Application(operator, operands, place)


def conjunction(*conditions: Term) -> Term:
    return apply(Operator.AND, *conditions)


def negation(condition: Term) -> Term:
    return apply(Operator.NOT, condition)


def choice(condition: Term, then: Term, otherwise: Term) -> Term:
    return apply(Operator.CHOICE, condition, then, otherwise)


def within_limits(term: Term) -> Term:
    if term.depth > MAX_NESTING:
        raise too_deep(term.place)
    if term.size > MAX_SIZE:
        raise term.place.error(
            f"with its formulas written out, this has more than the limit of {MAX_SIZE:,} operators and "
            "operands; use each formula less often",
            UnsupportedError,
        )
    return term


def too_deep(place: Place) -> InputError:
    return place.error(f"this is nested deeper than the limit of {MAX_NESTING}; flatten it", UnsupportedError)


def _type_of(operator: Operator, operands: Sequence[Term]) -> Type:
    if operator in PREDICATES:
        return Type.BOOL
    if operator in (Operator.FLOOR, Operator.FLOOR_QUOTIENT, Operator.MOD):
        return Type.INT
    is_choice = operator is Operator.CHOICE
    types = {term.type for term in ([*operands[1::2], operands[-1]] if is_choice else operands)}
    if operator in (Operator.QUOTIENT, Operator.LOG) or Type.REAL in types:
        return Type.REAL
    return Type.BOOL if is_choice and types == {Type.BOOL} else Type.INT


def parts_of(terms: Iterable[Term], is_whole: Callable[[Term], bool] | None = None) -> Iterator[Term]:
    """The terms and all that they depend on, each once. The inside of a term that `is_whole` is left out."""
    waiting, seen = list(terms)[::-1], set()
    while waiting:
        if (term := waiting.pop()) not in seen:
            seen.add(term)
            yield term
            if is_whole is None or not is_whole(term):
                waiting += reversed(term.operands)
                if isinstance(term, Register) and term.next is not None:
                    waiting.append(term.next)


def variables_of(*terms: Term) -> set[int]:
    return {part.index for part in parts_of(terms) if isinstance(part, VariableTerm)}


def conjuncts_of(term: Term) -> Iterator[Term]:
    """The conditions that a condition is the conjunction of, in the order in which they are evaluated."""
    waiting = [term]
    while waiting:
        term = waiting.pop()
        if isinstance(term, Application) and term.operator is Operator.AND:
            waiting += reversed(term.operands)
        else:
            yield term


def rebuilt(terms: Sequence[Term], new_leaf: Callable[[Term], Term]) -> list[Term]:
    """The terms with other leaves, and so perhaps with narrower spans."""

    @cache
    def new(term: Term) -> Term:
        if not isinstance(term, Application):
            return new_leaf(term)
        operands = tuple(map(new, term.operands))
        return term if operands == term.operands else apply(term.operator, *operands, place=term.place)

    return list(map(new, terms))


def value_of(term: Term, known: dict[Term, Real]) -> Real:
    """Evaluate a term. `known` has the values of enough of its parts, and gains the others.

    As in PRISM, AND, OR and CHOICE evaluate no more of their operands than they need.
    """
    if term in known:
        return known[term]
    match term:
        case Numeral():
            known[term] = term.value
        case Application(Operator.CHOICE, operands):
            at = 0
            while at + 1 < len(operands) and not value_of(operands[at], known):
                at += 2
            known[term] = value_of(operands[min(at + 1, len(operands) - 1)], known)
        case Application(Operator.AND, operands):
            known[term] = int(all(value_of(operand, known) for operand in operands))
        case Application(Operator.OR, operands):
            known[term] = int(any(value_of(operand, known) for operand in operands))
        case Application(operator, operands):
            try:
                known[term] = calculate(operator, [value_of(operand, known) for operand in operands])
            except NoValueError as error:
                raise term.place.error(str(error)) from None
    return known[term]
