"""Expressions with their signs pushed inward, as the searches take them.

An atom then counts *for* the objective or *against* it. A *quantity* is an atom's value in the first case,
and minus that value in the second. So an objective never falls when a quantity rises. A constraint
becomes one more term, which must be at least 0, so no rise can break it either.
"""

from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from fractions import Fraction
from itertools import product
from math import inf
from typing import NamedTuple, Self

from quaksmt.model.atom import Atom, place_among
from quaksmt.model.automaton import Automaton
from quaksmt.model.expression import Expression, Operand, named_atoms
from quaksmt.model.numbers import Value
from quaksmt.model.value_function import Kind


class SignedAtom(NamedTuple):
    atom: int
    """A place in `Objectives.atoms`."""
    sign: int
    kind: Kind
    """How it values a run whose weights have the sign. Minus a LimInf is a LimSup, and so on."""

    @property
    def is_average(self) -> bool:
        return self.kind in (Kind.LIM_INF_AVG, Kind.LIM_SUP_AVG)


class Choice(NamedTuple):
    """The least or the greatest of several terms."""

    is_least: bool
    terms: tuple["LinearTerm", ...]


class LinearTerm(NamedTuple):
    """A constant, plus positive multiples of choices and of quantities, which go by their numbers."""

    constant: Fraction = Fraction(0)
    parts: tuple[tuple[Fraction, int | Choice], ...] = ()
    constraints: tuple["LinearTerm", ...] = ()
    """Terms that must be at least 0. Only an outermost term has any."""

    @staticmethod
    def sum(
        multiples: Iterable[tuple[Fraction, "LinearTerm"]], constant: Fraction = Fraction(0)
    ) -> "LinearTerm":
        """The sum of the terms, each times its factor. No factor may be negative."""
        parts: list[tuple[Fraction, int | Choice]] = []
        constraints: list[LinearTerm] = []
        for factor, term in multiples:
            constant += factor * term.constant
            parts += ((factor * own, part) for own, part in term.parts if factor)
            constraints += term.constraints
        return LinearTerm(constant, tuple(parts), tuple(dict.fromkeys(constraints)))

    @staticmethod
    def choice(terms: Sequence["LinearTerm"], *, is_least: bool) -> "LinearTerm":
        """The least or the greatest of the terms, under the constraints of them all."""
        if len(terms) == 1:
            return terms[0]
        choice = Choice(is_least, tuple(term._replace(constraints=()) for term in terms))
        constraints = dict.fromkeys(constraint for term in terms for constraint in term.constraints)
        return LinearTerm(parts=((Fraction(1), choice),), constraints=tuple(constraints))

    def at(self, values: Sequence[Fraction]) -> Fraction:
        """The term's value where the quantities have these `values`, whatever the constraints say."""
        return sum((factor * _at(part, values) for factor, part in self.parts), self.constant)

    def worth(self, values: Sequence[Fraction]) -> Value:
        """The same, but -inf where a constraint is missed."""
        return self.at(values) if all(term.at(values) >= 0 for term in self.constraints) else -inf

    def quantities(self) -> list[int]:
        """The quantities that occur in the term or its constraints, in order."""
        found = {q for term in self.constraints for q in term.quantities()}
        for _, part in self.parts:
            found.update([part] if isinstance(part, int) else (q for t in part.terms for q in t.quantities()))
        return sorted(found)

    def branch_at(self, values: Sequence[Fraction]) -> "LinearTerm":
        """A *branch* keeps one term of each greatest choice. So it is concave, and nowhere above the whole.
        This one equals the whole at `values`."""

        def kept(part: int | Choice) -> LinearTerm:
            if isinstance(part, int):
                return _alone(part)
            if part.is_least:
                return LinearTerm.choice([term.branch_at(values) for term in part.terms], is_least=True)
            return max(part.terms, key=lambda term: term.at(values)).branch_at(values)

        branch = LinearTerm.sum(((factor, kept(part)) for factor, part in self.parts), self.constant)
        return branch._replace(constraints=tuple(term.branch_at(values) for term in self.constraints))

    def branches(self) -> Iterator["LinearTerm"]:
        """All branches. The whole is their maximum."""

        def kept(part: int | Choice) -> Iterator[LinearTerm]:
            if isinstance(part, int):
                yield _alone(part)
            elif part.is_least:
                for terms in product(*(term.branches() for term in part.terms)):
                    yield LinearTerm.choice(terms, is_least=True)
            else:
                yield from (branch for term in part.terms for branch in term.branches())

        factors = [factor for factor, _ in self.parts]
        for terms in product(*(kept(part) for _, part in self.parts)):
            branch = LinearTerm.sum(zip(factors, terms, strict=True), self.constant)
            for constraints in product(*(term.branches() for term in self.constraints)):
                yield branch._replace(constraints=constraints)


