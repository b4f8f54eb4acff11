"""The kernel's resumable computations as work."""

from collections.abc import Callable, Iterable, Sequence

from quaksmt.engines.search import Answer, Search
from quaksmt.kernel import Job, Status, Task
from quaksmt.model.alphabet import Alphabet
from quaksmt.model.lasso import Lasso
from quaksmt.model.work import Work, report

Spelling = Callable[[Sequence[int]], Iterable[str]]

_FIRST_TURN = 500
_LONGEST_TURN = 10_000


def follow(job: Job, alphabet: Alphabet, engine: str, unit: str, spell: Spelling | None = None) -> Search:
    """Give `job` growing turns until it ends. `unit` names what its size counts.

    Its witness is a list of labels, unless `spell` reads it otherwise.
    """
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
        stem, loop = (spell(part) if spell else map(alphabet.example, part) for part in job.witness())
        return Answer(False, engine, Lasso(stem, loop), stats=stats)
    return Answer(True if status is Status.PROVED else None, engine, stats=stats)


def completed(task: Task) -> Work[None]:
    while not task.done:
        yield task.advance()
