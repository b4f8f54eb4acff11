"""The questions about nested automata. Every witness is evaluated by `calls.py`."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from math import floor, inf
from operator import gt, ne, neg
from typing import TYPE_CHECKING

from quaksmt.constructions.alignment import align_all, on_one_kind
from quaksmt.constructions.classes import over_classes
from quaksmt.constructions.restriction import restricted
from quaksmt.engines.bounds import Bounds
from quaksmt.engines.options import Options
from quaksmt.engines.search import Answer, Threshold
from quaksmt.graph import lasso
from quaksmt.model.alphabet import Alphabet, Letters
from quaksmt.model.automaton import Automaton, as_flat, from_tables, with_graph
from quaksmt.model.errors import LimitError, UnsupportedError
from quaksmt.model.growing import Word
from quaksmt.model.lasso import Lasso
from quaksmt.model.nested import NestedAutomaton
from quaksmt.model.nested_function import Inner, NestedFunction
from quaksmt.model.numbers import Value, finite
from quaksmt.model.question import Question
from quaksmt.model.results import Extremum, Verdict
from quaksmt.model.subject import Subject
from quaksmt.model.value_function import INF
from quaksmt.subjects.automata import inclusion
from quaksmt.subjects.evidence import Reading, checked
from quaksmt.subjects.kind import SubjectKind, undefined
from quaksmt.subjects.nested import basic, means, tuning
from quaksmt.subjects.nested.bounds import NestedBounds
from quaksmt.subjects.nested.calls import best_calls
from quaksmt.subjects.nested.flattening import flattened
from quaksmt.subjects.nested.growing_calls import growing_value
from quaksmt.subjects.nested.nest import NAME, Nest
from quaksmt.subjects.nested.starving import starving_word

if TYPE_CHECKING:
    from quaksmt.reference.referee import Referee

Side = NestedAutomaton | Automaton

_DUALS = {Inner.MIN: Inner.MAX, Inner.SUM_PLUS: Inner.SUM_MINUS, Inner.SUM_B: Inner.SUM_B}
_DUALS |= {dual: inner for inner, dual in _DUALS.items()}
_UNDECIDABLE = "the problem is undecidable for means of nondeterministic nested automata"


class NestedAutomata(SubjectKind[NestedAutomaton]):
    own_engine = NAME

    def referee(self) -> "Referee":
        from quaksmt.reference import nested

        return nested

    def evaluate(self, subject: NestedAutomaton, word: Word) -> Value:
        return _value(subject, word)

    def top_value(self, subject: NestedAutomaton, options: Options) -> Extremum:
        return _extremum(subject := _named(subject)[0], _top(subject, None, options))

    def is_nonempty(self, subject: NestedAutomaton, bound: Fraction, options: Options) -> Verdict:
        bounds = _top(subject := _named(subject)[0], Threshold(bound), options)
        if bounds.is_cleared:
            return _checked(Answer(True, NAME, bounds.witness), subject, shows=lambda value: value >= bound)
        return _unknown(bounds.reason) if bounds.is_cleared is None else Verdict(holds=False, engine=NAME)

    def is_universal(self, subject: NestedAutomaton, bound: Fraction, options: Options) -> Verdict:
        subject, _ = _named(subject)
        if subject.value_function.outer.is_basic:
            answer = basic.word_below(_nest(subject, options), bound, options)
            return _checked(answer, subject, shows=lambda value: value < bound)
        worst = _top(_negated(subject), Threshold(-bound, is_strict=True), options)
        if -worst.upper >= bound:
            return Verdict(holds=True, engine=NAME)
        if (subject._is_deterministic and worst.is_cleared) or (
            isinstance(worst.witness, Lasso) and best_calls(subject, worst.witness)[0] < bound
        ):
            return _checked(Answer(False, NAME, worst.witness), subject, shows=lambda value: value < bound)
        return _unknown(worst.reason if -worst.lower >= bound else _UNDECIDABLE)

    def bottom_value(self, subject: NestedAutomaton, options: Options) -> Extremum:
        """No word is below the worst run."""
        subject, _ = _named(subject)
        worst = _top(_negated(subject), None, options)
        if subject._is_deterministic or worst.upper == -inf:
            worst.is_negated = True
            return _extremum(subject, worst)
        bounds = Bounds[Word](is_negated=True)
        bounds.cap(worst.upper)
        try:
            nest = _nest(subject, options)
            for word in nest.reaching(INF.kind, -inf), worst.witness:
                if isinstance(word, Lasso):
                    bounds.offer(-best_calls(subject, word)[0], word)
            if subject.value_function.outer.is_basic:
                _narrow_bottom(nest, bounds, options)
            else:
                bounds.reasons.append(_UNDECIDABLE)
        except LimitError as error:
            bounds.reasons.append(str(error))
        return _extremum(subject, bounds)

    def is_included(self, smaller: Side, bigger: Side, options: Options) -> Verdict:
        verdict = inclusion.is_included(_flat(smaller), _flat(bigger), options)
        return _checked(_answer(verdict), smaller, bigger, shows=gt)

    def is_equivalent(self, first: Side, second: Side, options: Options) -> Verdict:
        verdict = inclusion.is_equivalent(_flat(first), _flat(second), options)
        return _checked(_answer(verdict), first, second, shows=ne)

    def flattened(self, subject: NestedAutomaton) -> Automaton:
        return _flattened(subject)

    def capped(self, subject: NestedAutomaton, height: Fraction) -> NestedAutomaton:
        """A basic value function gives the same whether each call is cut off, or its own result."""
        outer, inner, _ = subject.value_function
        if subject.value_function.has_finitely_many_values or not outer.is_basic:
            return subject
        sign = 1 if inner is Inner.SUM_PLUS else -1
        children = {n: _reweighted(child, lambda w: sign * abs(w)) for n, child in subject.children.items()}
        return NestedAutomaton(
            subject.parent, children, NestedFunction(outer, Inner.SUM_B, Fraction(floor(height) + 1))
        )

    def restricted(self, subject: Side, language: Subject) -> NestedAutomaton:
        """The parent reads the language too."""
        if not isinstance(subject, NestedAutomaton):
            raise undefined("restrict", language)
        parent, language = subject.parent, as_flat(language)
        if not parent.rejects:
            parent = with_graph(parent, parent._tables.graph.without_sink())
        children = subject.children
        if parent.propositions is not None and language.propositions is None:
            children = {number: on_one_kind(child, language)[0] for number, child in children.items()}
        return NestedAutomaton(restricted(parent, language), children, subject.value_function)

    def accepts_nothing(self, subject: NestedAutomaton, options: Options) -> bool:
        return Nest(_named(subject)[0]).reaching(INF.kind, -inf) is None

    def caveats(
        self, question: Question, subjects: Sequence[Side], answer: Verdict | Extremum
    ) -> Iterator[Warning]:
        """Warn of calls that take for ever. Only an answer that bounds how much a call can take hides
        them."""
        if not isinstance(subject := subjects[0], NestedAutomaton):
            return
        is_negated = subject.value_function.inner is Inner.SUM_MINUS
        if isinstance(answer, Extremum):
            is_bound = question == (Question.BOTTOM if is_negated else Question.TOP) and isinstance(
                answer.value, Fraction
            )
        else:
            is_bound = (question, answer.holds) == (
                (Question.UNIVERSAL, True) if is_negated else (Question.NONEMPTY, False)
            )
        if is_bound and (word := starving_word(_named(subject)[0])):
            yield UserWarning(f"a call never returns on {word}, so that word is rejected and does not count")

    def nouns_for_words(self, subject: Side) -> tuple[str, str]:
        return "word", "accepted word"

    def facts(self, subject: NestedAutomaton, options: Options) -> dict[str, object]:
        from quaksmt.graph.shape import nested_shape

        return nested_shape(subject)

    def text(self, subject: NestedAutomaton, format: str | None, folder: str | None) -> str:
        from quaksmt.formats import nested, writing

        writing.require_own_format(subject, format)
        return nested.write(subject, subject.value_function)


def _named(automaton: NestedAutomaton) -> tuple[NestedAutomaton, Alphabet | None]:
    """The searches need named letters. So each class of valuations is named by one of them, and here are the
    classes."""
    if automaton.propositions is None:
        return automaton, None
    given = automaton._constituents()
    parts = over_classes(*align_all(given))
    classes = parts[0]._tables.alphabet
    letters = Letters(map(classes.example, range(len(classes))))
    parent, *children = (
        from_tables(part._tables._replace(alphabet=letters), part.value_function, old.final)
        for part, old in zip(parts, given, strict=True)
    )
    return NestedAutomaton(
        parent, dict(zip(automaton.children, children, strict=True)), automaton.value_function
    ), classes


def _flattened(automaton: NestedAutomaton) -> Automaton:
    named, classes = _named(automaton)
    flat = flattened(Nest(named))
    return with_graph(flat, flat._tables.graph, classes)


def _value(automaton: Side, word: Word) -> Value:
    if isinstance(automaton, Automaton):
        return lasso.evaluate(automaton, word)
    if isinstance(word, Lasso):
        return best_calls(automaton, word)[0]
    if automaton._is_deterministic and len(word.phases) == 1:
        return growing_value(automaton, word)
    try:
        return lasso.evaluate(_flattened(automaton), word)
    except UnsupportedError:
        raise UnsupportedError(
            f"under {automaton.value_function} a growing word is evaluated only if it has one phase and the "
            "automaton is deterministic; give a Lasso"
        ) from None


def _narrow_bottom(nest: Nest, bounds: Bounds[Word], options: Options) -> None:
    """The bottom value is the greatest threshold at which the automaton is universal."""
    probes = 0
    while not bounds.is_settled and not bounds.reasons:
        (lower, upper), stride = bounds.ends, Fraction(2**probes, nest.unit)
        if isinstance(lower, Fraction) and isinstance(upper, Fraction):
            threshold = nest.between(lower, upper) if probes else upper
        elif probes >= tuning.DOUBLINGS and options.deadline is None:
            bounds.reasons.append(basic.NO_BOUND)
            return
        elif upper == inf:
            threshold = finite(lower) + stride
        else:
            threshold = finite(upper) - stride + Fraction(1, nest.unit)
        answer, probes = basic.word_below(nest, threshold, options), probes + 1
        verdict = _checked(answer, nest.automaton, shows=threshold.__gt__)
        if verdict.holds is None:
            bounds.reasons.append(str(verdict.reason))
        elif verdict.holds:
            bounds.cap(-threshold)
        else:
            bounds.offer(-verdict.values[0], verdict.witness)


def _flat(automaton: Side) -> Automaton:
    if isinstance(automaton, Automaton):
        return automaton
    if not automaton.value_function.has_finitely_many_values:
        raise UnsupportedError(
            f"no procedure is known that compares automata under {automaton.value_function}; "
            "use SumB with a bound"
        )
    return _flattened(automaton)


def _nest(automaton: NestedAutomaton, options: Options) -> Nest:
    if options.engine not in ("auto", "antichain"):
        raise UnsupportedError(
            f"the engine {options.engine} takes no nested automaton; use auto, or flatten it"
        )
    return Nest(automaton)


def _top(automaton: NestedAutomaton, threshold: Threshold | None, options: Options) -> NestedBounds:
    nest = _nest(automaton, options)
    bounds = NestedBounds(automaton, nest.extremes[1], threshold)
    try:
        if automaton.value_function.outer.is_average:
            means.climb(nest, bounds, options)
        elif threshold:
            basic.reach(nest, bounds)
        else:
            basic.climb(nest, bounds, options)
    except LimitError as error:
        bounds.reasons.append(str(error))
    except OverflowError:
        bounds.reasons.append("a sum passes the limit of 2^61; round the weights")
    return bounds


def _negated(automaton: NestedAutomaton) -> NestedAutomaton:
    """The automaton whose runs have the negated values."""
    outer, inner, bound = automaton.value_function
    children = {number: _reweighted(child, neg) for number, child in automaton.children.items()}
    return NestedAutomaton(automaton.parent, children, NestedFunction(outer.negated(), _DUALS[inner], bound))


def _reweighted(child: Automaton, change: Callable[[Fraction], Fraction]) -> Automaton:
    edges = [edge._replace(weight=change(edge.weight)) for edge in child.transitions]
    return Automaton(edges, "Sup", initial=child.initial, final=child.final, propositions=child.propositions)


def _unknown(reason: str | None) -> Verdict:
    return Verdict(holds=None, engine=NAME, reason=reason)


def _extremum(automaton: NestedAutomaton, bounds: Bounds[Word]) -> Extremum:
    word = bounds.witness
    return bounds.extremum(calls=best_calls(automaton, word)[1] if isinstance(word, Lasso) else ())


def _answer(verdict: Verdict) -> Answer:
    return Answer(verdict.holds, verdict.engine, verdict.witness, verdict.reason)


def _checked(answer: Answer, *subjects: Side, shows: Callable[..., bool]) -> Verdict:
    def read(word: Word) -> Reading:
        """The calls are those of the first subject that has any."""
        results = [
            best_calls(subject, word)
            if isinstance(subject, NestedAutomaton) and isinstance(word, Lasso)
            else (_value(subject, word), ())
            for subject in subjects
        ]
        return Reading(tuple(value for value, _ in results), {}, next((c for _, c in results if c), ()))

    is_growing = not isinstance(answer.witness, Lasso)
    return checked(answer, read, lambda *values: shows(*values) and (is_growing or max(values) > -inf))
