"""Building automata from parts. Each function raises a QuaksmtError if time or memory runs out."""

import operator
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import TYPE_CHECKING, TypeVar, overload

from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import scheduled
from quaksmt.model.automaton import Automaton, require_automata
from quaksmt.model.errors import InputError, LimitError, quoted, suggestion
from quaksmt.model.numbers import Number
from quaksmt.model.subject import Subject
from quaksmt.model.value_function import ValueFunction
from quaksmt.model.work import checkpoint
from quaksmt.problems.formulas import read_together
from quaksmt.subjects.registry import kind_of

if TYPE_CHECKING:
    from quaksmt.model.expression import Expression
    from quaksmt.model.nested import NestedAutomaton

_Subject = TypeVar("_Subject", bound=Subject)

COMBINATIONS: dict[str, Callable[[Fraction, Fraction], Fraction]] = {
    "sum": operator.add,
    "difference": operator.sub,
    "min": min,
    "max": max,
}


@overload
def restrict(automaton: Subject, language: "Expression", *, timeout: float | None = None) -> "Expression": ...
@overload
def restrict(automaton: _Subject, language: Automaton, *, timeout: float | None = None) -> _Subject: ...
def restrict(automaton: Subject, language: Subject, *, timeout: float | None = None) -> Subject:
    """`automaton` on the words of `language`. It rejects all others, so questions range over those words.

    The language is what an automaton with acceptance accepts, or where a basic one with the weights 0 and 1
    has the value 1. The result is their product, and its size is at most the product of theirs. An
    expression gives an expression, and nothing is built. So does a constraint, such as `queue <= 3`, in place
    of the language.

    >>> import quaksmt as qs
    >>> power = qs.loads("hi : 6, q -> q\\nlo : 2, q -> q", "LimInf")
    >>> rests = qs.loads("hi : 0, q -> q\\nlo : 1, q -> q", "LimSup")
    >>> print(qs.top_value(power).value, qs.top_value(restrict(power, rests)).value)
    6 2
    """
    kind = kind_of(automaton, language)
    with _building("the restriction", timeout):
        return kind.restricted(*read_together([automaton, language]))


def assuming(subject: Subject, formula: str) -> Subject:
    """What `--given-ltl` makes of a subject. Unlike `restrict`, it never translates a formula twice."""
    from quaksmt.formats.ltl import with_quoted_names

    names = {name for part in subject._all_parts() for name in part._names()}
    return restrict(subject, ltl(with_quoted_names(formula, names)))


def ltl(formula: str, *, timeout: float | None = None) -> Automaton:
    """A Büchi automaton that gives 1 to the words that satisfy `formula`, and 0 to the others.

    The syntax is Spot's, and Spot must be installed. Starting it takes a tenth of a second, and the automaton
    may be exponentially larger than the formula.

    >>> import quaksmt as qs
    >>> print(qs.evaluate(ltl("G F grant"), qs.Lasso(loop=["!grant", "grant"])))
    1
    """
    from quaksmt.formats.ltl import ltl as translated

    with _building("the formula's automaton", timeout):
        return translated(formula)


def product(
    first: Automaton,
    second: Automaton,
    combine: Callable[[Fraction, Fraction], Number] | str,
    value_function: ValueFunction | str | None = None,
    *,
    timeout: float | None = None,
) -> Automaton:
    """Both automata in step, on the union of their alphabets. An edge weighs `combine(x, y)`.

    `combine` is a function of two weights, or "sum", "difference", "min" or "max". A run accepts if both
    parts do, and an automaton without acceptance falls into its sink first. The states are the reachable
    pairs, and the time is linear in the result. The value function is by default the one that both have.

    >>> cpu = Automaton([("hi", 6, "q", "q"), ("lo", 2, "q", "q")], "LimInfAvg")
    >>> fan = Automaton([("hi", 1, "p", "p"), ("lo", 0, "p", "p")], "LimInfAvg")
    >>> [(letter, int(weight), source) for letter, weight, source, _ in product(cpu, fan, "sum").transitions]
    [('hi', 7, ('q', 'p')), ('lo', 2, ('q', 'p'))]
    """
    from quaksmt.constructions.product import combined

    require_automata(first, second)
    if value_function is None and first.value_function != second.value_function:
        raise InputError(
            f"one automaton is valued by {first.value_function} and the other by {second.value_function}; "
            "give the value function of their product"
        )
    function = ValueFunction.parse(first.value_function if value_function is None else value_function)
    if not callable(combine) and str(combine) not in COMBINATIONS:
        way_out = suggestion(str(combine), list(COMBINATIONS))
        raise InputError(
            f"{quoted(combine)} is neither a function of two weights nor the name of one; {way_out}"
        )
    _warn_of_other_letters(first, second)
    with _building("the product", timeout):
        first, second = read_together([first, second])
        return combined(first, second, combine if callable(combine) else COMBINATIONS[combine], function)


