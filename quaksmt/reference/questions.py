"""The questions, one function each, named as in the library."""

from fractions import Fraction

from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import Number, exact
from quaksmt.model.results import Extremum, Verdict
from quaksmt.model.value_function import INF, LIM_INF
from quaksmt.reference import buchi
from quaksmt.reference.derived import closure, constant, determinised, difference, marking, reading, top_from
from quaksmt.reference.machine import Edge, Machine, edges, letters_of, machine_of
from quaksmt.reference.runs import best_run, tight_edges, top, value

_ENGINE = "reference"


def evaluate(automaton: Automaton, word: Lasso) -> Fraction:
    """The value of `word`: that of its best run."""
    return _value(machine_of(automaton, ()), word)


def closure_value(automaton: Automaton, word: Lasso) -> Fraction:
    """The value of `word` in the safety closure of `automaton`."""
    return _value(closure(_alone(automaton)), word)


def top_value(automaton: Automaton) -> Extremum:
    machine = _alone(automaton)
    return _extremum(machine, best_run(machine).word)


def bottom_value(automaton: Automaton) -> Extremum:
    machine = _alone(automaton)
    if not machine.value_function.is_basic:
        negated = difference(constant(Fraction(0), machine), determinised(machine))
        return _extremum(machine, best_run(negated).word)
    word = Lasso(loop=machine.letters[:1])
    while lower := _below(_value(machine, word), machine):
        word = lower
    return _extremum(machine, word)


def is_nonempty(automaton: Automaton, threshold: Number) -> Verdict:
    best = top_value(automaton)
    if best.upper < exact(threshold, "threshold"):
        return Verdict(holds=False, engine=_ENGINE)
    return Verdict(holds=True, engine=_ENGINE, witness=best.witness, values=(best.upper,))


def is_universal(automaton: Automaton, threshold: Number) -> Verdict:
    machine = _alone(automaton)
    return _unless(_below(exact(threshold, "threshold"), machine), machine)


def counterexample(smaller: Automaton, bigger: Automaton) -> Lasso | None:
    """A word with smaller(w) > bigger(w), if there is one."""
    return _above(*_together(smaller, bigger))


def is_included(smaller: Automaton, bigger: Automaton) -> Verdict:
    machines = _together(smaller, bigger)
    return _unless(_above(*machines), *machines)


def is_equivalent(first: Automaton, second: Automaton) -> Verdict:
    one, other = _together(first, second)
    try:
        word = _above(one, other)
    except UnsupportedError:
        # The other direction may still be decidable, and fail.
        if word := _above(other, one):
            return _unless(word, one, other)
        raise
    return _unless(word or _above(other, one), one, other)


def is_constant(automaton: Automaton) -> Verdict:
    machine = _alone(automaton)
    return _unless(_below_top(machine), machine)


def is_safe(automaton: Automaton) -> Verdict:
    machine = _alone(automaton)
    closed = closure(machine)
    if machine.value_function.is_discounted:
        word = None  # It is its own closure.
    elif machine.value_function.is_average:
        # The closure's weights end as a constant, so averages subtract. The top of the difference is 0.
        word = _below_top(difference(machine, closed))
    else:
        word = _above(closed, machine)
    return _unless(word, closed, machine)


def is_live(automaton: Automaton) -> Verdict:
    closed = closure(_alone(automaton))
    return _unless(_below_top(closed), closed)


def _alone(automaton: Automaton) -> Machine:
    if not (letters := letters_of(automaton)):
        raise UnsupportedError("an automaton without letters has no words; give it a transition")
    return machine_of(automaton, letters)


def _together(first: Automaton, second: Automaton) -> tuple[Machine, Machine]:
    one, other = first.value_function, second.value_function
    if one != other and not (one.is_basic and other.is_basic):
        raise UnsupportedError(f"{one} cannot be compared with {other}; give both the same value function")
    letters = letters_of(first, second)
    return machine_of(first, letters), machine_of(second, letters)


def _value(machine: Machine, word: Lasso) -> Fraction:
    return top(reading(word, machine))


def _extremum(machine: Machine, word: Lasso) -> Extremum:
    reached = _value(machine, word)
    return Extremum(lower=reached, upper=reached, witness=word)


def _unless(word: Lasso | None, *machines: Machine) -> Verdict:
    if word is None:
        return Verdict(holds=True, engine=_ENGINE)
    values = tuple(_value(machine, word) for machine in machines)
    return Verdict(holds=False, engine=_ENGINE, witness=word, values=values)


def _above(smaller: Machine, bigger: Machine) -> Lasso | None:
    """A word on which `smaller` is above `bigger`."""
    if not smaller.letters:
        return None
    if smaller.value_function.is_basic:
        return buchi.counterexample(smaller, bigger)
    # With one run of the bigger machine on each word, sums can be compared edge by edge.
    run = best_run(difference(smaller, determinised(bigger)))
    return run.word if value(run, smaller.value_function) > 0 else None


def _below(threshold: Fraction, machine: Machine) -> Lasso | None:
    return _above(constant(threshold, machine), machine)


def _below_top(machine: Machine) -> Lasso | None:
    """A word below the top value. That is decidable even where other thresholds are not."""
    function = machine.value_function
    if function.is_basic:
        return _below(top(machine), machine)
    if function.is_average:
        # A run that ends in tight edges has the top value; on a lasso, the best run has it only then.
        tight = set(tight_edges(list(edges(machine)), machine.initial, top(machine)))
        return _below(Fraction(1), marking(tight.__contains__, machine, LIM_INF))
    best = top_from(machine)

    def loses_nothing(edge: Edge) -> bool:
        return edge.weight + function.discount * best(edge.target) == best(edge.source)

    return _below(Fraction(1), marking(loses_nothing, machine, INF))
