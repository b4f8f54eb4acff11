"""From the many small steps of the SAT engines to the turns of a search.

These steps all run on the caller's thread, so unlike those of kernel jobs their work adds up.
"""

from collections.abc import Callable, Generator
from contextlib import ExitStack, closing
from typing import TypeVar

from quaksmt.engines.search import Progress
from quaksmt.solvers.sat import Work

_Result = TypeVar("_Result")
_TURN = 10_000


def paced(work: Work[_Result], engine: str, note: Callable[[], str]) -> Generator[Progress, None, _Result]:
    """`work`, in turns of about ten milliseconds."""
    with closing(work):
        while True:
            spent = 0
            try:
                while spent < _TURN:
                    spent += next(work)
            except StopIteration as stop:
                result: _Result = stop.value
                return result
            yield Progress(spent, engine, note())


def attempt(budget: int, work: Work[_Result]) -> Work[_Result | None]:
    """The result of `work`, or None if it takes more than `budget`."""
    with closing(work):
        try:
            while budget > 0:
                budget -= (spent := next(work))
                yield spent
        except StopIteration as stop:
            result: _Result = stop.value
            return result
    return None


def race(*rivals: tuple[int, Work[_Result | None]]) -> Work[_Result | None]:
    """The first result that is not None. Each rival comes with its handicap: 4 gets a quarter of 1's time."""
    handicap = {work: factor for factor, work in rivals}
    charged = dict.fromkeys(handicap, 0)
    with ExitStack() as cleanup:
        for work in charged:
            cleanup.enter_context(closing(work))
        while charged:
            work = min(charged, key=charged.__getitem__)
            turn_ends = charged[work] + _TURN
            try:
                while charged[work] < turn_ends:
                    charged[work] += (spent := next(work)) * handicap[work]
                    yield spent
            except StopIteration as stop:
                result: _Result | None = stop.value
                if result is not None:
                    return result
                del charged[work]
    return None