def _warn_of_other_letters(first: Automaton, second: Automaton) -> None:
    if first.propositions is None and second.propositions is None:
        for which, own, other in ("first", first, second), ("second", second, first):
            if missing := sorted(set(other.alphabet).difference(own.alphabet)):
                outcome = "is rejected" if own.rejects else "takes it to its sink"
                warnings.warn(
                    f"the {which} automaton has no letter {quoted(missing[0])}, so a word with it {outcome}",
                    stacklevel=3,
                )


def reduce(automaton: Automaton, *, timeout: float | None = None) -> Automaton:
    """An automaton with the same value on every word, and no more states.

    Useless states go, and states that simulate each other merge. It takes O(m log n) for m transitions and n
    states; where the simulation would take longer, only bisimilar states are sure to merge.

    >>> reduce(Automaton([("a", 1, "p", "q"), ("a", 1, "q", "p"), ("a", 0, "q", "q")], "LimInfAvg"))
    <Automaton LimInfAvg: 1 states, 1 transitions>
    """
    from quaksmt.constructions.reduction import reduced

    require_automata(automaton)
    with _building("the reduction", timeout):
        return reduced(automaton)


def determinize(automaton: Automaton, *, timeout: float | None = None) -> Automaton:
    """A deterministic automaton with the same value on every word. It may be exponentially larger.

    There is one for Inf, Sup, LimInf and DSum:1/d without acceptance. Otherwise `automaton` must be
    deterministic already.

    >>> guess = Automaton([("a", 0, "p", "p"), ("a", 3, "p", "q"), ("a", 1, "q", "q")], "Sup")
    >>> [(letter, int(weight)) for letter, weight, _, _ in determinize(guess).transitions]
    [('a', 3)]
    """
    from quaksmt.constructions.determinization import determinized

    require_automata(automaton)
    with _building("the deterministic automaton", timeout):
        return determinized(automaton)


def flatten(automaton: "NestedAutomaton", *, timeout: float | None = None) -> Automaton:
    """A flat automaton with acceptance that gives every word the same value. It may be exponentially larger.

    The inner function must be Min, Max or SumB, and under an average the parent must have no silent step.

    >>> import quaksmt as qs
    >>> print(qs.top_value(flatten(qs.load("response.txt", "Sup/SumB:3"))).value)
    3
    """
    from quaksmt.model.nested import NestedAutomaton

    if not isinstance(automaton, NestedAutomaton):
        raise InputError(f"{quoted(automaton)} is not a NestedAutomaton; give one, as in a file with @PARENT")
    with _building("the flat automaton", timeout):
        return kind_of(automaton).flattened(automaton)


def as_automaton(quantity: Subject, timeout: float | None = None) -> Automaton:
    """What `Quantity.automaton` gives."""
    with _building("the quantity's automaton", timeout):
        return kind_of(quantity).flattened(quantity)


@contextmanager
def _building(what: str, timeout: float | None) -> Iterator[None]:
    try:
        with scheduled(Options.of(timeout=timeout), grace=0):
            checkpoint()
            yield
    except LimitError as error:
        raise LimitError(error.limit, f"{what} could not be built") from None
