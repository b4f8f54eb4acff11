"""Sharing time among searches."""

from collections.abc import Callable, Generator, Mapping
from contextlib import ExitStack, closing

from quaksmt.engines.search import Answer, Progress, Search


def first_to_decide(*searches: Search) -> Search:
    """Several searches for one answer: the first that is known, or unknown with every reason."""
    return staggered(dict.fromkeys(searches, 0))


def staggered(starts: Mapping[Search, int]) -> Search:
    """`first_to_decide`, where each search begins once the others have done so much work."""
    return _take_turns(dict(starts), settles=lambda answer: answer.holds is not None)


def all_hold(*searches: Search) -> Search:
    """Searches for several claims: the first refutation, or else whether all were proved."""
    return _take_turns(dict.fromkeys(searches, 0), settles=lambda answer: answer.holds is False)


def within(budget: int, search: Search) -> Generator[Progress, None, Answer | None]:
    """The answer of `search`, or None if it takes more work than `budget`."""
    with closing(search):
        while budget > 0:
            if isinstance(step := _advance(search), Answer):
                return step
            budget -= step.work
            yield step
    return None


def slowed(factor: int, search: Search) -> Search:
    """`search`, with one turn where others get `factor`."""
    with closing(search):
        while isinstance(step := _advance(search), Progress):
            yield step._replace(work=step.work * factor)
    return step


def limited(budget: int, search: Search) -> Search:
    """`search`, which gives up, and says how far it got, once it has worked more than `budget`."""
    with closing(search):
        while isinstance(step := _advance(search), Progress):
            yield step
            if (budget := budget - step.work) < 0:
                return Answer(None, step.engine, reason=step.note)
    return step


def _take_turns(worked: dict[Search, int], settles: Callable[[Answer], bool]) -> Search:
    """Give each turn to the search that has worked least."""
    answers = []
    with ExitStack() as cleanup:
        for search in worked:
            cleanup.enter_context(closing(search))
        while worked:
            search = min(worked, key=worked.__getitem__)
            if isinstance(step := _advance(search), Progress):
                worked[search] += step.work
                yield step
            elif settles(step):
                return step
            else:
                answers.append(step)
                del worked[search]
    unknowns = [answer for answer in answers if answer.holds is None]
    reasons = dict.fromkeys(answer.reason for answer in unknowns if answer.reason)
    return unknowns[-1]._replace(reason="; ".join(reasons)) if unknowns else answers[-1]


def _advance(search: Search) -> Progress | Answer:
    try:
        return next(search)
    except StopIteration as stop:
        answer: Answer = stop.value
        return answer
