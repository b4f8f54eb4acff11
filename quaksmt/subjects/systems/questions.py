"""The questions about systems. Every witness is replayed by `replays.py`."""

import time
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from math import inf
from operator import gt
from typing import TYPE_CHECKING

from quaksmt.engines.bounds import Bounds
from quaksmt.engines.explicit import EXPLICIT
from quaksmt.engines.options import SYSTEM_ENGINES, Options
from quaksmt.engines.portfolio import solve
from quaksmt.engines.scheduling import scheduled
from quaksmt.engines.search import Threshold
from quaksmt.model.automaton import Automaton, as_flat
from quaksmt.model.errors import InputError, InternalError, LimitError, UnsupportedError
from quaksmt.model.numbers import Value
from quaksmt.model.results import Corner, Extremum, Verdict
from quaksmt.model.subject import Subject
from quaksmt.model.systems.execution import Execution
from quaksmt.model.systems.observations import ObservedTerms
from quaksmt.model.systems.scope import observed_terms
from quaksmt.model.systems.system import Quantity, System, on_executions
from quaksmt.model.value_function import ValueFunction
from quaksmt.model.work import Work
from quaksmt.subjects.kind import SubjectKind
from quaksmt.subjects.listed_kinds import listed_kind_of
from quaksmt.subjects.systems.replays import Replay
from quaksmt.subjects.systems.tasks import has_task, task_of

if TYPE_CHECKING:
    from quaksmt.reference.referee import Referee
    from quaksmt.subjects.systems.general import General

_MOMENT = 0.12
"""In seconds. Three of them fit into the grace that the scheduler gives."""


class Systems(SubjectKind[Subject]):
    engines, own_engine, words = SYSTEM_ENGINES, EXPLICIT, (Execution,)
    why_no_certificate = (
        "the checker reads only listed automata, so an answer about a system has none; ask about the "
        "quantity's automaton(), which `quaksmt convert` writes"
    )

    def referee(self) -> "Referee":
        from quaksmt.reference import systems

        return systems

    def evaluate(self, subject: Subject, word: Execution) -> Value:
        return Replay(observed_terms(subject), word).value(subject)

    def top_value(self, subject: Subject, options: Options) -> Extremum:
        return _extremum(subject, options, is_negated=False)

    def bottom_value(self, subject: Subject, options: Options) -> Extremum:
        return _extremum(subject, options, is_negated=True)

    def is_nonempty(self, subject: Subject, bound: Fraction, options: Options) -> Verdict:
        if not has_task(subject):
            return _general(options, subject).is_nonempty(bound)
        verdict = _never_clears(subject, Bounds(Threshold(bound)), options, lambda value: value >= bound)
        return verdict if verdict.holds is None else verdict._replace(holds=not verdict.holds)

    def is_universal(self, subject: Subject, bound: Fraction, options: Options) -> Verdict:
        if not has_task(subject, is_negated=True):
            return _general(options, subject).is_universal(bound)
        bounds = Bounds(Threshold(-bound, is_strict=True), is_negated=True)
        return _never_clears(subject, bounds, options, lambda value: -inf < value < bound)

    def is_included(self, smaller: Subject, bigger: Subject, options: Options) -> Verdict:
        general, found = _general(options, smaller, bigger), list[Bounds]()
        is_basic = isinstance(bigger, Automaton) and bigger.value_function.is_basic
        if not (
            is_basic
            and isinstance(smaller, Quantity)
            and has_task(smaller)
            and ValueFunction.parse(smaller.valuation.value_function).is_basic
        ):
            return general.is_included()
        task = task_of(smaller)._replace(observed=general.observed)

        def solving() -> Work[None]:
            from quaksmt.engines.circuits import inclusion

            return inclusion.search(task, as_flat(bigger), options, found)

        verdict = general.is_included(solving, found)
        return _verdict(found[0], task.observed, gt, smaller, bigger) if found else verdict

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

    def accepts_nothing(self, subject: Subject, options: Options) -> bool:
        systems = [part for part in subject._all_parts() if isinstance(part, System)]
        if systems[0].source.always_continues and not systems[0].assumptions:
            return False
        return self.top_value(systems[0].measure("0", "LimSup"), options).upper == -inf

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
    if not (isinstance(subject, Quantity) and has_task(subject, is_negated=is_negated)):
        return _general(options, subject).extremum(is_negated=is_negated)
    task, bounds = task_of(subject, is_negated=is_negated), Bounds(is_negated=is_negated)
    solve(task, bounds, options)
    sign, reached, witness = -1 if is_negated else 1, bounds.lower, None
    if bounds.witness is not None:
        reached, replay = _replayed_in_time(bounds, task.observed)
        # An automaton may have a better run on the execution than the one that a solver chose.
        most = bounds.upper if isinstance(subject.valuation, Automaton) else reached
        least, reached = reached, sign * replay.value(subject) if replay else reached
        if not least <= reached <= most:
            raise InternalError(f"an execution from {bounds.engine} does not have the value that was found")
        witness = replay and replay.execution
    lower, upper = sorted((sign * reached, sign * bounds.upper))
    reason = None if lower == upper else _reason(bounds) or "timeout (replaying the best execution)"
    return Extremum(lower=lower, upper=upper, witness=witness, reason=reason)


def _replayed_in_time(bounds: Bounds, observed: ObservedTerms) -> tuple[Value, Replay | None]:
    """What has not been replayed is no bound. So at a timeout, a very long witness gives way to an earlier
    one."""
    count = len(bounds.offers)
    for value, witness in (bounds.offers[place] for place in dict.fromkeys((count - 1, count // 2, 0))):
        moment = None if not _reason(bounds).startswith("timeout") else time.monotonic() + _MOMENT
        with suppress(LimitError), scheduled(Options(deadline=moment), grace=0):
            return value, Replay(observed, witness())
    return -inf, None


def _never_clears(subject: Subject, bounds: Bounds, options: Options, shows: Callable[..., bool]) -> Verdict:
    assert isinstance(subject, Quantity)
    solve(task := task_of(subject, is_negated=bounds.is_negated), bounds, options)
    return _verdict(bounds, task.observed, shows, subject)


def _verdict(
    bounds: Bounds, observed: ObservedTerms, shows: Callable[..., bool], *subjects: Subject
) -> Verdict:
    """Does no execution clear the threshold? If one does, it is the witness."""
    if bounds.is_cleared is None:
        return Verdict(holds=None, engine=bounds.engine, reason=_reason(bounds))
    if not (bounds.is_cleared and bounds.witness):
        return Verdict(holds=not bounds.is_cleared, engine=bounds.engine)
    replay = Replay(observed, bounds.witness())
    if not shows(*(values := tuple(map(replay.value, subjects)))):
        raise InternalError(f"the execution from {bounds.engine} does not show what it should")
    return Verdict(holds=False, engine=bounds.engine, witness=replay.execution, values=values)


def _reason(bounds: Bounds) -> str:
    return "; ".join(dict.fromkeys(bounds.reasons))
