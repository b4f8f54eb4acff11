"""The questions about expressions. Each is a top value, or a threshold on one."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from math import inf
from operator import gt
from typing import TYPE_CHECKING

from quaksmt.constructions.threshold import accepted_words
from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import scheduled
from quaksmt.engines.search import Answer, Threshold
from quaksmt.model.automaton import Automaton, as_flat
from quaksmt.model.errors import InternalError, UnsupportedError
from quaksmt.model.expression import Expression
from quaksmt.model.growing import Word
from quaksmt.model.numbers import Value
from quaksmt.model.results import Corner, Extremum, Verdict
from quaksmt.model.subject import Subject
from quaksmt.subjects.evidence import Reading, checked
from quaksmt.subjects.expressions.goals import POSITIVE
from quaksmt.subjects.expressions.languages import word_between
from quaksmt.subjects.expressions.plan import ascend
from quaksmt.subjects.expressions.setting import Setting
from quaksmt.subjects.kind import SubjectKind

if TYPE_CHECKING:
    from quaksmt.reference.referee import Referee

Side = Expression | Automaton


class Expressions(SubjectKind[Expression]):
    def referee(self) -> "Referee":
        from quaksmt.reference import expressions

        return expressions

    def evaluate(self, subject: Expression, word: Word) -> Value:
        return Setting([subject]).total(subject, word)

    def top_value(self, subject: Expression, options: Options) -> Extremum:
        bounds = ascend(setting := Setting([subject]), None, options)
        if (word := bounds.witness) is None:
            return bounds.extremum()
        if setting.total(subject, word) != bounds.lower:
            raise InternalError(f"the word {word} does not have the value that was found for it")
        return bounds.extremum(atoms=setting.atom_values(word))

    def bottom_value(self, subject: Expression, options: Options) -> Extremum:
        best = self.top_value(-subject, options)
        return best._replace(lower=-best.upper, upper=-best.lower)

    def is_nonempty(self, subject: Expression, bound: Fraction, options: Options) -> Verdict:
        answer = _stays_under(setting := Setting([subject]), Threshold(bound), options)
        opposite = answer._replace(holds=None if answer.holds is None else not answer.holds)
        return _checked(opposite, setting, subject, shows=lambda value: value >= bound)

    def is_universal(self, subject: Expression, bound: Fraction, options: Options) -> Verdict:
        answer = _stays_under(setting := Setting([-subject]), Threshold(-bound, is_strict=True), options)
        return _checked(answer, setting, subject, shows=lambda value: -inf < value < bound)

    def is_included(self, smaller: Side, bigger: Side, options: Options) -> Verdict:
        sides = Expression._of(smaller), Expression._of(bigger)
        setting = Setting([sides[0] - sides[1]])
        answer = _keeps_its_words(setting, *sides, options)
        if answer.holds is not False:
            excess = setting.aimed_at(sides[0] - sides[1], sides[0]._constraints())
            compared = _stays_under(excess, POSITIVE, options)
            answer = answer if compared.holds and answer.holds is None else compared
        return _checked(answer, setting, *sides, shows=gt)

    def tradeoff(self, first: Side, second: Side, options: Options) -> list[list[Corner]]:
        from quaksmt.subjects.expressions.front import pareto_front

        return pareto_front(Setting([Expression._of(first), Expression._of(second)]), options)

    def ratio(self, dividend: Side, divisor: Side, options: Options) -> Extremum:
        from quaksmt.subjects.expressions.ratio import ratio

        found = ratio(Expression._of(dividend), Expression._of(divisor), options)
        has_atoms = isinstance(dividend, Expression) or isinstance(divisor, Expression)
        return found if has_atoms else found._replace(atoms={})

    def accepts_nothing(self, subject: Expression, options: Options) -> bool:
        setting = Setting([0 * subject])
        may_reject = setting.filters or any(True for _ in subject._constraints())
        return bool(may_reject) and ascend(setting, None, options).upper == -inf

    def restricted(self, subject: Side, language: Subject) -> Expression:
        return Expression._of(subject)._restricted(
            language if isinstance(language, Expression) else as_flat(language)
        )

    def text(self, subject: Expression, format: str | None, folder: str | None) -> str:
        from quaksmt.formats import expressions, writing

        writing.require_own_format(subject, format)
        return expressions.write(subject, folder)


def _keeps_its_words(setting: Setting, smaller: Expression, bigger: Expression, options: Options) -> Answer:
    """Does `bigger` accept all that `smaller` does?"""
    result = Answer(True, "graph")
    for answer in _demands_of(bigger, smaller, setting, options):
        if answer.witness is not None:
            return Answer(False, answer.engine, answer.witness)
        if answer.holds is None:
            result = answer
    return result


def _demands_of(
    bigger: Expression, smaller: Expression, setting: Setting, options: Options
) -> Iterator[Answer]:
    """Decide for each filter and each constraint of `bigger` whether every word of `smaller` passes it."""
    own, assumed = setting.filters_of(smaller), list(smaller._constraints())
    alphabet = setting.aligned[0]._tables.alphabet
    for other in setting.filters_of(bigger):
        if all(other is not known for known in own):
            language = accepted_words(other)
            answer = word_between(list(map(accepted_words, own)), [language], alphabet, options)
            if answer.witness is None or setting.total(smaller, answer.witness) > -inf:
                yield answer
            else:  # That word misses a constraint, so search among those that meet them.
                yield _stays_under(Setting([0 * smaller + 1 - language]), POSITIVE, options)
    for constraint in bigger._constraints():
        if constraint not in assumed:
            yield _stays_under(setting.aimed_at(-constraint._slack, assumed), POSITIVE, options)


def _stays_under(setting: Setting, threshold: Threshold, options: Options) -> Answer:
    """Does no word clear `threshold`? If one does, it is the witness."""
    bounds = ascend(setting, threshold, options)
    if bounds.is_cleared is None:
        return Answer(None, bounds.engine, reason=bounds.reason)
    return Answer(not bounds.is_cleared, bounds.engine, bounds.witness)


def _checked(answer: Answer, setting: Setting, *shown: Expression, shows: Callable[..., bool]) -> Verdict:
    def read(word: Word) -> Reading:
        return Reading(tuple(setting.total(side, word) for side in shown), setting.atom_values(word))

    return checked(answer, read, shows)


def encode(expression: Expression, bound: Fraction, *, is_strict: bool) -> str:
    """Linear constraints that have a solution exactly if some word reaches `bound`, or else exceeds it."""
    from quaksmt.subjects.expressions.averages import script

    with scheduled(Options()):
        return script(Setting([expression]), Threshold(bound, is_strict))


def encode_excess(smaller: Expression, bigger: Expression) -> str:
    """Linear constraints that have a solution exactly if `smaller` is higher than `bigger` on some word."""
    from quaksmt.subjects.expressions.averages import script

    with scheduled(options := Options()):
        setting = Setting([smaller - bigger])
        if not _keeps_its_words(setting, smaller, bigger, options).holds:
            raise UnsupportedError(
                "the second side may reject words of the first, which the constraints cannot say; "
                "use `included`"
            )
        return script(setting, POSITIVE)
