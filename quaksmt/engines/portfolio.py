"""The portfolio for systems: which engines work on a task, and how they share the time under `auto`."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import inf

from quaksmt.engines.bounds import Bounds
from quaksmt.engines.circuits.techniques import NoTechniqueError, Technique, is_on
from quaksmt.engines.explicit import EXPLICIT
from quaksmt.engines.explicit.exploration import TooWideError
from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import race, scheduled
from quaksmt.model.errors import LimitError, UnsupportedError
from quaksmt.model.systems.observations import ObservedTerms
from quaksmt.model.systems.task import Task
from quaksmt.model.work import Steps, Work, checkpoint

_most_work: ContextVar[float] = ContextVar("most_work", default=inf)


@contextmanager
def work_limit(work: float) -> Iterator[None]:
    """Within this block, an engine gives up after so much work on a task. Unlike a timeout, that does not
    depend on the machine, so the cross-check can require a share of answers."""
    token = _most_work.set(work)
    try:
        yield
    finally:
        _most_work.reset(token)


def solve(task: Task, bounds: Bounds, options: Options, meanwhile: Callable[[], None] | None = None) -> None:
    """Run the chosen engines until the bounds are settled, or a limit is reached. `meanwhile` is called
    between their turns."""

    def is_settled() -> bool:
        if meanwhile and not bounds.is_settled:
            meanwhile()
        return bounds.is_settled

    def exploring() -> Work[None]:
        from quaksmt.engines.explicit.search import search

        return search(task, bounds)

    def solving() -> Work[None]:
        from quaksmt.engines.circuits.compiling import EncodedSystem
        from quaksmt.engines.circuits.search import CircuitSearch

        encoded = EncodedSystem(task.observed)
        return CircuitSearch(encoded, options).search(encoded.goal(task), bounds)

    run_portfolio(exploring, solving, task.observed, options, is_settled, bounds.reasons)


def run_portfolio(
    exploring: Callable[[], Work[None]],
    solving: Callable[[], Work[None]] | None,
    observed: ObservedTerms,
    options: Options,
    is_settled: Callable[[], object],
    reasons: list[str],
) -> None:
    """Run the explorer, the solvers or both, as the options choose, until the question `is_settled`. If it
    stays open, `reasons` gains why."""

    def engine(start: Callable[[], Work[None]], delay: int = 0) -> Work[None]:
        yield delay
        try:
            left = _most_work.get()
            with Steps(start()) as steps:
                for spent in steps:
                    yield spent
                    if (left := left - spent) < 0:
                        reasons.append("the limit on work")
                        return
        except MemoryError:
            reasons.append("out of memory")
        except (TooWideError, NoTechniqueError) as error:
            reasons.append(str(error))
        except UnsupportedError as error:
            if not delay:
                raise
            reasons.append(str(error))

    if solving is None:
        refuse_solvers(options)
    if solving is None or options.engine == EXPLICIT:
        work = engine(exploring)
    elif options.engine == "auto" and is_on(Technique.EXPLORATION):
        work = race((1, engine(exploring)), (1, engine(solving, observed.source.head_start)))
    else:
        work = engine(solving)
    try:
        with scheduled(options, grace=0), Steps(work) as steps:
            for _ in steps:
                if is_settled():
                    return
                checkpoint()
    except LimitError as error:
        reasons.insert(0, str(error))


def refuse_solvers(options: Options) -> None:
    """Raise an error if the options choose a solver for a question that only the explorer takes."""
    if options.engine not in ("auto", EXPLICIT) or not is_on(Technique.EXPLORATION):
        raise UnsupportedError(
            f"the engine {options.engine} takes one measure or longest delay of a system, or the inclusion "
            "of one in an automaton with a basic value function; use auto or explicit"
        )
