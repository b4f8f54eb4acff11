"""What subjects make of one execution. The interpreter of `reference/` says what its steps are like."""

import warnings
from collections.abc import Sequence
from fractions import Fraction
from math import inf, isnan

from quaksmt.engines.explicit.lowering import Lowering
from quaksmt.model.atom import Atom, mirror_image
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InputError, UnsupportedError, quoted
from quaksmt.model.expression import Expression, Operand, calculate, named_parts
from quaksmt.model.growing import Word
from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import Value
from quaksmt.model.subject import Subject
from quaksmt.model.systems import delays
from quaksmt.model.systems.delays import Moment
from quaksmt.model.systems.execution import Execution
from quaksmt.model.systems.observations import Language, ObservedTerms
from quaksmt.model.systems.system import Delay, Measure, Quantity, System
from quaksmt.model.value_function import INF, SUP
from quaksmt.reference.replay import observed_along
from quaksmt.subjects.listed_kinds import listed_kind_of


class _NotAcceptedError(Exception):
    """Not -∞, which is also what minus an endless delay is worth."""


class Replay:
    def __init__(self, observed: ObservedTerms, execution: Execution) -> None:
        """Raises `InputError` if it is no execution of the system."""
        execution = observed.source.with_current_names(execution)
        execution, self._steps = observed_along(observed, execution)
        self.execution = execution._with_layout(
            observed.source.layout([*observed.terms, *observed.constraints, *observed.fairness], execution)
        )
        """With the values of the terms filled in."""
        self._observed = observed
        distinct = {(x.letter, *x.values.values()): x for x in self._steps}
        number = dict(zip(distinct, map(str, range(len(distinct))), strict=True))
        self._lowering = Lowering(list(distinct.values()))
        self._letters = [number[x.letter, *x.values.values()] for x in self._steps]

    def value(self, subject: Subject) -> Value:
        try:
            return self._value(subject)
        except _NotAcceptedError:
            return -inf

    def is_accepted_by(self, subject: Subject) -> bool:
        try:
            self._value(subject)
        except _NotAcceptedError:
            return False
        return True

    def atoms(self, *subjects: Subject) -> dict[str, Value]:
        """The value of each atom, if an expression is among the subjects."""
        if not any(isinstance(subject, Expression) for subject in subjects):
            return {}
        return {name: self.value(part) for name, part in named_parts(subjects).items()}

    @property
    def _word(self) -> Word:
        if self.execution.is_finite:
            raise InputError(
                "this is a finite path, which has a value only under Sup and Inf; give an execution with a "
                "loop"
            )
        return self.execution._as_word(self._letters)

    def _value(self, subject: Subject | Operand) -> Value:
        match subject:
            case Fraction():
                return subject
            case Atom():
                return self._value(subject.automaton)
            case System():
                self._require(subject)
                return Fraction(0)
            case Expression():
                return self._calculated(subject)
            case Quantity(system=system, _valuation=valuation):
                self._require(system)
                if isinstance(valuation, Delay):
                    return self._delay(valuation)
                if (
                    isinstance(valuation, Measure)
                    and self.execution.is_finite
                    and valuation.value_function in (SUP, INF)
                ):
                    extreme = max if valuation.value_function == SUP else min
                    return extreme(seen.values[valuation.weight] for seen in self._steps)
                return self._read(valuation)
        return self._read(subject)

    def _read(self, valuation: "Measure | Delay | Subject") -> Value:
        if isinstance(valuation, Automaton):
            self._warn_of_foreign_letters(valuation)
        return self._of_lowered(self._lowering.valuation(valuation))  # type: ignore[arg-type]

    def _of_lowered(self, lowered: Subject) -> Value:
        if (value := listed_kind_of(lowered).evaluate(lowered, self._word)) == -inf:
            raise _NotAcceptedError
        return value

    def _warn_of_foreign_letters(self, automaton: Automaton) -> None:
        if automaton.propositions is None and not automaton.rejects:
            for letter in {seen.letter for seen in self._steps}.difference(automaton.alphabet):
                name = automaton._origin.path or "an automaton"
                warnings.warn(
                    f"{name} has no letter {quoted(letter)}, so that step leads to its sink", stacklevel=1
                )

    def _require(self, language: Operand) -> None:
        """Reject the execution unless it is in `language`."""
        if isinstance(language, System):
            is_met = all(map(self._is_in, self._observed.languages_of(language)))
        elif isinstance(language, Atom):
            is_met = self._is_in(language.automaton)
        else:
            assert isinstance(language, Expression)
            low, high = map(self._value, language._operands[:: 1 if language._operator == "<=" else -1])
            is_met = low <= high
        if not is_met:
            raise _NotAcceptedError

    def _is_in(self, language: Language) -> bool:
        lowered = self._lowering.flat(language)
        return self._of_lowered(lowered) == 1 or lowered.rejects

    def _calculated(self, expression: Expression) -> Value:
        match expression._operator, expression._operands:
            case "restrict", (inner, language):
                self._require(language)
                return self._value(inner)
            case "cheapest", (
                Atom(automaton=Automaton() as runs) | Quantity(_valuation=Automaton() as runs) as inner,
            ):
                if isinstance(inner, Quantity):
                    self._require(inner.system)
                return -self._of_lowered(mirror_image(self._lowering.flat(runs)))
        values = list(map(self._value, expression._operands))
        if expression._operator == "*" and 0 in values:
            return Fraction(0)
        value: Value = calculate(expression._operator, values)  # type: ignore[arg-type]
        if isinstance(value, float) and isnan(value):
            raise UnsupportedError(
                "this subtracts one endless delay from another; restrict them, as in restrict(e, d <= 20)"
            )
        return value

    def starves(self, delay: Delay) -> bool:
        """Is some request never granted?"""
        stem, loop = self.moments(delay)
        if delay.in_order:
            return bool(loop and delays.waits_in_order(stem, loop)[1])
        return bool(loop) and delays.starves(stem, loop)

    def moments(self, delay: Delay) -> tuple[list[Moment], list[Moment]]:
        """What a delay sees of the stem, and of the steps that recur."""
        moments = dict(zip(self._lowering.alphabet.names, self._lowering.moments(delay), strict=True))

        def along(letters: Sequence[str]) -> list[Moment]:
            return list(map(moments.__getitem__, letters))

        if self.execution.is_finite:
            return along(self._letters), []
        if isinstance(word := self._word, Lasso):
            return along(word.stem), along(word.loop)
        recurring = []
        for phase in word.phases:
            for letters, share in phase * 2:
                recurring += delays.repeated(along(letters)) if share else along(letters)
        return along(word.stem), recurring

    def _delay(self, delay: Delay) -> Value:
        stem, loop = self.moments(delay)
        if self.execution.phases and (delay.in_order or delay.value_function == INF):
            raise UnsupportedError("this delay is only evaluated on a path or a lasso; give one of those")
        if delay.in_order:
            waits, unanswered = delays.waits_in_order(stem, loop)
            if delay.value_function == INF:
                return Fraction(min(waits)) if waits else inf
            is_endless = loop and (unanswered or delays.backlog(loop) > 0)
            return inf if is_endless else Fraction(max([0, *waits, *unanswered]))
        if delay.value_function == INF:
            return delays.shortest([*stem, *loop, *loop])
        if delay.value_function == SUP:
            return delays.longest_on_lasso(stem, loop) if loop else delays.longest(stem)[0]
        word = self._word
        if delays.starves(stem, loop):
            return inf
        if not isinstance(word, Lasso):
            return self._read(delay)
        if (mean := delays.mean_on_loop(loop)) == -inf:
            raise _NotAcceptedError
        return mean
