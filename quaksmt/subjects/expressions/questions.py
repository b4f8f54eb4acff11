"""The questions about expressions. Each is a top value, or a threshold on one."""

from fractions import Fraction
from math import inf
from operator import gt

from quaksmt.constructions.threshold import accepted_words
from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import scheduled
from quaksmt.engines.search import Bar
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InternalError, UnsupportedError
from quaksmt.model.expression import Expression
from quaksmt.model.growing import Word
from quaksmt.model.numbers import Value, finite
from quaksmt.model.results import Extremum, Verdict
from quaksmt.subjects.expressions.goals import Ascent
from quaksmt.subjects.expressions.languages import word_between
from quaksmt.subjects.expressions.plan import ascend
from quaksmt.subjects.expressions.setting import Setting

Subject = Expression | Automaton


def evaluate(expression: Expression, word: Word, options: Options) -> Value:
    return Setting([expression]).total(expression, word)


def top_value(expression: Expression, options: Options) -> Extremum:
    goal = ascend(Setting([expression]), None, options)
    if goal.word is None:
        atoms = {}
    elif goal.setting.total(expression, goal.word) == goal.value:
        atoms = goal.setting.atom_values(goal.word)
    else:
        raise InternalError(f"the word {goal.word} does not have the value that was found for it")
    reason = None if goal.value == goal.upper else goal.reason
    return Extremum(lower=goal.value, upper=goal.upper, witness=goal.word, reason=reason, atoms=atoms)


def bottom_value(expression: Expression, options: Options) -> Extremum:
    best = top_value(-expression, options)
    return best._replace(lower=-best.upper, upper=-best.lower)


def is_nonempty(expression: Expression, bound: Fraction, options: Options) -> Verdict:
    return _verdict(ascend(Setting([expression]), Bar(bound), options), expression, word_proves=True)


def is_universal(expression: Expression, bound: Fraction, options: Options) -> Verdict:
    return _verdict(ascend(Setting([-expression]), Bar(-bound, is_strict=True), options), expression)


def is_included(smaller: Subject, bigger: Subject, options: Options) -> Verdict:
    sides = Expression.of(smaller), Expression.of(bigger)
    setting = Setting([sides[0] - sides[1]])
    verdict = _keeps_its_words(setting, *sides, options)
    if verdict.holds is not False:
        compared = _verdict(ascend(setting, Bar(Fraction(0), is_strict=True), options), *sides)
        verdict = verdict if compared.holds and verdict.holds is None else compared
    if verdict.witness is not None and not gt(*verdict.values):
        raise InternalError(f"the witness {verdict.witness} does not show what it should")
    return verdict


def is_equivalent(first: Subject, second: Subject, options: Options) -> Verdict:
    refusal, verdicts = None, []
    for step in 1, -1:
        smaller, bigger = (first, second)[::step]
        try:
            verdicts.append(verdict := is_included(smaller, bigger, options))
        except UnsupportedError as error:
            refusal = error
            continue
        if verdict.holds is False:
            return verdict._replace(values=verdict.values[::step])
    if refusal:
        raise refusal
    return min(verdicts, key=lambda verdict: bool(verdict.holds))


def is_constant(expression: Expression, options: Options) -> Verdict:
    best = top_value(expression, options)
    if best.upper == -inf:
        return Verdict(holds=True, engine="graph")
    if best.lower > -inf:
        verdict = is_universal(expression, finite(best.lower), options)
        if best.value is not None or not verdict.holds:
            return verdict
    return Verdict(holds=None, engine=options.engine, reason=best.reason)


def _keeps_its_words(setting: Setting, smaller: Expression, bigger: Expression, options: Options) -> Verdict:
    """Does `bigger` accept all that `smaller` does?"""
    own, verdict = setting.filters_of(smaller), Verdict(holds=True, engine="graph")
    alphabet = setting.aligned[0].tables.alphabet
    for other in setting.filters_of(bigger):
        if all(other is not known for known in own):
            answer = word_between(list(map(accepted_words, own)), [accepted_words(other)], alphabet, options)
            if answer.witness is not None:
                found = Verdict(holds=False, engine=answer.engine)
                return _shown(found, setting, answer.witness, smaller, bigger)
            if answer.holds is None:
                verdict = Verdict(holds=None, engine=answer.engine, reason=answer.reason)
    return verdict


def _verdict(goal: Ascent, *shown: Expression, word_proves: bool = False) -> Verdict:
    assert goal.threshold is not None
    if goal.word is not None:
        return _shown(Verdict(holds=word_proves, engine=goal.engine), goal.setting, goal.word, *shown)
    if goal.threshold.is_cleared_by(goal.upper):
        return Verdict(holds=None, engine=goal.engine, reason=goal.reason)
    return Verdict(holds=not word_proves, engine=goal.engine)


def _shown(verdict: Verdict, setting: Setting, word: Word, *shown: Expression) -> Verdict:
    values = tuple(setting.total(expression, word) for expression in shown)
    return verdict._replace(witness=word, values=values, atoms=setting.atom_values(word))


def encode(expression: Expression, bound: Fraction, *, is_strict: bool) -> str:
    """Linear constraints that have a solution exactly if some word reaches `bound`, or else exceeds it."""
    from quaksmt.subjects.expressions.averages import script

    with scheduled(Options()):
        return script(Setting([expression]), Bar(bound, is_strict))


def encode_excess(smaller: Expression, bigger: Expression) -> str:
    """Linear constraints that have a solution exactly if `smaller` is higher than `bigger` on some word."""
    if not _keeps_its_words(Setting([smaller - bigger]), smaller, bigger, Options()).holds:
        raise UnsupportedError(
            "the second side may reject words of the first, which the constraints cannot say; use `included`"
        )
    return encode(smaller - bigger, Fraction(0), is_strict=True)
