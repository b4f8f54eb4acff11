"""The kernel's resumable computations as work."""

import time
from collections.abc import Callable, Iterable, Sequence

from quaksmt.engines.search import Answer, Search
from quaksmt.kernel import Job, Status, Task
from quaksmt.model.lasso import Lasso
from quaksmt.model.work import Work, report

Spelling = Callable[[Sequence[int]], Iterable[str]]

_FIRST_TURN = 500
_LONGEST_TURN = 10_000
_MOMENT = 20_000
_SHORTEST_TURN_SECONDS = 0.001


def follow(job: Job, engine: str, unit: str, spell: Spelling | None = None, start: int = 0) -> Search:
    """Give `job` growing turns until it ends. `unit` names what its size counts. One that can refute needs
    `spell`, which gives the letters of its stem or loop. Its work up to the clock `start` is paid for."""
    clock = start
    try:
        while True:
            turn = min(max(clock // 4, _FIRST_TURN), _LONGEST_TURN)
            status = job.run_until(clock + turn)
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


def completed(task: Task) -> Work[None]:
    while not task.done:
        yield task.advance()


def beside(job: Job, engine: str, unit: str) -> Work[None]:
    """Let `job` have a core of its own until it ends. The other engines get this thread, and if they have no
    use for it, it waits. So unlike with `follow`, who is first may depend on the machine."""
    is_idle = True
    try:
        while not job.run_freely(is_idle):
            report(engine, f"{job.size} {unit}")
            start = time.monotonic()
            yield _MOMENT if is_idle else _LONGEST_TURN
            is_idle = time.monotonic() - start < _SHORTEST_TURN_SECONDS
    except BaseException:
        job.cancel()
        raise
