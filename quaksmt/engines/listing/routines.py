"""Terms as routines of the kernel's machine; see `kernel/systems/machine.hpp`."""

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce

from quaksmt.kernel import Machine, Operation
from quaksmt.model.errors import InputError
from quaksmt.model.systems.powers import Real
from quaksmt.model.systems.scaling import Scaling
from quaksmt.model.systems.terms import Term, parts_of, value_of

_CHAINED = {
    "+": Operation.ADD,
    "*": Operation.MULTIPLY,
    "//": Operation.DIVIDE,
    "mod": Operation.MODULO,
    "min": Operation.LEAST,
    "&": Operation.LEAST,
    "max": Operation.GREATEST,
    "|": Operation.GREATEST,
    "<": Operation.LESS,
    "<=": Operation.AT_MOST,
    "=": Operation.EQUAL,
}
_NEUTRAL = {"+": 0, "*": 1, "&": 1, "|": 0}
_LARGEST = 1 << 62


class _Oracle:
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
        self.scaled, self._oracle = Scaling(), _Oracle()
        self.machine = Machine(variables, self._oracle)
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
            return self._oracle.values[word]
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
            part: scaled for part in whole if part.operator != "number" and (scaled := self.scaled(part))
        }
        arguments = [self._constant(len(self._oracle.questions))]
        arguments += (self._register(scaled.numerator) for scaled in parts.values())
        self._oracle.questions.append((term, [(p, s.denominator) for p, s in parts.items()], is_any_number))
        for argument in arguments:
            self._emit(Operation.PUSH, argument)
        return self._emit(Operation.ASK, arguments[0])

    def _register(self, term: Term) -> int:
        if isinstance(term.constant, int):
            return self._constant(term.constant)
        if term.operator == "variable":
            place: int = term.payload
            return place
        if term not in self._registers:
            self._registers[term] = self._computed(term.operator, term.operands)
        return self._registers[term]

    def _computed(self, operator: str, terms: Sequence[Term]) -> int:
        if operator in _NEUTRAL:
            terms = [term for term in terms if term.constant != _NEUTRAL[operator]]
        first, *others = operands = list(map(self._register, terms))
        if operator == "neg":
            return self._emit(Operation.MULTIPLY, first, self._constant(-1))
        if operator == "!":
            return self._emit(Operation.EQUAL, first, self._constant(0))
        if operator != "?":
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
