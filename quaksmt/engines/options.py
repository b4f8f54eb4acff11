"""The keywords that every searching question takes."""

import time
from fractions import Fraction
from typing import NamedTuple, TypedDict, Unpack

from quaksmt.model.errors import InputError, quoted, suggestion
from quaksmt.solvers.sat import check_solver

ENGINES = ("auto", "antichain", "sat", "symbolic", "smt", "reference")
SYSTEM_ENGINES = ("auto", "explicit", "sat", "symbolic", "reference")
ALL_ENGINES = tuple(dict.fromkeys(ENGINES + SYSTEM_ENGINES))
DEFAULT_MAX_LENGTH = 24
"""Where the lasso searches stop if there is neither a `max_length` nor a `timeout`."""
MAX_SECONDS = 10**9


class Keywords(TypedDict, total=False):
    engine: str
    timeout: float | None
    max_length: int | None
    solver: str | None
    certificate: bool
    jobs: int | None


class Options(NamedTuple):
    """Checked keywords. All the searches of one question share them, and with them one deadline."""

    engine: str = "auto"
    deadline: float | None = None
    """On the clock of `time.monotonic`."""
    max_length: int | None = DEFAULT_MAX_LENGTH
    """The longest stem plus loop that a lasso search tries; None if it goes on until the deadline."""
    solver: str | None = None
    has_default_limits: bool = False
    """Did the caller give neither `max_length` nor `timeout`, and leave it to the searches when to stop?"""
    certifies: bool = False
    jobs: int | None = None
    """The most cores to keep busy; None for all that there are."""

    @staticmethod
    def of(**keywords: Unpack[Keywords]) -> "Options":
        known = list(Keywords.__annotations__)
        if unknown := [name for name in keywords if name not in known]:
            raise InputError(f"there is no keyword {quoted(unknown[0])}; {suggestion(unknown[0], known)}")
        engine = keywords.get("engine", "auto")
        timeout, max_length = keywords.get("timeout"), keywords.get("max_length")
        if engine not in ALL_ENGINES:
            raise InputError(f"there is no engine {quoted(engine)}; {suggestion(str(engine), ALL_ENGINES)}")
        if timeout is not None and not (isinstance(timeout, int | float | Fraction) and timeout >= 0):
            raise InputError(f"the timeout {quoted(timeout)} is not a time; give seconds, 0 or more")
        if max_length is not None and not (isinstance(max_length, int) and max_length >= 1):
            raise InputError(f"the maximal length {quoted(max_length)} is not a length; give 1 or more")
        check_solver(solver := keywords.get("solver"))
        if not isinstance(certifies := keywords.get("certificate", False), bool):
            raise InputError(
                "certificate is True or False; write the answer's `.certificate` to a file with dump"
            )
        if (jobs := keywords.get("jobs")) is not None and not (isinstance(jobs, int) and jobs >= 1):
            raise InputError(f"the number of jobs {quoted(jobs)} is not a number of cores; give 1 or more")
        options = Options(engine, None, max_length, solver, certifies=certifies, jobs=jobs)
        if timeout is None:
            return options._replace(
                max_length=max_length or DEFAULT_MAX_LENGTH, has_default_limits=max_length is None
            )
        return options._replace(deadline=time.monotonic() + min(timeout, MAX_SECONDS))
