"""The questions about expressions, named as in the library. They give no witnesses."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from math import inf
from operator import add

from quaksmt.model.atom import Atom
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.expression import Expression, Operand
from quaksmt.model.growing import Word
from quaksmt.model.numbers import Number, Value, exact, finite
from quaksmt.model.results import Extremum, Verdict
from quaksmt.reference import buchi, questions
from quaksmt.reference.machine import Machine, letters_of, machine_of
from quaksmt.reference.together import Form, Function, greatest, has_word

Subject = Expression | Automaton


def evaluate(expression: Subject, word: Word) -> Value:
    for (automaton, *_), is_language in Expression.of(expression).leaves():
        value = questions.evaluate(automaton, word)
        if value == -inf or (is_language and not automaton.acceptance and value < 1):
            return -inf
    return Expression.of(expression).value(lambda automaton: finite(questions.evaluate(automaton, word)))


def top_value(expression: Expression) -> Extremum:
    best = _Machines(expression).top(expression)
    return Extremum(lower=best, upper=best)


def bottom_value(expression: Expression) -> Extremum:
    worst = -top_value(-expression).upper
    return Extremum(lower=worst, upper=worst)


def is_nonempty(expression: Expression, threshold: Number) -> Verdict:
    machines, bound = _Machines(expression), exact(threshold, "threshold")
    best = machines.top(expression)
    if best == bound and machines.filters(expression) and machines.valued[0].value_function.is_discounted:
        raise UnsupportedError("the reference does not know whether an accepted word has the supremum")
    return _verdict(best >= bound)


def is_universal(expression: Expression, threshold: Number) -> Verdict:
    return _verdict(bottom_value(expression).lower >= exact(threshold, "threshold"))


def is_constant(expression: Expression) -> Verdict:
    return _verdict(top_value(expression).upper <= bottom_value(expression).lower)


def is_included(smaller: Subject, bigger: Subject) -> Verdict:
    difference = Expression.of(smaller) - bigger
    machines = _Machines(difference)
    anything = machines.valued[0]._replace(moves=lambda state, _: [(Fraction(0), state)], is_final=None)
    accepted = [anything, *machines.filters(Expression.of(smaller))]
    loses_words = any(has_word(accepted, [other]) for other in machines.filters(Expression.of(bigger)))
    return _verdict(not loses_words and machines.top(difference) <= 0)


def is_equivalent(first: Subject, second: Subject) -> Verdict:
    return _verdict(bool(is_included(first, second) and is_included(second, first)))


def _verdict(holds: bool) -> Verdict:
    return Verdict(holds=holds, engine="reference")


class _Machines:
    def __init__(self, expression: Expression) -> None:
        leaves = [(atom.automaton, is_language) for atom, is_language in expression.leaves()]
        self._letters = letters_of(*(automaton for automaton, _ in leaves))
        self._atoms = list(dict.fromkeys(automaton for automaton, is_language in leaves if not is_language))
        self.valued = [machine_of(automaton, self._letters) for automaton in self._atoms]

    def top(self, expression: Expression) -> Value:
        return greatest(self._function(expression, Fraction(1)), self.valued, self.filters(expression))

    def filters(self, expression: Expression) -> list[Machine]:
        found = {}
        for (automaton, *_), is_language in expression.leaves():
            if is_language:
                machine = machine_of(automaton, self._letters)
                found[automaton, True] = (
                    machine if machine.is_final else buchi.words_reaching(Fraction(1), machine)
                )
            elif automaton.acceptance:
                found[automaton, False] = self.valued[self._atoms.index(automaton)]
        return list(found.values())

    def _function(self, operand: Operand, factor: Fraction) -> Function:
        """`factor` times `operand`, as a maximum of minima of linear forms."""
        if isinstance(operand, Fraction):
            return [[(*(Fraction(0) for _ in self._atoms), factor * operand)]]
        if isinstance(operand, Atom):
            return [[(*(factor * (atom == operand.automaton) for atom in self._atoms), Fraction(0))]]
        match operand.operator, operand.operands:
            case "+" | "-" as sign, (left, right):
                pairs = product(
                    self._function(left, factor), self._function(right, -factor if sign == "-" else factor)
                )
                return [_sums(mine, theirs) for mine, theirs in pairs]
            case "-", (only,):
                return self._function(only, -factor)
            case "*", (Fraction() as number, inner) | (inner, Fraction() as number):
                return self._function(inner, factor * number)
            case "/", (inner, Fraction() as number):
                return self._function(inner, factor / number)
            case "min" | "max" as choice, operands:
                parts = [self._function(inner, factor) for inner in operands]
                if (choice == "max") == (factor > 0):
                    return [forms for part in parts for forms in part]
                return [[form for forms in each for form in forms] for each in product(*parts)]
        return self._function(operand.operands[0], factor)


def _sums(mine: Sequence[Form], theirs: Sequence[Form]) -> list[Form]:
    return [tuple(map(add, one, other)) for one, other in product(mine, theirs)]
