"""What happens around every question, whatever its kind: the keywords, the limits and the certificate."""

import time
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from math import inf
from typing import TypeVar

from quaksmt.engines.options import Keywords, Options
from quaksmt.engines.scheduling import scheduled
from quaksmt.model.errors import LimitError, UnsupportedError
from quaksmt.model.growing import GrowingWord
from quaksmt.model.lasso import Lasso
from quaksmt.model.question import Question
from quaksmt.model.results import Extremum, Verdict
from quaksmt.model.subject import Subject, SubjectType
from quaksmt.problems.formulas import read_together
from quaksmt.subjects.kind import SubjectKind
from quaksmt.subjects.registry import kind_of

_Answer = TypeVar("_Answer", Verdict, Extremum)

_SECONDS_FOR_CAVEATS = 0.5
"""The seconds that the search for something to warn of may take, if the question took less."""


def prepared(
    keywords: Keywords, *subjects: Subject, at_least: SubjectType = SubjectType.AUTOMATON
) -> tuple[SubjectKind[Subject], Options]:
    """The kind that answers for these subjects under the chosen engine, and the checked keywords."""
    options, kind = Options.of(**keywords), kind_of(*subjects, at_least=at_least)
    if options.engine not in kind.engines:
        raise UnsupportedError(
            f"the engine {options.engine} does not take this question; choose from {', '.join(kind.engines)}"
        )
    if options.engine == "reference" and kind.is_refereed_whole:
        from quaksmt.subjects.refereed import Refereed

        return Refereed(kind.referee()), options
    return kind, options


def verdict(
    question: Question, method: Callable[..., Verdict], options: Options, *operands: object
) -> Verdict:
    """Answer `question` by `method` under the scheduler. At a limit the answer is unknown."""
    start = time.monotonic()
    try:
        with scheduled(options):
            answer = method(*(operands := read_together(operands)), options)
    except LimitError as error:
        answer = Verdict(holds=None, engine=options.engine, reason=str(error))
    _warn_of_caveats(question, operands, answer, options, start)
    return _certified(answer, question, operands, options)


def extremum(
    question: Question, method: Callable[[Subject, Options], Extremum], options: Options, subject: Subject
) -> Extremum:
    """Like `verdict`. At a limit it gives the bounds that need no work."""
    start = time.monotonic()
    try:
        with scheduled(options):
            (subject,) = read_together([subject])
            answer = method(subject, options)
    except LimitError as error:
        lower, upper = kind_of(subject).free_bounds(subject)
        answer = Extremum(lower=lower, upper=upper, reason=None if lower == upper else str(error))
    _warn_of_caveats(question, [subject], answer, options, start)
    return _certified(answer, question, [subject], options)


def time_for_caveats(options: Options, start: float) -> Options:
    """The limit on the search for something to warn of, after a question that began at `start`."""
    now = time.monotonic()
    return Options(deadline=min(now + max(now - start, _SECONDS_FOR_CAVEATS), options.deadline or inf))


def warn_of_witness(answer: Verdict | Extremum) -> None:
    """Warn if the witness is an execution that rests on something that the user may have overlooked."""
    if not isinstance(witness := answer.witness, Lasso | GrowingWord | None):
        for caveat in witness._layout.caveats:
            warnings.warn(caveat, stacklevel=4)


def _warn_of_caveats(
    question: Question, operands: Sequence[object], answer: Verdict | Extremum, options: Options, start: float
) -> None:
    """The answer is right, but the user may have meant another question."""
    subjects = [operand for operand in operands if isinstance(operand, Subject)]
    warn_of_witness(answer)
    if all(map((kind := kind_of(*subjects)).needs_no_warnings, subjects)):
        return
    limited = time_for_caveats(options, start)
    is_for_all = isinstance(answer, Verdict) and question.is_universal_claim(answer.holds)
    with suppress(LimitError, UnsupportedError), scheduled(limited, grace=0):
        if (
            is_for_all
            and question is not Question.EQUIVALENT
            and kind_of(subjects[0]).accepts_nothing(subjects[0], limited)
        ):
            warnings.warn(
                f"no {kind.nouns_for_words(subjects[0])[0]} is accepted, so the answer says nothing; check "
                "the acceptance and the assumptions",
                stacklevel=4,
            )
        for caveat in kind.caveats(question, subjects, answer):
            warnings.warn(caveat, stacklevel=4)


def _certified(answer: _Answer, question: Question, operands: Sequence[object], options: Options) -> _Answer:
    if not options.certifies:
        return answer
    from quaksmt.problems.certificates import certified

    return certified(answer, question, operands, options)
