"""What the engines, the peers and the reference say about a question, in one form."""

import time
import warnings
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple, Unpack

import quaksmt
from quaksmt import reference
from quaksmt.campaign.cases import VERIFY, read_cases
from quaksmt.campaign.process import JobLimits
from quaksmt.campaign.question import LoadedCase, write_questions
from quaksmt.campaign.tools import solve
from quaksmt.campaign.tools.tool import Tool
from quaksmt.engines.options import Keywords
from quaksmt.model.errors import InputError, UnsupportedError
from quaksmt.model.numbers import Value, parse_value, spell
from quaksmt.model.results import ANSWER_WORDS, Cause, Extremum, Verdict, Witness
from quaksmt.subjects.registry import kind_of

STATUSES = ("holds", "fails", "value", "unknown", "unsupported", "error")

_FUNCTIONS = {
    "eval": "evaluate",
    "top": "top_value",
    "bottom": "bottom_value",
    "ratio": "ratio",
    VERIFY: VERIFY,
}
_WITHOUT_SEARCH = ("eval", "top", "nonempty")


class ClaimedAnswer(NamedTuple):
    status: str
    """One of `STATUSES`."""
    bounds: tuple[Value, Value] | None = None
    """The lower and upper bound on a value. They differ if the value is unknown."""
    witness: Witness | None = None
    values: tuple[Value, ...] = ()
    """The value of each subject on the witness."""
    note: str = ""
    is_certified: bool = False
    at_index: int | None = None
    """The index of a `[*]` at which the witness has its value."""
    cause: Cause | None = None
    properties: tuple[bool | None, ...] = ()
    """For `verify`, whether each holds."""

    @property
    def is_decided(self) -> bool:
        return self.status in ("holds", "fails", "value")

    def contradicts(self, other: "ClaimedAnswer") -> bool:
        if self.bounds and other.bounds:
            return self.bounds[0] > other.bounds[1] or other.bounds[0] > self.bounds[1]
        if any({*both} == {True, False} for both in zip(self.properties, other.properties, strict=False)):
            return True
        return {self.status, other.status} == {"holds", "fails"}

    def __str__(self) -> str:
        if len(self.properties) > 1:
            return ", ".join(map(ANSWER_WORDS.__getitem__, self.properties))
        if self.bounds is None:
            return self.status
        lower, upper = map(spell, self.bounds)
        return lower if lower == upper else f"{lower} to {upper}"


def stated(answer: str) -> ClaimedAnswer:
    """The claim of "holds", "fails" or a value, with no evidence."""
    return ClaimedAnswer(answer) if answer in ("holds", "fails") else _claim(parse_value(answer))


def ask_engine(question: LoadedCase, **keywords: Unpack[Keywords]) -> ClaimedAnswer:
    """Ask the library in this process. Whatever it raises, short of a refusal, is its error."""
    searches = question.problem not in (_WITHOUT_SEARCH if question.is_flat else ("eval",))
    if not searches and keywords["engine"] != "auto":
        return ClaimedAnswer("unsupported", note=f"{question.problem} does not search; only auto takes it")
    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):  # Odd inputs are meant here.
            result = _function(quaksmt, question)(
                *question.operands, **(keywords if question.problem != "eval" else {})
            )
            return _checked(result, question)
    except UnsupportedError as refusal:
        return ClaimedAnswer("unsupported", note=str(refusal))
    except Exception as fault:
        return ClaimedAnswer("error", note=repr(fault))


def _checked(result: Verdict | Extremum | Value, question: LoadedCase) -> ClaimedAnswer:
    """Turn a result into a claim. If the checker rejects its certificate, that is the engine's error."""
    if not isinstance(result, Verdict | Extremum) or result.certificate is None:
        return _claim(result)
    answer = result.holds if isinstance(result, Verdict) else result.value
    # The certificate of `verify` is for the safety properties, even if a liveness property fails.
    claimed = None if question.problem == VERIFY else answer
    verdict = quaksmt.check(result.certificate, question.problem, *question.operands, answer=claimed)
    if verdict.holds is False:
        return ClaimedAnswer("error", note=f"a certificate that is rejected: {verdict.reason}")
    return _claim(result)._replace(is_certified=bool(verdict.holds))


def ask_reference(question: LoadedCase, timeout: float) -> ClaimedAnswer:
    try:
        with reference.until(time.monotonic() + timeout):
            return _claim(_function(kind_of(*question.automata).referee(), question)(*question.operands))
    except UnsupportedError as refusal:
        return ClaimedAnswer("unsupported", note=str(refusal))
    except (TimeoutError, MemoryError):
        return ClaimedAnswer("unknown")


def ask_peer(question: LoadedCase, tool: Tool, timeout: float) -> ClaimedAnswer:
    """Ask another tool, in a process of its own."""
    with TemporaryDirectory(prefix="quaksmt-") as scratch:
        try:
            case = (
                question.case
                or read_cases(write_questions([question._replace(name="case")], Path(scratch)))[0]
            )
        except InputError as refusal:
            return ClaimedAnswer("unsupported", note=str(refusal))
        outcome = solve(tool, case, JobLimits(timeout))
    if outcome.answer is not None:
        return stated(outcome.answer)
    return ClaimedAnswer(outcome.status if outcome.status in STATUSES else "unknown", note=outcome.note)


def _function(solver: object, question: LoadedCase) -> Callable[..., Verdict | Extremum | Value]:
    """Find the function for the question's problem. The library and the reference use the same names."""
    name = _FUNCTIONS.get(question.problem, f"is_{question.problem}")
    if not hasattr(solver, name):
        raise UnsupportedError(f"{question.problem} is not defined for these subjects")
    function: Callable[..., Verdict | Extremum | Value] = getattr(solver, name)
    return function


def _claim(result: Verdict | Extremum | Value) -> ClaimedAnswer:
    if not isinstance(result, Verdict | Extremum):
        return ClaimedAnswer("value", (result, result))
    claim = ClaimedAnswer("", None, result.witness, result.values, result.reason or "", at_index=result.index)
    if isinstance(result, Verdict):
        return claim._replace(
            status=ANSWER_WORDS[result.holds], properties=tuple(x.holds for x in result.properties)
        )
    return claim._replace(
        status="unknown" if result.value is None else "value",
        bounds=(result.lower, result.upper),
        values=result.values or (result.upper,),
        cause=result.cause,
    )
