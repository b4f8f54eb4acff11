"""Terms as routines of the kernel's machine; see `kernel/systems/machine.hpp`."""

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce

from quaksmt.kernel import Machine, Operation
from quaksmt.model.errors import InputError
from quaksmt.model.systems.operators import Operator
from quaksmt.model.systems.powers import Real
from quaksmt.model.systems.scaling import Scaling
from quaksmt.model.systems.terms import Application, Numeral, Term, VariableTerm, parts_of, value_of

_CHAINED = {
    Operator.SUM: Operation.ADD,
    Operator.PRODUCT: Operation.MULTIPLY,
    Operator.FLOOR_QUOTIENT: Operation.DIVIDE,
    Operator.MOD: Operation.MODULO,
    Operator.MIN: Operation.LEAST,
    Operator.AND: Operation.LEAST,
    Operator.MAX: Operation.GREATEST,
    Operator.OR: Operation.GREATEST,
    Operator.LESS: Operation.LESS,
    Operator.AT_MOST: Operation.AT_MOST,
    Operator.EQUAL: Operation.EQUAL,
}
_NEUTRAL = {Operator.SUM: 0, Operator.PRODUCT: 1, Operator.AND: 1, Operator.OR: 0}
_LARGEST = 1 << 62


class _ExactCalculator:
    """Calculates exactly what the machine cannot, from the values of the parts that it can."""

    def __init__(self) -> None:
        self.questions: list[tuple[Term, list[tuple[Term, int]], bool]] = []
        """A term, its parts with their denominators, and whether to answer with a place in `values`."""
        self.values: list[Real] = []

    def __call__(self, arguments: list[int]) -> int | None:
        term, parts, is_any_number = self.questions[arguments[0]]
        known: dict[Term, Real] = {
            part: numerator if denominator == 1 else Fraction(numerator, denominator)
            for (part, denominator), numerator in zip(parts, arguments[1:], strict=True)
        }
        try:
            value = value_of(term, known)
        except InputError:
            return None
        if not is_any_number:
            return value if isinstance(value, int) and abs(value) < _LARGEST else None
        if value not in self.values:
            self.values.append(value)
        return self.values.index(value)


class Routines:
    def __init__(self, variables: int) -> None:
        self.scaled, self._calculator = Scaling(), _ExactCalculator()
        self.machine = Machine(variables, self._calculator)
        self._constants: dict[int, int] = {}
        self._temporaries: list[int] = []
        self._code: list[int] = []
        self._registers: dict[Term, int] = {}

    def of_integers(self, *terms: Term) -> int:
        """A routine whose results are the values of the terms."""
        return self._routine(terms, is_any_number=False)

    def of_numbers(self, *terms: Term) -> int:
        """A routine for whose results `decoded` gives the values."""
        return self._routine(terms, is_any_number=True)

    def decoded(self, term: Term, word: int) -> Real:
        if (scaled := self.scaled(term)) is None:
            return self._calculator.values[word]
        return Fraction(word - (word >> 63 << 64), scaled.denominator)

    def _routine(self, terms: Sequence[Term], *, is_any_number: bool) -> int:
        self._code, self._registers = [], {}
        results = [self._result(term, is_any_number=is_any_number) for term in terms]
        return self.machine.define(self._code, results)

    def _result(self, term: Term, *, is_any_number: bool) -> int:
        if (scaled := self.scaled(term)) is not None:
            return self._register(scaled.numerator)
        whole = parts_of([term], lambda part: self.scaled(part) is not None)
        parts = {
            part: scaled for part in whole if not isinstance(part, Numeral) and (scaled := self.scaled(part))
        }
        arguments = [self._constant(len(self._calculator.questions))]
        arguments += (self._register(scaled.numerator) for scaled in parts.values())
        self._calculator.questions.append(
            (term, [(p, s.denominator) for p, s in parts.items()], is_any_number)
        )
        for argument in arguments:
            self._emit(Operation.PUSH, argument)
        return self._emit(Operation.ASK, arguments[0])

    def _register(self, term: Term) -> int:
        if isinstance(term.constant, int):
            return self._constant(term.constant)
        if isinstance(term, VariableTerm):
            return term.index
        if term not in self._registers:
            assert isinstance(term, Application)
            self._registers[term] = self._computed(term.operator, term.operands)
        return self._registers[term]

    def _computed(self, operator: Operator, terms: Sequence[Term]) -> int:
        if operator in _NEUTRAL:
            terms = [term for term in terms if term.constant != _NEUTRAL[operator]]
        first, *others = operands = list(map(self._register, terms))
        if operator is Operator.NEGATIVE:
            return self._emit(Operation.MULTIPLY, first, self._constant(-1))
        if operator is Operator.NOT:
            return self._emit(Operation.EQUAL, first, self._constant(0))
        if operator is not Operator.CHOICE:
            return reduce(lambda left, right: self._emit(_CHAINED[operator], left, right), others, first)
        result = operands[-1]
        for at in range(len(operands) - 3, -1, -2):
            result = self._emit(Operation.SELECT, operands[at], operands[at + 1], result)
        return result

    def _constant(self, value: int) -> int:
        if value not in self._constants:
            self._constants[value] = self.machine.allocate(value)
        return self._constants[value]

    def _emit(self, operation: Operation, *operands: int) -> int:
        """All routines share their temporaries, since the results of one are read before the next runs."""
        if len(self._code) // 5 == len(self._temporaries):
            self._temporaries.append(self.machine.allocate(0))
        result = self._temporaries[len(self._code) // 5]
        self._code += (operation.value, result, *operands, *[result] * (3 - len(operands)))
        return result
