"""The questions, one function each, named as in the library."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from math import inf

from quaksmt.model.automaton import Automaton, with_graph
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.growing import Word
from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import Number, Value, exact, finite
from quaksmt.model.results import Extremum, Verdict
from quaksmt.model.value_function import INF, LIM_INF
from quaksmt.reference import buchi
from quaksmt.reference.accepting import language, supremum
from quaksmt.reference.derived import closure, constant, determinised, difference, marking, reading, top_from
from quaksmt.reference.machine import ListedAutomaton, ListedEdge, edges, letters_of, machine_of
from quaksmt.reference.referee import ENGINE, extremum, verdict
from quaksmt.reference.runs import best_run, tight_edges, top, value


def evaluate(automaton: Automaton, word: Word) -> Value:
    """The value of `word`: the supremum of its runs."""
    if not isinstance(word, Lasso):
        raise UnsupportedError("the reference evaluates only lassos")
    return _value(machine_of(automaton, ()), word)


def closure_value(automaton: Automaton, word: Lasso) -> Value:
    """The value of `word` in the safety closure of `automaton`."""
    return _value(closure(_total(automaton)), word)


def top_value(automaton: Automaton) -> Extremum:
    """The top value. With acceptance, only a basic value function gets a witness, here and in the other
    questions."""
    machine = _alone(automaton)
    if not machine.is_final:
        return _attained_by(machine, best_run(machine).word)
    best = supremum(machine)
    has_word = machine.value_function.is_basic and best > -inf
    return Extremum(
        lower=best, upper=best, witness=buchi.word_reaching(finite(best), machine) if has_word else None
    )


def bottom_value(automaton: Automaton) -> Extremum:
    machine = _alone(automaton)
    if not machine.value_function.is_basic:
        negated = difference(constant(Fraction(0), machine), determinised(machine))
        if not machine.is_final:
            return _attained_by(machine, best_run(negated).word)
        return extremum(-supremum(negated))
    if (word := buchi.word_reaching(automaton.domain[0], machine)) is None:
        return extremum(inf)
    while lower := _below(finite(_value(machine, word)), machine):
        word = lower
    return _attained_by(machine, word)


def is_nonempty(automaton: Automaton, threshold: Number) -> Verdict:
    best, bound = top_value(automaton), exact(threshold, "threshold")
    if best.upper < bound:
        return verdict(False)
    if best.upper == bound and automaton.rejects and automaton.value_function.is_discounted:
        machine = determinised(_alone(automaton))
        rest = cache(lambda state: supremum(machine._replace(initial=state)))
        factor = machine.value_function.factor_of
        optimal = marking(
            lambda e: e.weight + factor(e.letter) * rest(e.target) == rest(e.source), machine, INF
        )
        return verdict(supremum(optimal) == 1)
    values = (best.upper,) if best.witness else ()
    return Verdict(holds=True, engine=ENGINE, witness=best.witness, values=values)


def is_universal(automaton: Automaton, threshold: Number) -> Verdict:
    machine = _alone(automaton)
    return _compared([(constant(exact(threshold, "threshold"), machine), machine)], machine)


def counterexample(smaller: Automaton, bigger: Automaton) -> Word | None:
    return is_included(smaller, bigger).witness


def is_included(smaller: Automaton, bigger: Automaton) -> Verdict:
    machines = _together(smaller, bigger)
    return _compared([machines], *machines)


def is_equivalent(first: Automaton, second: Automaton) -> Verdict:
    one, other = _together(first, second)
    return _compared([(one, other), (other, one)], one, other)


def is_constant(automaton: Automaton) -> Verdict:
    machine = _alone(automaton)
    if not machine.is_final:
        return _holds_unless(_below_top(machine), machine)
    best = supremum(machine)
    return _holds_unless(None) if best == -inf else is_universal(automaton, best)


def is_safe(automaton: Automaton) -> Verdict:
    machine = _total(automaton)
    closed = closure(machine)
    if machine.value_function.is_discounted:
        word = None  # It is its own closure.
    elif machine.value_function.is_average:
        # The closure's weights end as a constant, so averages subtract. The top of the difference is 0.
        word = _below_top(difference(machine, closed))
    else:
        word = _above(closed, machine)
    return _holds_unless(word, closed, machine)


def is_live(automaton: Automaton) -> Verdict:
    closed = closure(_total(automaton))
    return _holds_unless(_below_top(closed), closed)


def _alone(automaton: Automaton) -> ListedAutomaton:
    if not (letters := letters_of(automaton)):
        raise UnsupportedError("an automaton without letters has no words; give it a transition")
    return machine_of(automaton, letters)


def _total(automaton: Automaton) -> ListedAutomaton:
    """The machine of an automaton that rejects no word, as safety and liveness require."""
    if not automaton.rejects:
        return _alone(automaton)
    plain = with_graph(automaton, automaton._tables.graph.as_plain())
    graph, alphabet = automaton._tables.graph, automaton._tables.alphabet
    read = [{label for label, *_ in graph.out(state)} for state in range(graph.states)]
    letters = list(map(alphabet.admitting, letters_of(plain)))
    is_complete = not any(labels.isdisjoint(admitting) for labels in read for admitting in letters)
    if not (is_complete and automaton._tables.graph.accepts_every_run()):
        raise UnsupportedError("this needs a complete automaton whose states are all final")
    return _alone(plain)


def _compared(
    inclusions: Sequence[tuple[ListedAutomaton, ListedAutomaton]], *shown: ListedAutomaton
) -> Verdict:
    """Do all the inclusions hold? One that fails settles that, even if another is undecidable."""
    refusal = None
    for smaller, bigger in inclusions:
        try:
            if smaller.value_function.is_basic or not (smaller.is_final or bigger.is_final):
                if word := _above(smaller, bigger):
                    return _holds_unless(word, *shown)
            elif word := _above(language(smaller), language(bigger)):
                return _holds_unless(word, *shown)
            elif supremum(difference(smaller, determinised(bigger))) > 0:
                return verdict(False)
        except UnsupportedError as error:
            refusal = error
    if refusal:
        raise refusal
    return _holds_unless(None)


def _together(first: Automaton, second: Automaton) -> tuple[ListedAutomaton, ListedAutomaton]:
    one, other = first.value_function, second.value_function
    if one != other and not (one.is_basic and other.is_basic):
        raise UnsupportedError(f"{one} cannot be compared with {other}; give both the same value function")
    letters = letters_of(first, second)
    return machine_of(first, letters), machine_of(second, letters)


def _value(machine: ListedAutomaton, word: Lasso) -> Value:
    return supremum(reading(word, machine))


def _attained_by(machine: ListedAutomaton, word: Lasso) -> Extremum:
    reached = _value(machine, word)
    return Extremum(lower=reached, upper=reached, witness=word)


def _holds_unless(word: Lasso | None, *machines: ListedAutomaton) -> Verdict:
    if word is None:
        return verdict(True)
    values = tuple(_value(machine, word) for machine in machines)
    return Verdict(holds=False, engine=ENGINE, witness=word, values=values)


def _above(smaller: ListedAutomaton, bigger: ListedAutomaton) -> Lasso | None:
    """A word on which `smaller` is above `bigger`."""
    if not smaller.letters:
        return None
    if smaller.value_function.is_basic:
        return buchi.counterexample(smaller, bigger)
    # With one run of the bigger machine on each word, sums can be compared edge by edge.
    run = best_run(difference(smaller, determinised(bigger)))
    return run.word if value(run, smaller.value_function) > 0 else None


def _below(threshold: Fraction, machine: ListedAutomaton) -> Lasso | None:
    return _above(constant(threshold, machine), machine)


def _below_top(machine: ListedAutomaton) -> Lasso | None:
    """A word below the top value. That is decidable even where other thresholds are not."""
    function = machine.value_function
    if function.is_basic:
        return _below(top(machine), machine)
    if function.is_average:
        # A run that ends in tight edges has the top value; on a lasso, the best run has it only then.
        tight = set(tight_edges(list(edges(machine)), machine.initial, top(machine)))
        return _below(Fraction(1), marking(tight.__contains__, machine, LIM_INF))
    best = top_from(machine)

    def loses_nothing(edge: ListedEdge) -> bool:
        return edge.weight + function.factor_of(edge.letter) * best(edge.target) == best(edge.source)

    return _below(Fraction(1), marking(loses_nothing, machine, INF))
