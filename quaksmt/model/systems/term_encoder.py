"""Terms as gates of an and-inverter graph."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import reduce
from itertools import product
from math import inf, lcm, prod
from operator import mul
from typing import NamedTuple

from quaksmt.model.circuits.aig import FALSE, TRUE, Aig
from quaksmt.model.circuits.circuit import Latch
from quaksmt.model.circuits.integer import Integer
from quaksmt.model.errors import InputError, UnsupportedError
from quaksmt.model.systems.operators import PREDICATES, Operator
from quaksmt.model.systems.powers import Irrational, Real
from quaksmt.model.systems.scaling import Scaling
from quaksmt.model.systems.terms import Application, PastTerm, Register, Term, Type, parts_of, value_of
from quaksmt.model.work import checkpoint

_MOST_ROWS = 1 << 14


class EncodedTerm(NamedTuple):
    """The value `numerator / denominator`, except in a step where `fault` is true."""

    numerator: Integer
    denominator: int = 1
    fault: int = FALSE

    def over(self, denominator: int) -> Integer:
        return self.numerator * (denominator // self.denominator)


class TermEncoder:
    """Builds the gates that compute terms, each once."""

    def __init__(self, aig: Aig, leaf: Callable[[Term], Integer]) -> None:
        """`leaf` gives the value of a variable, or of a table by action."""
        self.aig, self._leaf, self._scaled = aig, leaf, Scaling(inf)
        self._integers: dict[Term, Integer] = {}
        self._literals: dict[Term, int] = {}
        self._numbers: dict[Term, EncodedTerm] = {}
        self._latches: dict[int, Latch] = {}
        self._delayed: dict[Latch, int] = {}
        self._unwired: list[tuple[Register, list[int]]] = []
        """The registers whose bits have no next values yet."""

    def latches(self) -> dict[int, Latch]:
        """The latches of all registers in the terms that have been encoded."""
        while self._unwired:
            register, bits = self._unwired.pop()
            self._latches.update(zip(bits, self._wired(register), strict=True))
        return self._latches

    def condition(self, term: Term) -> tuple[int, int]:
        """The literal of a condition, and the literal of the steps in which it has no value."""
        if (scaled := self._scaled(term)) is not None:
            return self._literal(scaled.numerator), FALSE
        number = self.number(term)
        return number.numerator.at_least(1), number.fault

    def number(self, term: Term) -> EncodedTerm:
        if term not in self._numbers:
            if (scaled := self._scaled(term)) is not None:
                self._numbers[term] = EncodedTerm(self._integer(scaled.numerator), scaled.denominator)
            else:
                self._numbers[term] = self._fallible(term)
        return self._numbers[term]

    # ---- what cannot fail ----

    def _literal(self, term: Term) -> int:
        if term not in self._literals:
            checkpoint()
            self._literals[term] = self._compared(term) if term.constant is None else int(term.constant != 0)
        return self._literals[term]

    def _compared(self, term: Term) -> int:
        match term:
            case Application(Operator.AND, operands):
                return self.aig.all(map(self._literal, operands))
            case Application(Operator.OR, operands):
                return self.aig.any(map(self._literal, operands))
            case Application(Operator.NOT, (operand,)):
                return self._literal(operand) ^ 1
            case Application(Operator.LESS, (left, right)):
                return self._integer(left).at_least(self._integer(right)) ^ 1
            case Application(Operator.AT_MOST, (left, right)):
                return self._integer(left).at_most(self._integer(right))
            case Application(Operator.EQUAL, (left, right)) if left.type is right.type is Type.BOOL:
                return self.aig.agree(self._literal(left), self._literal(right))
            case Application(Operator.EQUAL, (left, right)):
                return self._integer(left).equals(self._integer(right))
        return self._integer(term).equals(0) ^ 1

    def _integer(self, term: Term) -> Integer:
        if term not in self._integers:
            checkpoint()
            assert term.span is not None
            low, high = map(int, term.span)
            self._integers[term] = (
                Integer(self.aig, low) if low == high else self._computed(term).within(low, high)
            )
        return self._integers[term]

    def _computed(self, term: Term) -> Integer:
        if isinstance(term, Register):
            return Integer.unsigned(self.aig, self._register_bits(term)) + term.low
        if not isinstance(term, Application):
            return self._leaf(term)
        if term.operator in PREDICATES:
            return Integer.count(self.aig, [self._literal(term)])
        if term.operator is Operator.CHOICE:
            *pairs, last = term.operands
            return _chosen(list(map(self._literal, pairs[::2])), [*map(self._integer, [*pairs[1::2], last])])
        operands = list(map(self._integer, term.operands))
        match term.operator:
            case Operator.SUM:
                return Integer.sum(self.aig, operands)
            case Operator.NEGATIVE:
                return -operands[0]
            case Operator.FLOOR_QUOTIENT | Operator.MOD:
                return divmod(operands[0], operands[1])[term.operator is Operator.MOD]
            case Operator.PRODUCT:
                return reduce(mul, operands)
        return reduce(Integer.minimum if term.operator is Operator.MIN else Integer.maximum, operands)

    # ---- registers ----

    def _register_bits(self, register: Register) -> list[int]:
        if isinstance(register, PastTerm):
            # Several terms often speak of the past of one signal, and then share its latch.
            latches = self._wired(register)
            for latch in latches:
                if latch not in self._delayed:
                    self._delayed[latch] = self.aig.variable()
                    self._latches[self._delayed[latch]] = latch
            return [self._delayed[latch] for latch in latches]
        bits = [self.aig.variable() for _ in range((register.high - register.low).bit_length())]
        if register.next is not None:
            self._unwired.append((register, bits))
        return bits

    def _wired(self, register: Register) -> list[Latch]:
        assert register.next is not None
        low, initial = register.low, register.initial
        bits = (self.number(register.next).numerator - low).bits((register.high - low).bit_length())
        return [
            Latch(bit, None if initial is None else bool((initial - low) >> place & 1))
            for place, bit in enumerate(bits)
        ]

    # ---- what may fail, or is no integer arithmetic ----

    def _fallible(self, term: Term) -> EncodedTerm:
        """Encode a term that may have no value. As in PRISM, an operand that is not needed does not fail."""
        if not isinstance(term, Application):
            return self._tabulated(term)
        aig, operands = self.aig, term.operands
        match term.operator:
            case Operator.AND | Operator.OR:
                is_open, fault = TRUE, FALSE
                for literal, fails in map(self.condition, operands):
                    fault = aig.either(fault, aig.both(is_open, fails))
                    is_open = aig.both(is_open, literal ^ (term.operator is Operator.OR))
                return EncodedTerm(Integer.count(aig, [is_open ^ (term.operator is Operator.OR)]), 1, fault)
            case Operator.CHOICE:
                tests = list(map(self.condition, operands[:-1:2]))
                values = list(map(self.number, [*operands[1::2], operands[-1]]))
                fault, common = values[-1].fault, lcm(*(value.denominator for value in values))
                for (literal, fails), value in reversed(list(zip(tests, values, strict=False))):
                    fault = aig.either(fails, aig.select(literal, value.fault, fault))
                chosen = _chosen([literal for literal, _ in tests], [value.over(common) for value in values])
                return EncodedTerm(chosen, common, fault)
            case Operator.SUM if all(operand.type is not Type.REAL or operand.span for operand in operands):
                values = list(map(self.number, operands))
                common = lcm(*(value.denominator for value in values))
                total = Integer.sum(aig, [value.over(common) for value in values])
                return EncodedTerm(total, common, aig.any(value.fault for value in values))
        return self._tabulated(term)

    def _tabulated(self, term: Term) -> EncodedTerm:
        """Encode a term by a row for each combination of values of its greatest parts that cannot fail, or
        of its variables if those have fewer."""
        whole = parts_of([term], lambda part: self._scaled(part) is not None)
        greatest = {part: self.number(part) for part in whole if self._scaled(part) is not None}
        within = parts_of([term], lambda part: not isinstance(part, Application))
        leaves = {x: self.number(x) for x in within if not isinstance(x, Application) and x.span is not None}
        parts = min(greatest, leaves, key=_rows)
        if _rows(parts) > _MOST_ROWS:
            raise term.place.error(
                "the solvers take a power, a logarithm or a quotient by a table, and this one has more "
                f"than {_MOST_ROWS:,} rows; simplify it, or use the engine explicit",
                UnsupportedError,
            )
        rows: dict[Fraction | None, list[int]] = {}
        for row in product(*map(_cases, parts.values())):
            checkpoint()
            known: dict[Term, Real] = {part: value for part, (value, _) in zip(parts, row, strict=True)}
            rows.setdefault(_value_or_none(term, known), []).append(
                self.aig.all(literal for _, literal in row)
            )
        values = {value: self.aig.any(literals) for value, literals in rows.items() if value is not None}
        common = lcm(*(value.denominator for value in values))
        numerators = {int(value * common): literal for value, literal in values.items()}
        return EncodedTerm(one_of(self.aig, numerators.items()), common, self.aig.any(rows.get(None, [])))


def one_of(aig: Aig, cases: Iterable[tuple[int, int]]) -> Integer:
    """The value whose literal is true. Exactly one of the `cases` must be, in every step that matters."""
    listed = list(cases) or [(0, TRUE)]
    low, high = min(listed)[0], max(listed)[0]
    places = range((high - low).bit_length())
    bits = [aig.any(literal for value, literal in listed if (value - low) >> place & 1) for place in places]
    return (Integer.unsigned(aig, bits) + low).within(low, high)


def _chosen(conditions: Sequence[int], values: Sequence[Integer]) -> Integer:
    """The value of the first condition that holds, or else the last."""
    result = values[-1]
    for condition, value in reversed(list(zip(conditions, values, strict=False))):
        result = value.where(condition, result)
    return result


def _rows(parts: dict[Term, EncodedTerm]) -> int:
    return prod(own.high - own.low + 1 for own, _, _ in parts.values())


def _cases(number: EncodedTerm) -> list[tuple[Real, int]]:
    own, denominator, _ = number
    values = range(own.low, own.high + 1)
    return [
        (n // denominator if n % denominator == 0 else Fraction(n, denominator), own.equals(n))
        for n in values
    ]


def _value_or_none(term: Term, known: dict[Term, Real]) -> Fraction | None:
    try:
        value = value_of(term, known)
    except InputError:
        return None
    if isinstance(value, Irrational):
        raise term.place.error(
            "this can be irrational, which a circuit cannot hold; round it with floor", UnsupportedError
        )
    return Fraction(value)
