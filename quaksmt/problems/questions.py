"""The questions as users ask them: what each means, and what it costs.

The keywords are `engine`, `timeout`, `max_length`, `solver`, `jobs` and `certificate`.
"""

import warnings
from fractions import Fraction
from math import inf
from typing import Unpack

from quaksmt.engines.options import Keywords, Options
from quaksmt.engines.scheduling import scheduled
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InputError, LimitError, SinkWarning, quoted
from quaksmt.model.growing import Word
from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import Number, Value, exact
from quaksmt.model.question import Question
from quaksmt.model.results import Extremum, Verdict, Witness
from quaksmt.model.subject import Subject, SubjectType
from quaksmt.problems.asking import extremum, prepared, verdict
from quaksmt.problems.formulas import read_together
from quaksmt.subjects.registry import kind_of


def evaluate(automaton: Subject, lasso: Witness | str) -> Value:
    """The value of a Lasso or a GrowingWord, also as it prints, or of an Execution.

    It is `-math.inf` if the word is rejected. A foreign letter gets a warning, and leads to the sink, or ends
    the run if there is none. A foreign proposition is ignored. A lasso takes time nearly linear in its length
    times the transitions.

    >>> power = Automaton([("hi", 6, "q", "q"), ("lo", 1, "q", "q")], "LimInfAvg")
    >>> evaluate(power, Lasso(stem=["lo"], loop=["hi", "lo"]))
    Fraction(7, 2)
    """
    kind = kind_of(automaton)
    flat = automaton if isinstance(automaton, Automaton) else None
    if isinstance(lasso, str):
        from quaksmt.formats import witnesses

        lasso = witnesses.read(lasso, None if flat is None else flat._given.alphabet)
    if not isinstance(lasso, kind.words):
        if Lasso not in kind.words:
            raise InputError(
                f"{quoted(lasso)} is not an Execution; give a witness of this system, as with --witness FILE"
            )
        raise InputError(f'{quoted(lasso)} is not a Lasso; write it like Lasso(stem=["lo"], loop=["hi"])')
    if flat is not None and isinstance(lasso, Word):
        from quaksmt.subjects.automata.sinks import foreign_letter

        if note := foreign_letter(flat, "the automaton", lasso):
            warnings.warn(note, SinkWarning, stacklevel=2)
    with scheduled(Options()):
        return kind.evaluate(read_together([automaton])[0], lasso)


def top_value(automaton: Subject, **keywords: Unpack[Keywords]) -> Extremum:
    """The greatest value of any word, and a word that has it.

    For an automaton it takes no search, and time nearly linear in the transitions.

    >>> best = top_value(Automaton([("hi", 6, "q", "q"), ("lo", 2, "q", "q")], "LimInfAvg"))
    >>> print(best.value, best.witness)
    6 (hi)^ω
    """
    kind, options = prepared(keywords, automaton)
    return extremum(Question.TOP, kind.top_value, options, automaton)


def bottom_value(automaton: Subject, **keywords: Unpack[Keywords]) -> Extremum:
    """The infimum over all words, and a word that has it; or bounds, and a word that has the upper one.

    For a deterministic automaton it costs as much as `top_value`, and else a few calls of `is_universal`.

    >>> worst = bottom_value(Automaton([("hi", 6, "q", "q"), ("lo", 2, "q", "q")], "LimSup"))
    >>> print(worst.value, worst.witness)
    2 (lo)^ω
    """
    kind, options = prepared(keywords, automaton)
    return extremum(Question.BOTTOM, kind.bottom_value, options, automaton)


def is_nonempty(automaton: Subject, threshold: Number, **keywords: Unpack[Keywords]) -> Verdict:
    """Has some word a value of at least `threshold`? If so, the witness is one.

    It costs as much as `top_value`.

    >>> power = Automaton([("hi", 6, "q", "q"), ("lo", 2, "q", "q")], "LimInfAvg")
    >>> is_nonempty(power, 6).holds, is_nonempty(power, "13/2").holds
    (True, False)
    """
    bound = exact(threshold, "threshold")
    kind, options = prepared(keywords, automaton)
    return verdict(Question.NONEMPTY, kind.is_nonempty, options, automaton, bound)


def is_universal(automaton: Subject, threshold: Number, **keywords: Unpack[Keywords]) -> Verdict:
    """Has every word a value of at least `threshold`? If not, the witness is a word below it.

    It costs as much as `is_included` with a constant as the smaller side.

    >>> low = is_universal(Automaton([("hi", 6, "q", "q"), ("lo", 2, "q", "q")], "LimSup"), 3)
    >>> print(low.holds, low.witness, *low.values)
    False (lo)^ω 2
    """
    bound = exact(threshold, "threshold")
    kind, options = prepared(keywords, automaton)
    return verdict(Question.UNIVERSAL, kind.is_universal, options, automaton, bound)


