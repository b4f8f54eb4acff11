"""Comparing an automaton with another, or with a number, on every word."""

from fractions import Fraction
from math import inf
from operator import gt, ne

from quaksmt.constructions.alignment import level, on_one_kind
from quaksmt.engines.inclusion import decide, search
from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import all_hold, run
from quaksmt.model.automaton import Automaton
from quaksmt.model.results import Verdict
from quaksmt.subjects.automata.evidence import checked


def is_included(smaller: Automaton, bigger: Automaton, options: Options) -> Verdict:
    smaller, bigger = on_one_kind(smaller, bigger)
    return checked(decide(smaller, bigger, options), smaller, bigger, shows=gt)


def is_equivalent(first: Automaton, second: Automaton, options: Options) -> Verdict:
    first, second = on_one_kind(first, second)
    both_ways = all_hold(search(first, second, options), search(second, first, options))
    return checked(run(both_ways, options), first, second, shows=ne)


def is_universal(automaton: Automaton, bound: Fraction, options: Options) -> Verdict:
    answer = decide(level(automaton, bound), automaton, options)
    return checked(answer, automaton, shows=lambda value: -inf < value < bound)
