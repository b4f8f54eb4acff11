"""Terms of SMT-LIB 2, as text."""

from collections.abc import Iterable
from fractions import Fraction

from quaksmt.model.numbers import spell

HERE, NEXT = "@", "#"
"""Stand for a position and the one after it, in text that is written once and used at every position."""


def at(position: int, text: str) -> str:
    return text.replace(HERE, str(position)).replace(NEXT, str(position + 1))


def all_of(terms: Iterable[str]) -> str:
    return _joined("and", "true", "false", terms)


def any_of(terms: Iterable[str]) -> str:
    return _joined("or", "false", "true", terms)


def negated(term: str) -> str:
    return {"true": "false", "false": "true"}.get(term, f"(not {term})")


def implication(premise: str, conclusion: str) -> str:
    """The command that asserts it; nothing if it is plainly true."""
    if premise == "false" or conclusion == "true":
        return ""
    return f"(assert (=> {premise} {conclusion}))\n"


def declaration(name: str, sort: str) -> str:
    return f"(declare-const {name} {sort})\n"


def real(number: Fraction) -> str:
    numerator, _, denominator = spell(abs(number)).partition("/")
    size = f"(/ {numerator} {denominator})" if denominator else numerator
    return f"(- {size})" if number < 0 else size


def _joined(operator: str, neutral: str, decisive: str, terms: Iterable[str]) -> str:
    kept = [term for term in terms if term != neutral]
    if decisive in kept:
        return decisive
    return f"({operator} {' '.join(kept)})" if len(kept) > 1 else (kept or [neutral])[0]
