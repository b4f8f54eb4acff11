"""What happens around every question, whatever its kind: the keywords, the limits and the certificate."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar, TypeVarTuple

from quaksmt.engines.options import Keywords, Options
from quaksmt.engines.scheduling import scheduled
from quaksmt.model.errors import LimitError, UnsupportedError
from quaksmt.model.results import Extremum, Verdict
from quaksmt.model.subject import Subject
from quaksmt.subjects.kind import Kind
from quaksmt.subjects.registry import kind_of

_Operands = TypeVarTuple("_Operands")
_Answer = TypeVar("_Answer", Verdict, Extremum)


def prepared(keywords: Keywords, *subjects: Subject, at_least: str = "automata") -> tuple[Kind[Any], Options]:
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
    name: str, question: Callable[[*_Operands, Options], Verdict], options: Options, *operands: *_Operands
) -> Verdict:
    """The answer to `question`, which is unknown at a limit. Its `name` is that of its command."""
    try:
        with scheduled(options):
            answer = question(*operands, options)
    except LimitError as error:
        answer = Verdict(holds=None, engine=options.engine, reason=str(error))
    return _certified(answer, name, operands, options)


def extremum(
    name: str, question: Callable[[Subject, Options], Extremum], options: Options, subject: Subject
) -> Extremum:
    """Like `verdict`. At a limit it gives the bounds that need no work."""
    try:
        with scheduled(options):
            answer = question(subject, options)
    except LimitError as error:
        lower, upper = kind_of(subject).free_bounds(subject)
        answer = Extremum(lower=lower, upper=upper, reason=None if lower == upper else str(error))
    return _certified(answer, name, [subject], options)


def _certified(answer: _Answer, name: str, operands: Sequence[object], options: Options) -> _Answer:
    if not options.certifies:
        return answer
    from quaksmt.problems.certificates import certified

    return certified(answer, name, operands, options)
