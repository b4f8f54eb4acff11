"""What each claim about expressions needs, as `claims` has it for automata."""

from fractions import Fraction
from functools import partial
from math import inf

from quaksmt.checker import claims, views
from quaksmt.checker.formulas import Formula, FormulaEvidence
from quaksmt.checker.rejection import Value, require


def included(evidence: FormulaEvidence, holds: bool, smaller: Formula, bigger: Formula) -> None:
    if holds:
        for view in bigger.filters:
            evidence.words(smaller.accepting(), view)
        evidence.all_low(
            Formula(("-", smaller.tree, bigger.tree), smaller.automata), lambda value: value <= 0
        )
    else:
        word = evidence.word(smaller.atoms[0])
        require(evidence.value_on(smaller, word) > evidence.value_on(bigger, word), "the word is not higher")


equivalent = partial(claims.equivalent, included=included)


def universal(evidence: FormulaEvidence, holds: bool, formula: Formula, threshold: Fraction) -> None:
    if holds:
        evidence.all_low(_negated(formula), lambda value: value <= -threshold)
    else:
        require(_accepted_value(evidence, formula) < threshold, "the word is not below the threshold")


def nonempty(evidence: FormulaEvidence, holds: bool, formula: Formula, threshold: Fraction) -> None:
    if holds:
        require(_accepted_value(evidence, formula) >= threshold, "the word is below the threshold")
    else:
        evidence.all_low(formula, lambda value: value < threshold)


def constant(evidence: FormulaEvidence, holds: bool, formula: Formula) -> None:
    if not holds:
        universal(evidence, False, formula, _accepted_value(evidence, formula))
    elif isinstance(best := top(evidence, formula), Fraction):
        universal(evidence, True, formula, best)


def top(evidence: FormulaEvidence, formula: Formula) -> Value:
    if evidence.take("some", "none")["part"] == "none":
        evidence.words(formula.accepting(), views.constant(formula.atoms[0], -inf))
        return -inf
    best = _accepted_value(evidence, formula)
    evidence.all_low(formula, lambda value: value <= best)
    return best


def bottom(evidence: FormulaEvidence, formula: Formula) -> Value:
    return -top(evidence, _negated(formula))


def _negated(formula: Formula) -> Formula:
    return Formula(("-", formula.tree), formula.automata)


def _accepted_value(evidence: FormulaEvidence, formula: Formula) -> Fraction:
    value = evidence.value_on(formula, evidence.word(formula.atoms[0]))
    require(value > -inf, "the word is rejected")
    return Fraction(value)
