"""Arithmetic on the values of automata."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property

from quaksmt.model.arithmetic import Arithmetic
from quaksmt.model.atom import Atom, are_same, require_language
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InputError, UnsupportedError, quoted
from quaksmt.model.numbers import Number, exact, spell
from quaksmt.model.subject import Subject

MAX_ATOMS = 64
"""Each occurrence counts."""
MAX_NESTING = 100
"""Operators within operators. This limit is what allows functions on expressions to recurse."""

_OPERATORS = {"+": (2,), "-": (1, 2), "*": (2,), "/": (2,), "restrict": (2,), "atom": (1,)}
_SUM, _PRODUCT, _SIGN, _CLOSED = range(4)


class Expression(Arithmetic, Subject):
    """Arithmetic on the values that automata, its *atoms*, give to one and the same word.

    It is built by `+`, `-`, a number times, `minimum`, `maximum` and `restrict`, or read by `load`. It is
    immutable, and it rejects a word if one of its atoms does. Building it looks at no transition.

    >>> import quaksmt as qs
    >>> power = qs.loads("hi : 6, q -> q\\nlo : 2, q -> q", "LimInfAvg")
    >>> rate = qs.loads("hi : 1, q -> q\\nlo : 0, q -> q", "LimInfAvg")
    >>> print(margin := qs.minimum(4 - power, 2 * rate - 1))
    min(4 - LimInfAvg(#1), 2 * LimInfAvg(#2) - 1)
    >>> qs.evaluate(margin, qs.Lasso(loop=["hi", "lo", "lo"]))
    Fraction(-1, 3)
    """

    kind, noun = "expressions", "an expression"

    operator: str
    """One of "+", "-", "*", "/", "min", "max" and "restrict"; or "atom", for an automaton on its own."""
    operands: tuple["Operand", ...]
    _nesting: int
    _occurrences: int

    def __init__(self, operator: str, *operands: object) -> None:
        checked = tuple(map(_operand, operands))
        _check_operands(operator, checked)
        inner = [operand for operand in checked if isinstance(operand, Expression)]
        nesting = 1 + max((operand._nesting for operand in inner), default=0)
        occurrences = sum(o._occurrences for o in inner) + sum(isinstance(o, Atom) for o in checked)
        if occurrences > MAX_ATOMS:
            raise UnsupportedError(f"the expression has more than the limit of {MAX_ATOMS} atoms; split it")
        if nesting > MAX_NESTING:
            raise too_deep()
        vars(self).update(operator=operator, operands=checked, _nesting=nesting, _occurrences=occurrences)

    @staticmethod
    def of(subject: "Expression | Automaton | Atom") -> "Expression":
        """An expression as it is, or an automaton as an expression."""
        return subject if isinstance(subject, Expression) else Expression("atom", subject)

    def restricted(self, language: "Automaton | Atom") -> "Expression":
        """The same values on the words of `language`, rejecting all others."""
        return Expression("restrict", self, language)

    @cached_property
    def atoms(self) -> dict[str, Automaton]:
        """The automata whose values count, by what the expression calls them."""
        return named_atoms([self])

    def leaves(self) -> Iterator[tuple[Atom, bool]]:
        """Each occurrence of an automaton from left to right, and whether it is there as a language."""
        for place, operand in enumerate(self.operands):
            if isinstance(operand, Expression):
                yield from operand.leaves()
            elif isinstance(operand, Atom):
                yield operand, self.operator == "restrict" and place == 1

    def value(self, value_of: Callable[[Automaton], Fraction]) -> Fraction:
        """The value of an accepted word, given the value that each atom has on it."""
        operands = self.operands[:1] if self.operator == "restrict" else self.operands
        return calculate(self.operator, [_value(operand, value_of) for operand in operands])

    def spelled(self, name: Callable[[Atom], str]) -> str:
        """As text with no needless brackets, given what to call each atom."""
        return _spelled(self, name, _SUM)

    def __str__(self) -> str:
        return self.spelled(_Names())

    def __repr__(self) -> str:
        return f"<Expression {self}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Expression) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def _identity(self) -> tuple[object, ...]:
        return self.operator, *(o.automaton if isinstance(o, Atom) else o for o in self.operands)

    def __reduce__(self) -> tuple[object, ...]:
        return Expression, (self.operator, *self.operands)

    def constituents(self) -> list[Subject]:
        return [atom.automaton for atom, _ in self.leaves()]


Operand = Expression | Atom | Fraction


def minimum(*operands: Automaton | Expression | Number) -> Expression:
    """The expression that gives a word the least of the operands' values. It takes no time.

    >>> import quaksmt as qs
    >>> power = qs.loads("hi : 6, q -> q\\nlo : 2, q -> q", "LimSup")
    >>> qs.evaluate(qs.minimum(power, 5), qs.Lasso(loop=["hi"]))
    Fraction(5, 1)
    """
    return Expression("min", *operands)


def maximum(*operands: Automaton | Expression | Number) -> Expression:
    """The expression that gives a word the greatest of the operands' values. It takes no time.

    >>> import quaksmt as qs
    >>> power = qs.loads("hi : 6, q -> q\\nlo : 2, q -> q", "LimSup")
    >>> print(qs.maximum(power - 5, 0))
    max(LimSup(#1) - 5, 0)
    """
    return Expression("max", *operands)


def named_atoms(expressions: Sequence[Expression]) -> dict[str, Automaton]:
    """The atoms of several expressions, each under a name that no other automaton has."""
    name = _Names()
    atoms: dict[str, Automaton] = {}
    for expression in expressions:
        for atom, is_language in expression.leaves():
            unique = name(atom)
            while unique in atoms and not are_same(atoms[unique], atom.automaton):
                unique += "′"
            if not is_language:
                atoms[unique] = atom.automaton
    return atoms


def calculate(operator: str, numbers: Sequence[Fraction]) -> Fraction:
    """What an operator makes of numbers."""
    match operator, numbers:
        case "min", _:
            return min(numbers)
        case "max", _:
            return max(numbers)
        case "+", [left, right]:
            return left + right
        case "-", [left, right]:
            return left - right
        case "-", [only]:
            return -only
        case "*", [left, right]:
            return left * right
        case "/", [left, right]:
            _check_divisor(right)
            return left / right
    return numbers[0]


def too_deep() -> UnsupportedError:
    return UnsupportedError(f"the expression is nested deeper than the limit of {MAX_NESTING}; flatten it")


def _operand(operand: object) -> Operand:
    if isinstance(operand, Expression):
        return operand.operands[0] if operand.operator == "atom" else operand
    if isinstance(operand, Atom):
        return operand
    if isinstance(operand, Automaton):
        return Atom(operand, operand.origin)
    try:
        return exact(operand, "operand")  # type: ignore[arg-type]
    except InputError:
        raise InputError(
            f"{quoted(operand)} cannot stand in an expression; give a flat Automaton, an Expression or a "
            "finite number"
        ) from None


def _check_operands(operator: str, operands: tuple[Operand, ...]) -> None:
    if operator not in ("min", "max") and len(operands) not in _OPERATORS.get(operator, ()):
        raise InputError("build an expression with +, -, *, minimum, maximum and restrict, or load one")
    are_numbers = [isinstance(operand, Fraction) for operand in operands]
    if all(are_numbers) or (operator == "restrict" and are_numbers[0]):
        raise InputError(f"{operator} has no automaton to work on, and so no words; give it one")
    if operator == "*" and not any(are_numbers):
        raise UnsupportedError("two automata cannot be multiplied; one factor must be a number")
    if operator == "/":
        _check_divisor(operands[1])
    if operator == "restrict":
        if not isinstance(operands[1], Atom):
            raise UnsupportedError("the second argument of restrict is no language; give one automaton")
        require_language(operands[1].automaton)


def _check_divisor(divisor: Operand) -> None:
    if not isinstance(divisor, Fraction):
        raise UnsupportedError("nothing can be divided by an automaton; the divisor must be a number")
    if not divisor:
        raise InputError("this divides by zero; give another divisor")


def _value(operand: Operand, value_of: Callable[[Automaton], Fraction]) -> Fraction:
    if isinstance(operand, Expression):
        return operand.value(value_of)
    return value_of(operand.automaton) if isinstance(operand, Atom) else operand


class _Names:
    """Numbers the automata that have no text of their own, as they come."""

    def __init__(self) -> None:
        self._numbers: dict[int, int] = {}

    def __call__(self, atom: Atom) -> str:
        if atom.has_text:
            return atom.spelled(0)
        return atom.spelled(self._numbers.setdefault(id(atom.automaton), len(self._numbers) + 1))


def _spelled(operand: Operand, name: Callable[[Atom], str], binding: int) -> str:
    """The text of `operand`, in brackets if its operator binds less tightly than `binding`."""
    if isinstance(operand, Atom):
        return name(operand)
    if isinstance(operand, Fraction):
        text, own = spell(operand), _SIGN if operand.denominator == 1 else _PRODUCT
    elif operand.operator == "atom":
        return _spelled(operand.operands[0], name, binding)
    elif operand.operator.isalpha():
        arguments = (_spelled(argument, name, _SUM) for argument in operand.operands)
        text, own = f"{operand.operator}({', '.join(arguments)})", _CLOSED
    elif len(operand.operands) == 1:
        text, own = "-" + _spelled(operand.operands[0], name, _CLOSED), _SIGN
    else:
        left, right = operand.operands
        own = _SUM if operand.operator in "+-" else _PRODUCT
        text = f"{_spelled(left, name, own)} {operand.operator} {_spelled(right, name, own + 1)}"
    return f"({text})" if own < binding else text
