"""Sharing time: each turn goes to the engine that has worked least."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack
from typing import TypeVar

from quaksmt.engines.scheduling.scheduler import latest_report
from quaksmt.engines.search import Answer, Search
from quaksmt.model.errors import LimitError
from quaksmt.model.work import Steps, Work, checkpoint, report

_Result = TypeVar("_Result")
_TURN = 10_000
"""The small steps of a solver are gathered into turns of so much work."""


def first_to_decide(*searches: Search) -> Search:
    """Several searches for one answer: the first that is known, or unknown with every reason."""
    return staggered(dict.fromkeys(searches, 0))


def staggered(starts: Mapping[Search, int]) -> Search:
    """`first_to_decide`, where each search begins once the others have done so much work."""
    return _settled(starts, lambda answer: answer.holds is not None)


def all_hold(*searches: Search) -> Search:
    """Searches for several claims: the first refutation, or else whether all were proved."""
    return _settled(dict.fromkeys(searches, 0), lambda answer: answer.holds is False)


def race(
    *engines: tuple[int, Work[_Result | None]],
    later: Iterable[tuple[int, Work[_Result | None]]] = (),
    head_start: int = 0,
) -> Work[_Result | None]:
    """The first result that is not None. Each engine has a handicap: 4 gets a quarter of 1's time. The
    `later` ones begin once the others have done the work of the `head_start`."""
    entries = [(work, handicap, 0) for handicap, work in engines]
    entries += [(work, handicap, head_start) for handicap, work in later]
    return (yield from _take_turns(entries, lambda result: result is not None, _TURN))[-1]


def within(budget: int, work: Work[_Result]) -> Work[_Result | None]:
    """The result of `work`, or None if it takes more than `budget`."""
    with Steps(work) as steps:
        for spent in steps:
            yield spent
            if (budget := budget - spent) <= 0:
                return None
    return steps.result


def limited(budget: int, search: Search) -> Search:
    """`search`, which gives up, and says how far it got, once it has worked more than `budget`."""
    with Steps(search) as steps:
        for spent in steps:
            engine, note = latest_report()
            yield spent
            if (budget := budget - spent) < 0:
                return Answer(None, engine, reason=note)
    return steps.result


def slowed(factor: int, work: Work[_Result]) -> Work[_Result]:
    """`work`, with one turn where others get `factor`."""
    with Steps(work) as steps:
        yield from (spent * factor for spent in steps)
    return steps.result


def hurried(factor: int, budget: int, work: Work[_Result]) -> Work[_Result]:
    """`work`, with `factor` turns where others get one, until it has spent the `budget`."""
    with Steps(work) as steps:
        for spent in steps:
            budget -= spent
            yield -(-spent // factor) if budget > 0 else spent
    return steps.result


def reporting(work: Work[_Result], engine: str, note: Callable[[], str]) -> Work[_Result]:
    """`work` in whole turns, each with a report. A step of 0 waits for another thread, and ends its turn."""
    gathered = 0
    with Steps(work) as steps:
        for spent in steps:
            checkpoint()
            if (gathered := gathered + spent) >= _TURN or not spent:
                report(engine, note())
                yield gathered
                gathered = 0
    if gathered:
        report(engine, note())
        yield gathered
    return steps.result


def explained(search: Search, engine: str, why: str) -> Search:
    """`search`, whose unknown says `why` that is to be expected, and how far each of its engines got."""
    notes: dict[str, str] = {}
    try:
        with Steps(search) as steps:
            for spent in steps:
                notes.update([latest_report()])
                checkpoint()
                yield spent
        if steps.result.holds is not None:
            return steps.result
    except LimitError as error:
        why = f"{error.limit}, and {why}"
    return Answer(None, engine, reason=f"{why} ({'; '.join(map(': '.join, notes.items()))})")


def _settled(starts: Mapping[Search, int], settles: Callable[[Answer], bool]) -> Search:
    answers = yield from _take_turns(((_spared(s), 1, start) for s, start in starts.items()), settles, 0)
    unknowns = [answer for answer in answers if answer.holds is None]
    if settles(answers[-1]) or not unknowns:
        return answers[-1]
    reasons = dict.fromkeys(answer.reason for answer in unknowns if answer.reason)
    return unknowns[-1]._replace(reason="; ".join(reasons))


def _spared(search: Search) -> Search:
    """A search that lacks memory drops out, and leaves what it had to the others."""
    try:
        return (yield from search)
    except MemoryError:
        return Answer(None, latest_report()[0], reason="out of memory")


def _take_turns(
    engines: Iterable[tuple[Work[_Result], int, int]], settles: Callable[[_Result], bool], turn: int
) -> Work[list[_Result]]:
    """The results as they come, up to the first that `settles`. An engine has a handicap and a late start."""
    results = []
    with ExitStack() as cleanup:
        charged, handicap = {}, {}
        for work, factor, start in engines:
            steps = cleanup.enter_context(Steps(work))
            charged[steps], handicap[steps] = start, factor
        while charged:
            steps = min(charged, key=charged.__getitem__)
            turn_ends = charged[steps] + turn
            for spent in steps:
                charged[steps] += spent * handicap[steps]
                yield spent
                if charged[steps] >= turn_ends:
                    break
            else:
                results.append(steps.result)
                if settles(steps.result):
                    break
                del charged[steps]
    return results
