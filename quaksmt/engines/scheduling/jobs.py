"""The kernel's resumable computations as work."""

import time
from collections.abc import Callable, Iterable, Sequence

from quaksmt.engines.scheduling.cores import CoreRequest
from quaksmt.engines.scheduling.scheduler import current_cores
from quaksmt.engines.search import Answer, Search
from quaksmt.kernel import Job, Resumable, Status
from quaksmt.model.lasso import Lasso
from quaksmt.model.work import Work, report

Spelling = Callable[[Sequence[int]], Iterable[str]]

_FIRST_TURN = 500
_LONGEST_TURN = 10_000
_MOMENT = 20_000
_SHORTEST_TURN_SECONDS = 0.0005
_POLLS_BEFORE_WAITING = 12


def follow(job: Job, engine: str, unit: str, spell: Spelling | None = None, start: int = 0) -> Search:
    """Give `job` growing turns until it ends. `unit` names what its size counts. One that can refute needs
    `spell`, which gives the letters of its stem or loop. Its work up to the clock `start` is paid for."""
    clock, may_lead = start, current_cores().count > 1
    try:
        while True:
            turn = min(max(clock // 4, _FIRST_TURN), _LONGEST_TURN)
            status = job.run_until(clock + turn, may_lead)
            if status not in (None, Status.RUNNING):
                break
            spent = 0 if status is None else turn
            clock += spent
            report(engine, f"{job.size} {unit}")
            yield spent
    except MemoryError:
        return Answer(None, engine, reason="out of memory")
    finally:
        job.cancel()
    stats = {unit: job.size}
    if status is Status.REFUTED:
        assert spell is not None
        return Answer(False, engine, Lasso(*map(spell, job.witness())), stats=stats)
    return Answer(True if status is Status.PROVED else None, engine, stats=stats)


def completed(task: Resumable) -> Work[None]:
    while not task.done:
        yield task.advance()


def beside(job: Job, claim: CoreRequest, after: int = 0) -> Work[Status]:
    """Run `job` to its end: on a core of its own whenever its claim is granted, and otherwise in turns.

    It only asks for a core `after` so much work. From then on, who is first may depend on the machine.
    """
    cores, clock, idle_polls = current_cores(), 0, _POLLS_BEFORE_WAITING
    try:
        with cores.claimed(claim):
            while True:
                if clock >= after and cores.is_granted(claim):
                    waits = idle_polls >= _POLLS_BEFORE_WAITING
                    has_ended, clock = job.run_freely(waits), max(clock, job.clock)
                    if not has_ended:
                        # Getting the turn straight back means that no other search has a use for this thread.
                        start = time.monotonic()
                        yield _MOMENT if waits else _LONGEST_TURN
                        idle_polls = (
                            idle_polls + 1 if time.monotonic() - start < _SHORTEST_TURN_SECONDS else 0
                        )
                        continue
                status = job.run_until(clock + _LONGEST_TURN, False)
                if status not in (None, Status.RUNNING):
                    yield max(job.clock - clock, 1)
                    return status
                spent = 0 if status is None else _LONGEST_TURN
                clock += spent
                yield spent
    finally:
        job.cancel()
