"""Constant, safe and live automata, and the decomposition into a safe and a live one."""

from fractions import Fraction
from operator import gt
from typing import Unpack

from quaksmt.constructions.alignment import constant
from quaksmt.constructions.classes import TooManyClassesError
from quaksmt.constructions.closure import Prospects, closure, is_own_closure
from quaksmt.constructions.live_part import live_part
from quaksmt.constructions.optimal import optimal_part
from quaksmt.engines.options import Keywords, Options
from quaksmt.engines.portfolio import decide
from quaksmt.graph.discounted import BestSums
from quaksmt.graph.top import best_runs
from quaksmt.model.automaton import Automaton, require_automata
from quaksmt.model.errors import UndecidedError
from quaksmt.model.results import Verdict
from quaksmt.model.value_function import INF
from quaksmt.problems.evidence import checked


def is_constant(automaton: Automaton, **keywords: Unpack[Keywords]) -> Verdict:
    """Has every word the top value? If not, the witness is a word below it."""
    require_automata(automaton)
    options = Options.of(**keywords)
    top, basic, goal = _top_as_threshold(automaton)
    answer = decide(constant(goal, basic.tables.alphabet, basic.value_function), basic, options)
    return checked(answer, automaton, shows=lambda value: value < top)


def is_safe(automaton: Automaton, **keywords: Unpack[Keywords]) -> Verdict:
    """Does the automaton equal its safety closure? If not, the closure is higher on the witness."""
    require_automata(automaton)
    options = Options.of(**keywords)
    if is_own_closure(automaton.value_function):
        return Verdict(holds=True, engine="graph")
    prospects = Prospects(automaton)
    closed = prospects.closure().with_value_function(INF)
    basic = prospects.tight_part() if automaton.value_function.is_average else automaton
    return checked(decide(closed, basic, options), closed, automaton, shows=gt)


def is_live(automaton: Automaton, **keywords: Unpack[Keywords]) -> Verdict:
    """Can every finite word still be continued to the top value? If not, the witness starts with one that
    cannot."""
    closed = safety_closure(automaton)
    # A closure's weights never rise along a run, and Inf is the cheapest way to say so.
    return is_constant(closed if closed is automaton else closed.with_value_function(INF), **keywords)


def safety_closure(automaton: Automaton) -> Automaton:
    """The automaton that gives a word the least, over its prefixes, of the best value of any continuation."""
    require_automata(automaton)
    return closure(automaton)


def decompose(automaton: Automaton, *, timeout: float | None = None) -> tuple[Automaton, Automaton]:
    """The safety closure and a live automaton, whose minimum is `automaton` on every word.

    The live part of a nondeterministic automaton may be exponentially larger. If time or memory runs out
    first, this raises a QuaksmtError.
    """
    deadline = Options.of(timeout=timeout).deadline
    try:
        return safety_closure(automaton), live_part(automaton, deadline)
    except (TimeoutError, MemoryError, TooManyClassesError) as error:
        reason = str(error) if not isinstance(error, MemoryError) else "out of memory"
    raise UndecidedError(f"the live part could not be built: {reason}")


def _top_as_threshold(automaton: Automaton) -> tuple[Fraction, Automaton, Fraction]:
    """The top value, and a basic automaton with a threshold that just the lassos of the top value reach."""
    graph, _, weights, _ = automaton.tables
    function = automaton.value_function
    if function.is_discounted:
        best = BestSums(graph, weights, function.discount)
        return best.value(0), optimal_part(automaton, best), Fraction(1)
    if function.is_average:
        prospects = Prospects(automaton)
        top = prospects.best.value(0)
        return top, prospects.tight_part(), top
    top = best_runs(graph, weights, function).value(0)
    return top, automaton, top
