"""Constant, safe and live automata, and the decomposition into a safe and a live one."""

from fractions import Fraction
from operator import gt

from quaksmt.constructions.alignment import level
from quaksmt.constructions.classes import TooManyClassesError
from quaksmt.constructions.closure import TopValues, closure, is_own_closure
from quaksmt.constructions.optimal import optimal_part
from quaksmt.constructions.rejection import rejecting_nothing
from quaksmt.engines.inclusion import decide
from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import scheduled
from quaksmt.graph.discounted import BestSums
from quaksmt.graph.top import best_runs_of
from quaksmt.graph.top import top as top_value
from quaksmt.model.automaton import Automaton, OmegaAutomaton, require_automata
from quaksmt.model.errors import LimitError, UndecidedError
from quaksmt.model.numbers import finite
from quaksmt.model.results import Verdict
from quaksmt.model.value_function import INF
from quaksmt.subjects.automata.evidence import checked


def is_constant(automaton: Automaton, options: Options) -> Verdict:
    if automaton.rejects:
        from quaksmt.subjects.automata import accepted

        return accepted.is_constant(automaton, options)
    top, basic, goal = _top_as_threshold(automaton)
    answer = decide(level(basic, goal), basic, options)
    return checked(answer, automaton, shows=lambda value: value < top)


def is_safe(automaton: Automaton, options: Options) -> Verdict:
    automaton = rejecting_nothing(automaton, "safety")
    if is_own_closure(automaton.value_function):
        return Verdict(holds=True, engine="graph")
    top_values = TopValues(automaton)
    closed = top_values.closure().with_value_function(INF)
    basic = top_values.tight_part() if automaton.value_function.is_average else automaton
    return checked(decide(closed, basic, options), closed, automaton, shows=gt)


def is_live(automaton: Automaton, options: Options) -> Verdict:
    automaton = rejecting_nothing(automaton, "liveness")
    closed = closure(automaton)
    # A closure's weights never rise along a run, and Inf is the cheapest way to say so.
    return is_constant(closed if closed is automaton else closed.with_value_function(INF), options)


def safety_closure(automaton: Automaton) -> Automaton:
    """The automaton that gives a word the least, over its prefixes, of the best value of any continuation.

    It costs as much as `top_value`, and has the same states, with one more for each weight under Sup.

    >>> power = Automaton([("hi", 6, "q", "q"), ("lo", 2, "q", "q")], "LimSup")
    >>> [str(transition.weight) for transition in safety_closure(power).transitions]
    ['6', '6']
    """
    require_automata(automaton)
    with scheduled(Options()):
        return closure(rejecting_nothing(automaton, "the safety closure"))


def decompose(automaton: Automaton, *, timeout: float | None = None) -> tuple[Automaton, Automaton]:
    """The safety closure and a live automaton, whose minimum is `automaton` on every word.

    The live part of a nondeterministic automaton may be exponentially larger. If time or memory runs out
    first, this raises a QuaksmtError.

    >>> import quaksmt as qs
    >>> safe, live = decompose(Automaton([("hi", 6, "q", "q"), ("lo", 2, "q", "q")], "LimSup"))
    >>> qs.is_safe(safe).holds, qs.is_live(live).holds
    (True, True)
    """
    from quaksmt.constructions.live_part import live_part

    options = Options.of(timeout=timeout)
    try:
        with scheduled(options):
            closed = safety_closure(automaton)
        with scheduled(options, grace=0):
            return closed, live_part(rejecting_nothing(automaton, "the live part"))
    except (LimitError, TooManyClassesError) as error:
        raise UndecidedError(f"the live part could not be built: {error}") from None


def _top_as_threshold(automaton: Automaton) -> tuple[Fraction, Automaton, Fraction]:
    """The top value, and a basic automaton with a threshold that just the lassos of the top value reach."""
    if isinstance(automaton, OmegaAutomaton):
        top = finite(top_value(automaton).upper)
        return top, automaton, top
    if automaton.value_function.is_average:
        top_values = TopValues(automaton)
        top = finite(top_values.best.value(0))
        return top, top_values.tight_part(), top
    best = best_runs_of(automaton)
    top = finite(best.value(0))
    return (
        (top, optimal_part(automaton, best), Fraction(1))
        if isinstance(best, BestSums)
        else (top, automaton, top)
    )
