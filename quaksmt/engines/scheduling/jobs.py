"""The kernel's resumable computations as work."""

from collections.abc import Callable, Iterable, Sequence

from quaksmt.engines.search import Answer, Search
from quaksmt.kernel import Job, Status, Task
from quaksmt.model.lasso import Lasso
from quaksmt.model.work import Work, report

Spelling = Callable[[Sequence[int]], Iterable[str]]

_FIRST_TURN = 500
_LONGEST_TURN = 10_000


def follow(job: Job, engine: str, unit: str, spell: Spelling | None = None) -> Search:
    """Give `job` growing turns until it ends. `unit` names what its size counts. One that can refute needs
    `spell`, which gives the letters of its stem or loop."""
    clock = 0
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