class Objectives:
    """One term for each of some expressions, on the words that none of them rejects."""

    def __init__(self, expressions: Sequence[Expression]) -> None:
        plain = [Expression._of(expression)._without_cheapest for expression in expressions]
        self.atoms: list[Automaton] = []
        """For `cheapest(a)`, the mirror image of `a`."""
        self.languages: list[Automaton] = []
        for expression in plain:
            for atom, is_language in expression._leaves():
                place_among(atom.automaton, self.languages if is_language else self.atoms)
        named = {
            place_among(a.automaton, self.atoms): (n, a) for n, a in reversed(named_atoms(plain).items())
        }
        self.names = [named[place][0] for place in range(len(self.atoms))]
        self.signs = [-1 if named[place][1].mirror_of else 1 for place in range(len(self.atoms))]
        """What a name stands for is its atom times its sign."""
        self._aim(plain, [constraint for expression in plain for constraint in expression._constraints()])

    def aimed_at(self, objective: Expression, constraints: Iterable[Expression]) -> Self:
        """The same automata, which may still reject words, with another term and other constraints."""
        aimed = copy(self)
        aimed._aim(
            [objective._without_cheapest], [constraint._without_cheapest for constraint in constraints]
        )
        return aimed

    def _aim(self, expressions: Sequence[Expression], constraints: Sequence[Expression]) -> None:
        self.quantities: list[SignedAtom] = []
        terms = [self._term(expression, 1) for expression in expressions]
        slacks = tuple(dict.fromkeys(self._term(constraint._slack, 1) for constraint in constraints))
        self.terms = [term._replace(constraints=slacks) for term in terms]

    def vector(self, atom_values: Sequence[Fraction]) -> list[Fraction]:
        """The value of each quantity, from that of each atom."""
        return [quantity.sign * atom_values[quantity.atom] for quantity in self.quantities]

    def _term(self, operand: Operand, sign: int) -> LinearTerm:
        """Like atoms are collected first, so that one that cancels out counts neither for nor against."""
        constant, factors, parts = Fraction(0), dict[int, Fraction](), list[tuple[Fraction, LinearTerm]]()
        for factor, summand in _summands(operand, Fraction(sign)):
            if isinstance(summand, Fraction):
                constant += factor * summand
            elif isinstance(summand, Atom):
                atom = place_among(summand.automaton, self.atoms)
                factors[atom] = factors.get(atom, 0) + factor
            elif factor:
                assert isinstance(summand, Expression)
                terms = [self._term(inner, 1 if factor > 0 else -1) for inner in summand._operands]
                is_least = (summand._operator == "min") == (factor > 0)
                parts.append((abs(factor), LinearTerm.choice(terms, is_least=is_least)))
        parts += ((abs(f), _alone(self._quantity(atom, f > 0))) for atom, f in factors.items() if f)
        return LinearTerm.sum(parts, constant)

    def _quantity(self, atom: int, counts_for: bool) -> int:
        function = self.atoms[atom].value_function
        quantity = (
            SignedAtom(atom, 1, function.kind)
            if counts_for
            else SignedAtom(atom, -1, function.negated().kind)
        )
        if quantity not in self.quantities:
            self.quantities.append(quantity)
        return self.quantities.index(quantity)


def _summands(operand: Operand, factor: Fraction) -> Iterator[tuple[Fraction, Operand]]:
    """Multiples of numbers, atoms, minima and maxima that add up to `factor` times `operand`."""
    match operand:
        case Expression(_operator="+" | "-" as sign, _operands=(left, right)):
            yield from _summands(left, factor)
            yield from _summands(right, factor if sign == "+" else -factor)
        case Expression(_operator="-", _operands=(only,)):
            yield from _summands(only, -factor)
        case Expression(
            _operator="*", _operands=(Fraction() as number, inner) | (inner, Fraction() as number)
        ):
            yield from _summands(inner, factor * number)
        case Expression(_operator="/", _operands=(inner, Fraction() as number)):
            yield from _summands(inner, factor / number)
        case Expression(_operator="atom" | "restrict"):
            yield from _summands(operand._operands[0], factor)
        case _:
            yield factor, operand


def _alone(quantity: int) -> LinearTerm:
    return LinearTerm(parts=((Fraction(1), quantity),))


def _at(part: int | Choice, values: Sequence[Fraction]) -> Fraction:
    if isinstance(part, int):
        return values[part]
    return (min if part.is_least else max)(term.at(values) for term in part.terms)
