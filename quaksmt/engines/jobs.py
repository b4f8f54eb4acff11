"""A kernel job as a search."""

from quaksmt.engines.search import Answer, Progress, Search
from quaksmt.kernel import Job, Status
from quaksmt.model.alphabet import Alphabet
from quaksmt.model.lasso import Lasso

_FIRST_TURN = 500
_LONGEST_TURN = 10_000


def follow(job: Job, alphabet: Alphabet, engine: str, unit: str) -> Search:
    """Give `job` growing turns until it ends. `unit` names what its size counts."""
    clock = 0
    try:
        while True:
            turn = min(max(clock // 4, _FIRST_TURN), _LONGEST_TURN)
            while (status := job.run_until(clock + turn)) is None:
                yield Progress(0, engine, f"{job.size} {unit}")
            if status is not Status.RUNNING:
                break
            clock += turn
            yield Progress(turn, engine, f"{job.size} {unit}")
    except MemoryError:
        return Answer(None, engine, reason="out of memory")
    finally:
        job.cancel()
    stats = {unit: job.size}
    if status is Status.REFUTED:
        stem, loop = (map(alphabet.example, labels) for labels in job.witness())
        return Answer(False, engine, Lasso(stem, loop), stats=stats)
    return Answer(True if status is Status.PROVED else None, engine, stats=stats)
