"""Sharing time among searches."""

from collections.abc import Callable, Generator, Sequence
from contextlib import ExitStack, closing

from quaksmt.engines.search import Answer, Progress, Search


def first_to_decide(*searches: Search) -> Search:
    """Several searches for one answer: the first that is known, or unknown with every reason."""
    return _take_turns(searches, settles=lambda answer: answer.holds is not None)


def all_hold(*searches: Search) -> Search:
    """Searches for several claims: the first refutation, or else whether all were proved."""
    return _take_turns(searches, settles=lambda answer: answer.holds is False)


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


def _take_turns(searches: Sequence[Search], settles: Callable[[Answer], bool]) -> Search:
    """Give each turn to the search that has worked least."""
    worked = dict.fromkeys(searches, 0)
    answers = []
    clock = 0
    with ExitStack() as cleanup:
        for search in searches:
            cleanup.enter_context(closing(search))
        while worked:
            search = min(worked, key=worked.__getitem__)
            if isinstance(step := _advance(search), Progress):
                worked[search] += step.work
                # Kernel searches overlap on several cores, so a group's clock is that of its last member.
                before, clock = clock, min(worked.values())
                yield step._replace(work=clock - before)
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
