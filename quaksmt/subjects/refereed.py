"""The engine `reference`, for a kind that hands it whole questions."""

from fractions import Fraction

from quaksmt.engines.options import Options
from quaksmt.model.growing import Word
from quaksmt.model.numbers import Value
from quaksmt.model.results import Extremum, Verdict
from quaksmt.model.subject import Subject
from quaksmt.reference.referee import RatioReferee, Referee
from quaksmt.subjects.kind import SubjectKind


class Refereed(SubjectKind[Subject]):
    def __init__(self, referee: Referee) -> None:
        self._referee = referee

    def referee(self) -> Referee:
        return self._referee

    def evaluate(self, subject: Subject, word: Word) -> Value:
        return self._referee.evaluate(subject, word)

    def top_value(self, subject: Subject, options: Options) -> Extremum:
        return self._referee.top_value(subject)

    def bottom_value(self, subject: Subject, options: Options) -> Extremum:
        return self._referee.bottom_value(subject)

    def is_nonempty(self, subject: Subject, bound: Fraction, options: Options) -> Verdict:
        return self._referee.is_nonempty(subject, bound)

    def is_universal(self, subject: Subject, bound: Fraction, options: Options) -> Verdict:
        return self._referee.is_universal(subject, bound)

    def is_included(self, smaller: Subject, bigger: Subject, options: Options) -> Verdict:
        return self._referee.is_included(smaller, bigger)

    def is_constant(self, subject: Subject, options: Options) -> Verdict:
        return self._referee.is_constant(subject)

    def ratio(self, dividend: Subject, divisor: Subject, options: Options) -> Extremum:
        if not isinstance(self._referee, RatioReferee):
            return super().ratio(dividend, divisor, options)
        return self._referee.ratio(dividend, divisor)