def is_included(smaller: Subject, bigger: Subject, **keywords: Unpack[Keywords]) -> Verdict:
    """Is smaller(w) ≤ bigger(w) on every word? If not, the witness is a word where `smaller` is higher.

    It takes polynomial time if `bigger` is deterministic. Otherwise it is PSPACE-complete for the basic value
    functions, and may be unknown for averages and discounted sums.

    >>> power = Automaton([("hi", 6, "q", "q"), ("lo", 2, "q", "q")], "Sup")
    >>> budget = Automaton([("hi", 5, "q", "q"), ("lo", 5, "q", "q")], "Sup")
    >>> excess = is_included(power, budget)
    >>> print(excess.holds, excess.witness, *excess.values)
    False (hi)^ω 6 5
    """
    _warn_if_disjoint(smaller, bigger)
    kind, options = prepared(keywords, smaller, bigger)
    return verdict(Question.INCLUDED, kind.is_included, options, smaller, bigger)


def is_equivalent(first: Subject, second: Subject, **keywords: Unpack[Keywords]) -> Verdict:
    """Do both give every word the same value? If not, the witness is a word where they differ.

    It costs two inclusions, which take turns.

    >>> peak = Automaton([("hi", 6, "q", "q"), ("lo", 2, "q", "q")], "Sup")
    >>> is_equivalent(peak, peak).holds, is_equivalent(peak, peak.with_value_function("LimSup")).holds
    (True, False)
    """
    _warn_if_disjoint(first, second)
    kind, options = prepared(keywords, first, second)
    return verdict(Question.EQUIVALENT, kind.is_equivalent, options, first, second)


def is_constant(automaton: Subject, **keywords: Unpack[Keywords]) -> Verdict:
    """Has every word the top value? If not, the witness is a word below it.

    It costs one basic `is_universal`, so it is decided for averages and discounted sums too.

    >>> print(is_constant(Automaton([("hi", 6, "q", "q"), ("lo", 2, "q", "q")], "LimInfAvg")).witness)
    (lo)^ω
    """
    kind, options = prepared(keywords, automaton)
    return verdict(Question.CONSTANT, kind.is_constant, options, automaton)


def is_safe(automaton: Subject, **keywords: Unpack[Keywords]) -> Verdict:
    """Does the automaton equal its safety closure? If not, the closure is higher on the witness.

    It costs one basic `is_included`, and nothing under Inf and DSum, which are always safe.

    >>> power = Automaton([("hi", 6, "q", "q"), ("lo", 2, "q", "q")], "Inf")
    >>> is_safe(power).holds, is_safe(power.with_value_function("LimSup")).holds
    (True, False)
    """
    kind, options = prepared(keywords, automaton)
    return verdict(Question.SAFE, kind.is_safe, options, automaton)


def is_live(automaton: Subject, **keywords: Unpack[Keywords]) -> Verdict:
    """Can every finite word still be continued to the top value? If not, the witness starts with one that
    cannot.

    It costs an `is_constant` of the safety closure.

    >>> power = Automaton([("hi", 6, "q", "q"), ("lo", 2, "q", "q")], "LimSup")
    >>> is_live(power).holds, is_live(power.with_value_function("Inf")).holds
    (True, False)
    """
    kind, options = prepared(keywords, automaton)
    return verdict(Question.LIVE, kind.is_live, options, automaton)


def ratio(dividend: Subject, divisor: Subject, **keywords: Unpack[Keywords]) -> Extremum:
    """The least c ≥ 0 with dividend(w) ≤ c·divisor(w) on every word that both accept; `math.inf` if none.

    Neither side may be negative. The witness attains it, and `values` has both sides on that word. It costs
    a few top values of a difference.

    >>> energy = Automaton([("run", 6, "q", "q"), ("crawl", 2, "q", "q")], "LimSupAvg")
    >>> jobs = Automaton([("run", 2, "q", "q"), ("crawl", 1, "q", "q")], "LimSupAvg")
    >>> worst = ratio(energy, jobs)
    >>> print(worst.value, worst.witness, *worst.values)
    3 (run)^ω 6 2
    """
    _warn_if_disjoint(dividend, divisor)
    kind, options = prepared(keywords, dividend, divisor, at_least=SubjectType.EXPRESSION)
    try:
        with scheduled(options):
            dividend, divisor = read_together([dividend, divisor])
            answer = kind.ratio(dividend, divisor, options)
    except LimitError as error:
        answer = Extremum(lower=Fraction(0), upper=inf, reason=str(error))
    return answer._replace(uncertified="the checker has no rule for ratios") if options.certifies else answer


def _warn_if_disjoint(first: object, second: object) -> None:
    if not (isinstance(first, Automaton) and isinstance(second, Automaton)):
        return
    if first.propositions is None and second.propositions is None:
        letters, others = first.alphabet, second.alphabet
        if letters and others and set(letters).isdisjoint(others):
            warnings.warn("the two automata have no letter in common; check their spelling", stacklevel=3)
