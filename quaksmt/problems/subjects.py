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
from quaksmt.model.results import Extremum, Verdict

_Result = TypeVar("_Result")

_KINDS = {"quaksmt.model.expression.Expression": ("expressions", "an expression")}
"""For each class of subject that is no flat automaton: its module in `problems`, and what to call it."""


def answered(
    flat: Callable[..., _Result], subjects: Sequence[object], *rest: object, options: Options
) -> _Result:
    """`flat(*subjects, *rest, options)`, or its namesake for these subjects. It may raise `LimitError`."""
    question: Callable[..., _Result] = flat
    if not all(isinstance(subject, Automaton) for subject in subjects):
        question = _namesake(flat.__name__, subjects)
    with scheduled(options):
        return question(*subjects, *rest, options)


def verdict(
    flat: Callable[..., Verdict], subjects: Sequence[object], *rest: object, options: Options
) -> Verdict:
    """`answered`, which is unknown at a limit."""
    try:
        return answered(flat, subjects, *rest, options=options)
    except LimitError as error:
        return Verdict(holds=None, engine=options.engine, reason=str(error))


def extremum(flat: Callable[..., Extremum], subject: object, options: Options) -> Extremum:
    """`answered`, which at a limit gives the bounds that need no work."""
    try:
        return answered(flat, [subject], options=options)
    except LimitError as error:
        assert isinstance(subject, Automaton)
        lower, upper = (
            (-inf, inf) if subject.acceptance else map(subject.value_function.repeating, subject.domain)
        )
        return Extremum(lower=lower, upper=upper, reason=None if lower == upper else str(error))


def _namesake(name: str, subjects: Sequence[object]) -> Callable[..., _Result]:
    kinds = [_kind(subject) for subject in subjects]
    require_automata(*(subject for subject, kind in zip(subjects, kinds, strict=True) if kind is None))
    (module, words), *others = dict.fromkeys(filter(None, kinds))
    if others:
        raise UnsupportedError(f"{words} cannot be compared with {others[0][1]}; give two of one kind")
    question: Callable[..., _Result] | None = getattr(import_module(f"quaksmt.problems.{module}"), name, None)
    if question is None:
        raise UnsupportedError(f"{name} is not defined for {words}; give a flat automaton")
    return question


def _kind(subject: object) -> tuple[str, str] | None:
    """By name, so that no kind is imported before it is met."""
    names = (f"{base.__module__}.{base.__name__}" for base in type(subject).__mro__)
    return next((_KINDS[name] for name in names if name in _KINDS), None)
