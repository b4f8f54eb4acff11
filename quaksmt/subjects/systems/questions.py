"""The questions about systems. Every witness is replayed by `replays.py`."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from math import inf
from typing import TYPE_CHECKING

from quaksmt.engines.bounds import Bounds
from quaksmt.engines.explicit import EXPLICIT
from quaksmt.engines.options import SYSTEM_ENGINES, Options
from quaksmt.engines.search import Threshold
from quaksmt.model.automaton import Automaton, as_flat
from quaksmt.model.errors import InputError, InternalError, LimitError, UnsupportedError
from quaksmt.model.numbers import Value
from quaksmt.model.question import Question
from quaksmt.model.results import Cause, Corner, Extremum, Verdict
from quaksmt.model.subject import Subject
from quaksmt.model.systems.execution import Execution
from quaksmt.model.systems.scope import observed_terms
from quaksmt.model.systems.system import Delay, Quantity, System, on_executions
from quaksmt.model.value_function import INF, ValueFunction
from quaksmt.model.work import Work
from quaksmt.subjects.kind import SubjectKind
from quaksmt.subjects.listed_kinds import listed_kind_of
from quaksmt.subjects.systems import vacuity
from quaksmt.subjects.systems.answering import QuantityQuestion
from quaksmt.subjects.systems.replays import Replay
from quaksmt.subjects.systems.tasks import has_task, needs_cap, task_of

if TYPE_CHECKING:
    from quaksmt.reference.referee import Referee
    from quaksmt.subjects.systems.general import General


class Systems(SubjectKind[Subject]):
    engines, own_engine, words = SYSTEM_ENGINES, EXPLICIT, (Execution,)

    def referee(self) -> "Referee":
        from quaksmt.reference import systems

        return systems

    def evaluate(self, subject: Subject, word: Execution) -> Value:
        return Replay(observed_terms(subject, assumes=False), word).value(subject)

    def top_value(self, subject: Subject, options: Options) -> Extremum:
        return _extremum(subject, options, is_negated=False)

    def bottom_value(self, subject: Subject, options: Options) -> Extremum:
        return _extremum(subject, options, is_negated=True)

    def is_nonempty(self, subject: Subject, bound: Fraction, options: Options) -> Verdict:
        if not (isinstance(subject, Quantity) and has_task(subject)):
            return _at_any_index(subject, lambda own: _general(options, own).is_nonempty(bound), settles=True)
        return QuantityQuestion(subject, options, Threshold(bound), is_negated=False).is_met()

    def is_universal(self, subject: Subject, bound: Fraction, options: Options) -> Verdict:
        if not (isinstance(subject, Quantity) and has_task(subject, is_negated=True)):
            return _at_any_index(
                subject, lambda own: _general(options, own).is_universal(bound), settles=False
            )
        below = QuantityQuestion(
            subject, options, Threshold(-bound, is_strict=True), is_negated=True
        ).is_met()
        return below if below.holds is None else below._replace(holds=not below.holds)

    def is_included(self, smaller: Subject, bigger: Subject, options: Options) -> Verdict:
        general, found = _general(options, smaller, bigger), list[Bounds]()
        if not (isinstance(smaller, Quantity) and has_task(smaller) and isinstance(bigger, Automaton)):
            return general.is_included()
        if (
            needs_cap(smaller)
            or not bigger.value_function.is_basic
            or ValueFunction.parse(smaller._valuation.value_function).is_discounted
        ):
            return general.is_included()
        task = task_of(smaller, general.observed)

        def solving() -> Work[None]:
            from quaksmt.engines.circuits import inclusion

            return inclusion.search(task, bigger, options, found)

        verdict = general.is_included(solving, found)
        if not found:
            return verdict
        engine, witness = found[0].engine, found[0].witness if found[0].is_cleared else None
        replay = Replay(task.observed, witness()) if witness else None
        vacuity.look_for_deadlock(task.observed, replay.execution if replay else None, options)
        if replay is None:
            return Verdict(holds=True, engine=engine)
        values = replay.value(smaller), replay.value(bigger)
        if values[0] <= values[1]:
            raise InternalError(f"the execution from {engine} does not show what it should")
        return Verdict(holds=False, engine=engine, witness=replay.execution, values=values)

    def is_safe(self, subject: Subject, options: Options) -> Verdict:
        flat = _on_every_word(subject, options, "safety")
        return listed_kind_of(flat).is_safe(flat, options._replace(engine="auto"))

    def is_live(self, subject: Subject, options: Options) -> Verdict:
        flat = _on_every_word(subject, options, "liveness")
        return listed_kind_of(flat).is_live(flat, options._replace(engine="auto"))

    def tradeoff(self, first: Subject, second: Subject, options: Options) -> list[list[Corner]]:
        return _general(options, first, second).tradeoff()

    def ratio(self, dividend: Subject, divisor: Subject, options: Options) -> Extremum:
        return _general(options, dividend, divisor).ratio()

    def caveats(
        self, question: Question, subjects: Sequence[Subject], answer: Verdict | Extremum
    ) -> Iterator[Warning]:
        return map(UserWarning, vacuity.caveats(question, subjects, answer))

    def nouns_for_words(self, subject: Subject) -> tuple[str, str]:
        return "execution", "execution"

    def restricted(self, subject: Subject, language: Subject) -> Subject:
        from quaksmt.model.expression import Expression

        if isinstance(subject, Expression) or isinstance(language, Expression):
            return Expression("restrict", subject, language)
        if isinstance(language, Quantity):
            raise InputError(
                "a quantity is no language; give its system, or a constraint such as quantity <= 3"
            )
        return on_executions(subject, language if isinstance(language, System) else as_flat(language))  # type: ignore[arg-type]

    def flattened(self, subject: Subject) -> Automaton:
        return _general(Options(), subject, reads_actions=True).flattened()

    def facts(self, subject: Subject, options: Options) -> dict[str, object]:
        from quaksmt.subjects.systems.facts import facts

        return facts(subject, options) if isinstance(subject, System) else super().facts(subject, options)

    def text(self, subject: Subject, format: str | None, folder: str | None) -> str:
        from quaksmt.formats import expressions, writing
        from quaksmt.model.expression import Expression

        if isinstance(subject, System):
            raise InputError(
                "a system is written only by its author; dump a quantity of it, or that one's automaton()"
            )
        writing.require_own_format(subject, format)
        return expressions.write(
            subject if isinstance(subject, Expression) else Expression("atom", subject), folder
        )


def _general(options: Options, *subjects: Subject, reads_actions: bool = False) -> "General":
    from quaksmt.subjects.systems.general import General

    for part in (part for subject in subjects for part in subject._all_parts()):
        if isinstance(part, Quantity) and isinstance(part._valuation, Delay) and part._valuation.in_order:
            raise UnsupportedError(
                "a delay in order is only asked about alone: by top and nonempty under Sup, and by bottom "
                "and universal under Inf"
            )
    return General(subjects, observed_terms(*subjects, reads_actions=reads_actions), options)


def _on_every_word(subject: Subject, options: Options, need: str) -> Automaton:
    """The automaton of a quantity, for a question about the words of its actions."""
    from quaksmt.constructions.rejection import rejecting_nothing

    general = _general(options, subject, reads_actions=True)
    if not general.observed.source.actions:
        raise UnsupportedError(
            f"{need} is a matter of the words of actions, and this system has no action; ask for its top "
            "value, or whether it is universal"
        )
    flat = general.flattened()
    try:
        return rejecting_nothing(flat, need)
    except UnsupportedError:
        raise UnsupportedError(
            f"{need} is asked of the quantity's automaton(), which must reject no word, but some word of "
            "actions has no execution; let every state take every action, and assume nothing"
        ) from None


def _extremum(subject: Subject, options: Options, *, is_negated: bool) -> Extremum:
    if isinstance(subject, Quantity) and has_task(subject, is_negated=is_negated):
        found = QuantityQuestion(subject, options, is_negated=is_negated).extremum()
    else:
        found = _extremum_over_indices(subject, options, is_negated=is_negated)
    if found.value == inf and isinstance(subject, Quantity) and isinstance(subject._valuation, Delay):
        with suppress(LimitError):
            found = found._replace(cause=_cause(subject, found, is_negated=is_negated))
    return found


def _instances(subject: Subject) -> Mapping[int | None, Subject]:
    return subject._instances() if isinstance(subject, Quantity) else {None: subject}


def _extremum_over_indices(subject: Subject, options: Options, *, is_negated: bool) -> Extremum:
    """The extreme of a subject that has no task. Each index of a `[*]` is then a question of its own."""
    found = [
        _general(options, own).extremum(is_negated=is_negated)._replace(index=index)
        for index, own in _instances(subject).items()
    ]
    extreme = min if is_negated else max
    best = extreme(found, key=lambda own: own.upper if is_negated else own.lower)
    lower, upper = extreme(own.lower for own in found), extreme(own.upper for own in found)
    reason = next((own.reason for own in found if own.reason and lower != upper), None)
    return best._replace(lower=lower, upper=upper, reason=reason)


def _at_any_index(subject: Subject, ask: Callable[[Subject], Verdict], *, settles: bool) -> Verdict:
    """Ask about each index of a `[*]` in turn, until the answer is the one that `settles` the question."""
    others = []
    for index, own in _instances(subject).items():
        if (verdict := ask(own)).holds is settles:
            return verdict._replace(index=index)
        others.append(verdict)
    return next((verdict for verdict in others if verdict.holds is None), others[0])


def _cause(quantity: Quantity, infinite: Extremum, *, is_negated: bool) -> Cause | None:
    """Why a delay is infinite. There is no cause if nothing is requested."""
    if infinite.witness is None:
        if not is_negated:
            return "unbounded"
        # Where there is an execution there is a lasso, and on that only starvation makes a wait infinite.
        return "starvation" if vacuity.has_request(quantity) else None
    instance = quantity._instances()[infinite.index]
    assert isinstance(instance._valuation, Delay) and isinstance(infinite.witness, Execution)
    if Replay(observed_terms(instance), infinite.witness).starves(instance._valuation):
        return "starvation"
    return None if instance._valuation.value_function == INF else "unbounded"
