"""Terms: expressions with a value on each step of a system. Their names are resolved and their types
checked."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import Enum
from typing import Any, NamedTuple

from quaksmt.model.errors import InputError, UnsupportedError
from quaksmt.model.systems.operators import Span, calculate, span_of
from quaksmt.model.systems.powers import Irrational, NoValueError, Real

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
    """An operator of `operators.py` with its `operands`, or a leaf with its `payload`:

    | Leaf | Payload |
    |---|---|
    | `number` | the value |
    | `variable` | its place among the system's variables |
    | `action` | an integer for each of the system's actions |

    Terms are immutable and equal only to themselves. A formula is one term wherever it is used.
    """

    __slots__ = ("depth", "operands", "operator", "payload", "place", "size", "span", "type")

    def __init__(
        self,
        operator: str,
        type: Type,
        span: Span | None,
        *,
        operands: tuple["Term", ...] = (),
        payload: Any = None,
        place: Place = NOWHERE,
    ) -> None:
        self.operator, self.type, self.operands, self.payload = operator, type, operands, payload
        self.span = span
        """If it is not None, evaluating the term cannot fail."""
        self.place = place
        self.depth: int = 1 + max([operand.depth for operand in operands], default=0)
        self.size: int = 1 + sum([operand.size for operand in operands])

    @property
    def constant(self) -> Real | None:
        """The value, if the span shows that there is only one."""
        return self.span[0] if self.span is not None and self.span[0] == self.span[1] else None

    def __repr__(self) -> str:
        return f"{self.operator}({', '.join(map(repr, self.operands or [self.payload]))})"


def number(value: Real, type: Type | None = None) -> Term:
    if isinstance(value, Irrational):
        return Term("number", Type.REAL, None, payload=value)
    value = value.numerator if value.denominator == 1 else value
    type = type or (Type.INT if isinstance(value, int) else Type.REAL)
    return Term("number", type, (value, value), payload=value)


FALSE, TRUE = number(0, Type.BOOL), number(1, Type.BOOL)


def by_action(table: Iterable[int], type: Type = Type.BOOL) -> Term:
    values = tuple(map(int, table))
    return Term("action", type, (min(values), max(values)), payload=values)


def apply(operator: str, *operands: Term, place: Place = NOWHERE) -> Term:
    """The operator on operands whose types are known to fit it."""
    span = span_of(operator, [operand.span for operand in operands])
    return Term(operator, _type_of(operator, operands), span, operands=operands, place=place)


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


def _type_of(operator: str, operands: Sequence[Term]) -> Type:
    if operator in ("<", "<=", "=", "!", "&", "|", "condition"):
        return Type.BOOL
    if operator in ("floor", "//", "mod"):
        return Type.INT
    types = {term.type for term in ([*operands[1::2], operands[-1]] if operator == "?" else operands)}
    if operator in ("/", "log") or Type.REAL in types:
        return Type.REAL
    return Type.BOOL if operator == "?" and types == {Type.BOOL} else Type.INT


def parts_of(terms: Iterable[Term], is_whole: Callable[[Term], bool] | None = None) -> Iterator[Term]:
    """The terms and all within them, each once. The inside of a term that `is_whole` is left out."""
    waiting, seen = list(terms)[::-1], set()
    while waiting:
        if (term := waiting.pop()) not in seen:
            seen.add(term)
            yield term
            if is_whole is None or not is_whole(term):
                waiting += reversed(term.operands)


def variables_of(term: Term) -> set[int]:
    return {part.payload for part in parts_of([term]) if part.operator == "variable"}


def for_action(terms: Sequence[Term], action: int) -> list[Term]:
    """The terms as they are on the steps with this action."""
    return rebuilt(
        terms, lambda leaf: number(leaf.payload[action], leaf.type) if leaf.operator == "action" else leaf
    )


def rebuilt(terms: Sequence[Term], new_leaf: Callable[[Term], Term]) -> list[Term]:
    """With other leaves, and so perhaps with narrower spans."""
    known: dict[Term, Term] = {}

    def new(term: Term) -> Term:
        if term not in known:
            operands = tuple(map(new, term.operands))
            is_same = operands == term.operands
            known[term] = (
                new_leaf(term)
                if not operands
                else term
                if is_same
                else apply(term.operator, *operands, place=term.place)
            )
        return known[term]

    return list(map(new, terms))


def value_of(term: Term, known: dict[Term, Real]) -> Real:
    """`known` has values for enough parts of the term, and gains the others. As in PRISM, `&`, `|` and `?`
    evaluate no more of their operands than they need."""
    if term not in known:
        operands = term.operands
        if term.operator == "number":
            known[term] = term.payload
        elif term.operator == "?":
            at = 0
            while at + 1 < len(operands) and not value_of(operands[at], known):
                at += 2
            known[term] = value_of(operands[min(at + 1, len(operands) - 1)], known)
        elif term.operator in ("&", "|"):
            decisive = int(term.operator == "|")
            known[term] = decisive if decisive in (value_of(x, known) for x in operands) else 1 - decisive
        else:
            try:
                known[term] = calculate(term.operator, [value_of(operand, known) for operand in operands])
            except NoValueError as error:
                raise term.place.error(str(error)) from None
    return known[term]
