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
from quaksmt.reference.accepting import indicator
from quaksmt.reference.joint_values import Form, Function, greatest, has_word
from quaksmt.reference.machine import ListedAutomaton, letters_of, machine_of
from quaksmt.reference.referee import extremum, verdict

Subject = Expression | Automaton

_ZERO = Fraction(0)


def evaluate(expression: Subject, word: Word) -> Value:
    for (automaton, *_), is_language in Expression._of(expression)._without_cheapest._leaves():
        value = questions.evaluate(automaton, word)
        if value == -inf or (is_language and not automaton.rejects and value < 1):
            return -inf
    return Expression._of(expression)._value(lambda automaton: finite(questions.evaluate(automaton, word)))


def top_value(expression: Expression) -> Extremum:
    return extremum(_Machines(expression).top(expression))


def bottom_value(expression: Expression) -> Extremum:
    return extremum(-top_value(-expression).upper)


def is_nonempty(expression: Expression, threshold: Number) -> Verdict:
    machines, bound = _Machines(expression), exact(threshold, "threshold")
    best = machines.top(expression)
    rejects = machines.filters(expression) or any(True for _ in expression._constraints())
    if best == bound and rejects and any(m.value_function.is_discounted for m in machines.valued):
        raise UnsupportedError("the reference does not know whether an accepted word has the supremum")
    return verdict(best >= bound)


def is_universal(expression: Expression, threshold: Number) -> Verdict:
    return verdict(bottom_value(expression).lower >= exact(threshold, "threshold"))


def is_constant(expression: Expression) -> Verdict:
    return verdict(top_value(expression).upper <= bottom_value(expression).lower)


def is_included(smaller: Subject, bigger: Subject) -> Verdict:
    low, high = Expression._of(smaller), Expression._of(bigger)
    machines = _Machines(low - high)
    anything = machines.valued[0]._replace(moves=lambda state, _: [(_ZERO, state)], is_final=None)
    own = _Machines(low, machines.letters)
    for language in machines.filters(high):
        if has_word([anything, *own.filters(low)], [language]) and own.escapes(low, language):
            return verdict(False)
    excesses = [*(0 * low - constraint._slack for constraint in high._constraints()), low - high]
    return verdict(all(machines.top(excess) <= 0 for excess in excesses))


def ratio(dividend: Subject, divisor: Subject) -> Extremum:
    """The least c with dividend ≤ c·divisor. The top value of dividend - c·divisor is convex in c and has
    finitely many corners, so the secant method, started from the left, ends at its first zero."""
    a, b = Expression._of(dividend), Expression._of(divisor)
    machines = _Machines(a - b)
    for negative in 0 * b - a, 0 * a - b:
        if machines.ceiling(negative) > 0 and machines.top(negative) > 0:
            raise UnsupportedError("a side of the ratio is negative on some word")
    c, fall, excess = _ZERO, machines.ceiling(b), machines.top(a - 0 * b)
    while excess > 0:
        if fall <= 0:
            return extremum(inf)
        c += (step := finite(excess) / fall)
        before, excess = excess, machines.top(a - c * b)
        fall = finite(before - excess) / step
    return extremum(c)


def is_equivalent(first: Subject, second: Subject) -> Verdict:
    return verdict(bool(is_included(first, second) and is_included(second, first)))


class _Machines:
    """The atoms of an expression, as machines over the same letters."""

    def __init__(self, expression: Expression, letters: Sequence[str] = ()) -> None:
        leaves = [
            (atom.automaton, is_language) for atom, is_language in expression._without_cheapest._leaves()
        ]
        self.letters = letters or letters_of(*(automaton for automaton, _ in leaves))
        self._atoms = list(dict.fromkeys(automaton for automaton, is_language in leaves if not is_language))
        self.valued = [machine_of(automaton, self.letters) for automaton in self._atoms]

    def top(self, expression: Expression) -> Value:
        function = self._function(expression._without_cheapest, Fraction(1))
        return greatest(function, self._demand(expression), self.valued, self.filters(expression))

    def escapes(self, expression: Expression, language: ListedAutomaton) -> bool:
        """Given that the filters of `expression` let a word out of `language`: do its constraints too?"""
        if (demand := self._demand(expression)) == [[]]:
            return True
        zeros = [_ZERO] * len(self.valued)
        widened = [[(*form[:-1], _ZERO, form[-1]) for form in forms] for forms in demand]
        machines = [*self.valued, indicator(language)]
        return (
            greatest([[(*zeros, Fraction(-1), Fraction(1))]], widened, machines, self.filters(expression)) > 0
        )

    def ceiling(self, expression: Expression) -> Fraction:
        """An upper bound on the expression, from the ranges of the weights alone."""
        ranges = [atom.value_function.bounds(*atom.domain) for atom in self._atoms]

        def at_most(form: Form) -> Fraction:
            return sum(
                (max(f * low, f * high) for f, (low, high) in zip(form, ranges, strict=False)), form[-1]
            )

        return max(
            min(map(at_most, forms)) for forms in self._function(expression._without_cheapest, Fraction(1))
        )

    def filters(self, expression: Expression) -> list[ListedAutomaton]:
        """The machines that must accept a word for the expression to have a value on it."""
        found = {}
        for (automaton, *_), is_language in expression._without_cheapest._leaves():
            if is_language:
                machine = machine_of(automaton, self.letters)
                found[automaton, True] = (
                    machine if machine.is_final else buchi.words_reaching(Fraction(1), machine)
                )
            elif automaton.rejects:
                found[automaton, False] = self.valued[self._atoms.index(automaton)]
        return list(found.values())

    def _demand(self, expression: Expression) -> Function:
        constraints = expression._without_cheapest._constraints()
        return _least([self._function(constraint._slack, Fraction(1)) for constraint in constraints])

    def _function(self, operand: Operand, factor: Fraction) -> Function:
        """`factor` times `operand`, as a maximum of minima of linear forms."""
        if isinstance(operand, Fraction):
            return [[(*(_ZERO for _ in self._atoms), factor * operand)]]
        if isinstance(operand, Atom):
            return [[(*(factor if atom == operand.automaton else _ZERO for atom in self._atoms), _ZERO)]]
        assert isinstance(operand, Expression)
        match operand._operator, operand._operands:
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
                return _least(parts)
        return self._function(operand._operands[0], factor)


def _least(functions: Sequence[Function]) -> Function:
    return [[form for forms in each for form in forms] for each in product(*functions)]


def _sums(mine: Sequence[Form], theirs: Sequence[Form]) -> list[Form]:
    return [tuple(map(add, one, other)) for one, other in product(mine, theirs)]
