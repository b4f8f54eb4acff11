"""Arithmetic on the values of automata."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from math import inf
from typing import Any

from quaksmt.model.arithmetic import Arithmetic
from quaksmt.model.atom import Atom, Unlisted, are_same, path_text, require_language
from quaksmt.model.automaton import Automaton, OmegaAutomaton, Origin
from quaksmt.model.errors import InputError, UnsupportedError, quoted
from quaksmt.model.numbers import Number, Value, exact, spell
from quaksmt.model.subject import Subject, SubjectType

MAX_ATOMS = 64
"""Each occurrence counts."""
MAX_NESTING = 100
"""Operators within operators. This limit is what allows functions on expressions to recurse."""

_COMPARISONS = ("<=", ">=")
_OPERATORS = {"-": (1, 2), "atom": (1,), "cheapest": (1,)}
_OPERATORS |= dict.fromkeys(("+", "*", "/", "restrict", *_COMPARISONS), (2,))
_COMPARISON, _SUM, _PRODUCT, _SIGN, _CLOSED = range(5)


class Expression(Arithmetic, Subject):
    """Arithmetic on the values that automata, its *atoms*, give to one and the same word.

    It is built by `+`, `-`, a number times, `minimum`, `maximum`, `cheapest` and `restrict`, or read by
    `load`. It is immutable, and it rejects a word if one of its atoms does. Building it looks at no
    transition. `<=` and `>=` make a *constraint*, which has no value and serves only in `restrict`.

    >>> import quaksmt as qs
    >>> power = qs.loads("hi : 6, q -> q\\nlo : 2, q -> q", "LimInfAvg")
    >>> rate = qs.loads("hi : 1, q -> q\\nlo : 0, q -> q", "LimInfAvg")
    >>> print(margin := qs.minimum(4 - power, 2 * rate - 1))
    min(4 - LimInfAvg(#1), 2 * LimInfAvg(#2) - 1)
    >>> qs.evaluate(margin, qs.Lasso(loop=["hi", "lo", "lo"]))
    Fraction(-1, 3)
    """

    _type, _noun = SubjectType.EXPRESSION, "an expression"

    _operator: str
    """One of "+", "-", "*", "/", "min", "max", "cheapest", "restrict", "<=" and ">="; or "atom", for an
    automaton on its own."""
    _operands: tuple["Operand", ...]
    _nesting: int
    _occurrences: int

    def __init__(self, operator: str, *operands: object) -> None:
        checked = tuple(map(_operand, operands))
        _check_operands(operator, checked)
        inner = [operand for operand in checked if isinstance(operand, Expression)]
        nesting = 1 + max((operand._nesting for operand in inner), default=0)
        occurrences = sum(o._occurrences for o in inner) + sum(
            isinstance(o, Atom | Unlisted) for o in checked
        )
        if occurrences > MAX_ATOMS:
            raise UnsupportedError(f"the expression has more than the limit of {MAX_ATOMS} atoms; split it")
        if nesting > MAX_NESTING:
            raise too_deep()
        vars(self).update(_operator=operator, _operands=checked, _nesting=nesting, _occurrences=occurrences)

    @staticmethod
    def _of(subject: "Expression | Automaton | Atom | Unlisted") -> "Expression":
        """An expression as it is, or an automaton as an expression."""
        if isinstance(subject, Expression) and subject._is_constraint:
            raise _has_no_value()
        return subject if isinstance(subject, Expression) else Expression("atom", subject)

    def _restricted(self, language: "Automaton | Atom | Expression") -> "Expression":
        """The same values on the words of a language, or that meet a constraint, rejecting all others."""
        return Expression("restrict", self, language)

    @property
    def _is_constraint(self) -> bool:
        return self._operator in _COMPARISONS

    @property
    def _slack(self) -> "Expression":
        """The expression that is at least 0 exactly on the words that meet this constraint."""
        return Expression("-", *self._operands[:: -1 if self._operator == "<=" else 1])

    def _constraints(self) -> Iterator["Expression"]:
        """All that are in it, at any depth, the inner ones first. A word that misses one is rejected."""
        for operand in self._operands:
            if isinstance(operand, Expression):
                yield from operand._constraints()
        if self._is_constraint:
            yield self

    @cached_property
    def _without_cheapest(self) -> "Expression":
        """The same values, with minus the mirror image of `a` in place of each `cheapest(a)`."""
        match self._operator, self._operands:
            case "cheapest", (Atom() as atom,):
                return Expression("-", atom.mirrored())
        plain = (
            inner._without_cheapest if isinstance(inner, Expression) else inner for inner in self._operands
        )
        return Expression(self._operator, *plain)

    @cached_property
    def atoms(self) -> dict[str, "Automaton | Any"]:
        """The automata and quantities whose values count, by what the expression calls them."""
        return named_parts([self])

    def _substituted(
        self, replace: Callable[[Atom], Atom], move: Callable[[Origin], Origin] = lambda same: same
    ) -> "Expression":
        """The same arithmetic and constraints, with `replace(atom)` in place of each of the `_leaves`, and
        with the file of each system moved."""

        def new(operand: Operand) -> Operand:
            if isinstance(operand, Expression):
                return operand._substituted(replace, move)
            if isinstance(operand, Unlisted):
                return operand._moved(move)
            return replace(operand) if isinstance(operand, Atom) else operand

        return Expression(self._operator, *map(new, self._operands))

    def _leaves(self) -> Iterator[tuple[Atom, bool]]:
        """Yield each occurrence of an automaton from left to right, those in constraints included, and
        whether it is there as a language."""
        for place, operand in enumerate(self._operands):
            if isinstance(operand, Expression):
                yield from operand._leaves()
            elif isinstance(operand, Atom):
                yield operand, self._operator == "restrict" and place == 1

    def _value(self, value_of: Callable[[Automaton], Fraction]) -> Value:
        """The value of a word that no automaton rejects, given the value that each atom of
        `_without_cheapest` has on it. It is -inf if the word misses a constraint."""
        plain = Expression._of(self)._without_cheapest
        if any(_value_of(constraint._slack, value_of) < 0 for constraint in plain._constraints()):
            return -inf
        return _value_of(plain, value_of)

    def _spelled(self, name: Callable[[Atom], str], path: Callable[[Origin], str] = path_text) -> str:
        """The text without needless brackets, given what to call each automaton, and the file of a system."""
        return _text_of(
            self,
            lambda leaf: name(leaf) if isinstance(leaf, Atom) else leaf._spelled(name, path),
            _COMPARISON,
        )

    def __str__(self) -> str:
        return self._spelled(_AtomNames())

    def __repr__(self) -> str:
        return f"<Expression {self}>"

    def __bool__(self) -> bool:
        if self._is_constraint:
            raise UnsupportedError(
                "a constraint has no truth value; give it to restrict, one comparison at a time, or ask "
                "is_included whether it holds on every word"
            )
        return True

    def _identity(self) -> tuple[object, ...]:
        return self._operator, *(o.automaton if isinstance(o, Atom) else o for o in self._operands)

    def __reduce__(self) -> tuple[object, ...]:
        return Expression, (self._operator, *self._operands)

    def _constituents(self) -> list[Subject]:
        return [
            x.automaton if isinstance(x, Atom) else x for x in self._operands if not isinstance(x, Fraction)
        ]


Operand = Expression | Atom | Unlisted | Fraction


def minimum(*operands: Arithmetic | Number) -> Expression:
    """The expression that gives a word the least of the operands' values. It takes no time.

    >>> import quaksmt as qs
    >>> power = qs.loads("hi : 6, q -> q\\nlo : 2, q -> q", "LimSup")
    >>> qs.evaluate(qs.minimum(power, 5), qs.Lasso(loop=["hi"]))
    Fraction(5, 1)
    """
    return Expression("min", *operands)


def maximum(*operands: Arithmetic | Number) -> Expression:
    """The expression that gives a word the greatest of the operands' values. It takes no time.

    >>> import quaksmt as qs
    >>> power = qs.loads("hi : 6, q -> q\\nlo : 2, q -> q", "LimSup")
    >>> print(qs.maximum(power - 5, 0))
    max(LimSup(#1) - 5, 0)
    """
    return Expression("max", *operands)


def cheapest(automaton: Automaton | Unlisted) -> Expression:
    """The atom that gives a word the value of its cheapest run, where an automaton takes the best.

    A missing transition ends a run, and a word without a run is rejected. It takes no time.

    >>> import quaksmt as qs
    >>> fare = qs.loads("trip : 5, q -> q\\ntrip : 2, q -> q", "LimSupAvg")
    >>> print(qs.top_value(fare).value, qs.top_value(qs.cheapest(fare)).value)
    5 2
    """
    return Expression("cheapest", automaton)


def named_atoms(expressions: Sequence[Expression]) -> dict[str, Atom]:
    """The atoms of several expressions, each under a name that no other automaton has."""
    name = _AtomNames()
    atoms: dict[str, Atom] = {}
    for expression in expressions:
        for atom, is_language in expression._leaves():
            unique = name(atom)
            while unique in atoms and not are_same(atoms[unique].automaton, atom.automaton):
                unique += "′"
            if not is_language:
                atoms[unique] = atom
    return atoms


def named_parts(subjects: Sequence[Subject]) -> dict[str, Subject]:
    """Likewise the automata, and then the quantities of systems."""
    expressions = [subject for subject in subjects if isinstance(subject, Expression)]
    parts: dict[str, Subject] = {name: atom.automaton for name, atom in named_atoms(expressions).items()}
    waiting = list(subjects)[::-1]
    while waiting:
        if isinstance(part := waiting.pop(), Expression):
            waiting += reversed(part._constituents())
        elif isinstance(part, Unlisted) and part._has_values:
            parts[str(part)] = part
    return parts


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
        return operand._operands[0] if operand._operator == "atom" else operand
    if isinstance(operand, Atom | Unlisted):
        return operand
    if isinstance(operand, Automaton):
        return Atom(operand, operand._origin)
    try:
        return exact(operand, "operand")  # type: ignore[arg-type]
    except InputError:
        raise InputError(
            f"{quoted(operand)} cannot stand in an expression; give a flat Automaton, an Expression or a "
            "finite number"
        ) from None


def _check_operands(operator: str, operands: tuple[Operand, ...]) -> None:
    if operator in ("<", ">"):
        raise UnsupportedError(
            f"a constraint cannot be strict, as no word need then have the best value; write {operator}="
        )
    if operator == "cheapest" and not (operands and isinstance(operands[0], Atom | Unlisted)):
        raise UnsupportedError(
            "cheapest chooses among the runs of one automaton, and this is none; put it around each "
            "automaton, and do the arithmetic outside"
        )
    if operator not in ("min", "max") and len(operands) not in _OPERATORS.get(operator, ()):
        raise InputError("build an expression with +, -, *, minimum, maximum and restrict, or load one")
    are_numbers = [isinstance(operand, Fraction) for operand in operands]
    if all(are_numbers) or (operator == "restrict" and are_numbers[0]):
        raise InputError(f"{operator} has no automaton to work on, and so no words; give it one")
    if operator == "*" and not any(are_numbers):
        raise UnsupportedError("two automata cannot be multiplied; one factor must be a number")
    if operator == "/":
        _check_divisor(operands[1])
    if any(map(_is_constraint, operands[:1] if operator == "restrict" else operands)):
        raise _has_no_value()
    if any(map(_is_system, operands[:1] if operator == "restrict" else operands)):
        raise InputError(
            'a system has no values of its own; take a quantity, as in LimSup("m.nm", weight="x")'
        )
    match operator, operands:
        case "restrict", (_, Atom() as language):
            require_language(language.automaton)
        case "restrict", (_, other) if not (_is_constraint(other) or _is_system(other)):
            raise UnsupportedError(
                "the second argument of restrict is no language; give one automaton, or a constraint such "
                "as f <= 3"
            )
        case "cheapest", (Atom() as atom,) if isinstance(atom.automaton, OmegaAutomaton):
            raise UnsupportedError(
                "this automaton only accepts or rejects, and has no weights for cheapest to choose among; "
                "leave cheapest out"
            )
        case "cheapest", (Unlisted(_has_runs=False),):
            warnings.warn(
                "cheapest changes nothing here, since each execution has one value; games are not solved, "
                "so this is not the best controller, and `bottom` gives the best single execution",
                stacklevel=1,
            )


def _is_constraint(operand: Operand) -> bool:
    return isinstance(operand, Expression) and operand._is_constraint


def _is_system(operand: Operand) -> bool:
    return isinstance(operand, Unlisted) and not operand._has_values


def _has_no_value() -> UnsupportedError:
    return UnsupportedError("a constraint has no value; give it to restrict, as in restrict(e, f <= 3)")


def _check_divisor(divisor: Operand) -> None:
    if not isinstance(divisor, Fraction):
        raise UnsupportedError(
            "nothing can be divided by an automaton; divide by a number, or ask `ratio` for the greatest "
            "quotient of the two"
        )
    if not divisor:
        raise InputError("this divides by zero; give another divisor")


def _value_of(operand: Operand, value_of: Callable[[Automaton], Fraction]) -> Fraction:
    if isinstance(operand, Expression):
        operands = operand._operands[:1] if operand._operator == "restrict" else operand._operands
        return calculate(operand._operator, [_value_of(inner, value_of) for inner in operands])
    assert not isinstance(operand, Unlisted)
    return value_of(operand.automaton) if isinstance(operand, Atom) else operand


class _AtomNames:
    """Numbers the automata that have no text of their own, as they come."""

    def __init__(self) -> None:
        self._numbers: dict[int, int] = {}

    def __call__(self, atom: Atom) -> str:
        if atom.mirror_of:
            return f"cheapest({self(atom.mirror_of)})"
        if atom.has_text:
            return atom.spelled(0)
        return atom.spelled(self._numbers.setdefault(id(atom.automaton), len(self._numbers) + 1))


def _text_of(operand: Operand, name: Callable[[Atom | Unlisted], str], binding: int) -> str:
    """The text of `operand`, in brackets if its operator binds less tightly than `binding`."""
    if isinstance(operand, Atom | Unlisted):
        return name(operand)
    if isinstance(operand, Fraction):
        text, own = spell(operand), _SIGN if operand.denominator == 1 else _PRODUCT
    elif operand._operator == "atom":
        return _text_of(operand._operands[0], name, binding)
    elif operand._operator.isalpha():
        arguments = (_text_of(argument, name, _COMPARISON) for argument in operand._operands)
        text, own = f"{operand._operator}({', '.join(arguments)})", _CLOSED
    elif len(operand._operands) == 1:
        text, own = "-" + _text_of(operand._operands[0], name, _CLOSED), _SIGN
    else:
        left, right = operand._operands
        own = _COMPARISON if operand._is_constraint else _SUM if operand._operator in "+-" else _PRODUCT
        text = f"{_text_of(left, name, own)} {operand._operator} {_text_of(right, name, own + 1)}"
    return f"({text})" if own < binding else text
