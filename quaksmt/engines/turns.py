"""Sharing time among searches."""

from collections.abc import Generator
from contextlib import ExitStack, closing

from quaksmt.engines.search import Answer, Progress, Search


def first_to_decide(*searches: Search) -> Search:
    """Give each turn to the search that has worked least, until one decides or all give up."""
    worked = dict.fromkeys(searches, 0)
    unknowns = []
    with ExitStack() as cleanup:
        for search in searches:
            cleanup.enter_context(closing(search))
        clock = 0
        while worked:
            search = min(worked, key=worked.__getitem__)
            try:
                progress = next(search)
            except StopIteration as stop:
                answer: Answer = stop.value
                if answer.holds is not None:
                    return answer
                unknowns.append(answer)
                del worked[search]
                continue
            worked[search] += progress.work
            # Kernel searches overlap on several cores, so the group has worked as long as its slowest member.
            before, clock = clock, max(clock, min(worked.values()))
            yield progress._replace(work=clock - before)
    reasons = dict.fromkeys(answer.reason for answer in unknowns if answer.reason)
    return unknowns[-1]._replace(reason="; ".join(reasons))


def within(budget: int, search: Search) -> Generator[Progress, None, Answer | None]:
    """The answer of `search`, or None if it takes more work than `budget`."""
    with closing(search):
        while budget > 0:
            try:
                progress = next(search)
            except StopIteration as stop:
                answer: Answer = stop.value
                return answer
            budget -= progress.work
            yield progress
    return None


def slowed(factor: int, search: Search) -> Search:
    """`search`, with one turn where others get `factor`."""
    with closing(search):
        while True:
            try:
                progress = next(search)
            except StopIteration as stop:
                answer: Answer = stop.value
                return answer
            yield progress._replace(work=progress.work * factor)


def limited(budget: int, search: Search) -> Search:
    """`search`, which gives up, and says how far it got, once it has worked more than `budget`."""
    with closing(search):
        while True:
            try:
                progress = next(search)
            except StopIteration as stop:
                answer: Answer = stop.value
                return answer
            yield progress
            if (budget := budget - progress.work) < 0:
                return Answer(None, progress.engine, reason=progress.note)
