"""Putting a question to the module that knows its subjects, under the scheduler.

The module for a kind of subject has a function for each question that it answers. That function has the name
and the arguments of the one for flat automata, with the `Options` last.
"""

from collections.abc import Callable, Sequence
from importlib import import_module
from math import inf
from typing import TypeVar

from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import scheduled
from quaksmt.model.automaton import Automaton, require_automata
from quaksmt.model.errors import LimitError, UnsupportedError
from quaksmt.model.kinds import kind_among, kind_of
from quaksmt.model.numbers import Value
from quaksmt.model.results import Extremum, Verdict

_Result = TypeVar("_Result")
_Answer = TypeVar("_Answer", Verdict, Extremum)


def answered(
    flat: Callable[..., _Result], subjects: Sequence[object], *rest: object, options: Options
) -> _Result:
    """`flat(*subjects, *rest, options)`, or its namesake for these subjects. It may raise `LimitError`."""
    question: Callable[..., _Result] = flat
    if not all(isinstance(subject, Automaton) for subject in subjects):
        question = _namesake(flat.__name__, subjects, options)
    with scheduled(options):
        return question(*subjects, *rest, options)


def verdict(
    flat: Callable[..., Verdict], subjects: Sequence[object], *rest: object, options: Options
) -> Verdict:
    """`answered`, which is unknown at a limit."""
    try:
        answer = answered(flat, subjects, *rest, options=options)
    except LimitError as error:
        answer = Verdict(holds=None, engine=options.engine, reason=str(error))
    return _certified(answer, flat, [*subjects, *rest], options)


def extremum(flat: Callable[..., Extremum], subject: object, options: Options) -> Extremum:
    """`answered`, which at a limit gives the bounds that need no work."""
    try:
        answer = answered(flat, [subject], options=options)
    except LimitError as error:
        lower: Value = -inf
        upper: Value = inf
        if isinstance(subject, Automaton) and not subject.acceptance:
            lower, upper = map(subject.value_function.repeating, subject.domain)
        answer = Extremum(lower=lower, upper=upper, reason=None if lower == upper else str(error))
    return _certified(answer, flat, [subject], options)


def _certified(
    answer: _Answer, flat: Callable[..., object], operands: Sequence[object], options: Options
) -> _Answer:
    if not options.certifies:
        return answer
    from quaksmt.problems.certificates import certified

    return certified(answer, flat.__name__.removeprefix("is_").removesuffix("_value"), operands, options)


def _namesake(name: str, subjects: Sequence[object], options: Options) -> Callable[..., _Result]:
    require_automata(*(subject for subject in subjects if kind_of(subject) is None))
    kind, is_refereed = kind_among(subjects), options.engine == "reference"
    assert kind is not None
    module = import_module(
        f"quaksmt.reference.{kind.module}" if is_refereed else f"quaksmt.subjects.{kind.module}.questions"
    )
    if not hasattr(module, name):
        raise UnsupportedError(f"{name} is not defined for {kind.words}; give a flat automaton")
    question: Callable[..., _Result] = getattr(module, name)
    return (lambda *operands: question(*operands[:-1])) if is_refereed else question
