"""Comparing an automaton with another, or with a number, on every word."""

import warnings
from fractions import Fraction
from operator import gt, ne
from typing import Unpack

from quaksmt.constructions.alignment import constant
from quaksmt.engines.driver import run
from quaksmt.engines.options import Keywords, Options
from quaksmt.engines.portfolio import decide, search
from quaksmt.engines.turns import all_hold
from quaksmt.model.automaton import Automaton, require_automata
from quaksmt.model.numbers import Number, exact
from quaksmt.model.results import Verdict
from quaksmt.problems.evidence import checked


def is_included(smaller: Automaton, bigger: Automaton, **keywords: Unpack[Keywords]) -> Verdict:
    """Is smaller(w) ≤ bigger(w) on every word? If not, the witness is a word where `smaller` is higher."""
    _check_pair(smaller, bigger)
    return checked(decide(smaller, bigger, Options.of(**keywords)), smaller, bigger, shows=gt)


def is_equivalent(first: Automaton, second: Automaton, **keywords: Unpack[Keywords]) -> Verdict:
    """Do both give every word the same value? If not, the witness is a word where they differ."""
    _check_pair(first, second)
    options = Options.of(**keywords)
    both_ways = all_hold(search(first, second, options), search(second, first, options))
    return checked(run(both_ways, options), first, second, shows=ne)


def is_universal(automaton: Automaton, threshold: Number, **keywords: Unpack[Keywords]) -> Verdict:
    """Has every word a value of at least `threshold`? If not, the witness is a word below it."""
    require_automata(automaton)
    return universal(automaton, exact(threshold, "threshold"), Options.of(**keywords))


def universal(automaton: Automaton, bound: Fraction, options: Options) -> Verdict:
    """`is_universal` as a step of another question, whose deadline it shares."""
    level = constant(bound, automaton.tables.alphabet, automaton.value_function)
    return checked(decide(level, automaton, options), automaton, shows=lambda value: value < bound)


def _check_pair(first: Automaton, second: Automaton) -> None:
    require_automata(first, second)
    if first.propositions is None and second.propositions is None:
        letters, others = first.alphabet, second.alphabet
        if letters and others and set(letters).isdisjoint(others):
            warnings.warn("the two automata have no letter in common; check their spelling", stacklevel=3)
