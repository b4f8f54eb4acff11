"""How code of any layer keeps to the limits of the question that it works for.

Plain code calls `checkpoint` in each loop that can run long. Code that takes turns with others is a
generator, `Work`. Both answer to the scheduler in `engines/scheduling/`; outside a question there is none,
and nothing stops them but Ctrl-C.
"""

from collections.abc import Generator, Iterable, Iterator
from contextvars import ContextVar
from itertools import islice
from typing import Generic, Protocol, Self, TypeVar

from quaksmt import kernel

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
Work = Generator[int, None, _Result]
"""A computation that yields, every 50 ms at the latest, how many nominal microseconds it has spent.

They are estimated from counters, such as conflicts or expansions, and never read off a clock. So turns, and
with them witnesses, are the same on every run."""


class Limits(Protocol):
    """What the layers below it see of the scheduler."""

    def check(self, seconds: float, room: int) -> None: ...

    def report(self, engine: str, note: str) -> None: ...


limits: ContextVar[Limits | None] = ContextVar("limits", default=None)


def checkpoint(*, seconds: float = 0, room: int = 0) -> None:
    """Raise `LimitError` if time or memory is up. It takes a third of a microsecond.

    Before a step that cannot be interrupted, say how many `seconds` it takes. Before one that cannot survive
    a lack of memory, say how many bytes of `room` it needs: if they are not there, this raises `MemoryError`.
    """
    if (current := limits.get()) is not None:
        current.check(seconds, room)


def with_checkpoints(items: Iterable[_Item]) -> Iterator[_Item]:
    """The items, with a checkpoint after every few thousand. It suits a loop that does little with each."""
    remaining = iter(items)
    while batch := list(islice(remaining, 4096)):
        checkpoint()
        yield from batch


def report(engine: str, note: str) -> None:
    """Say how far a search has got, in a few words, for the log, the status line and an unknown's reason."""
    if (current := limits.get()) is not None:
        current.report(engine, note)


class Steps(Generic[_Result]):
    """Iterates over what `work` yields, and then has its `result`. Leaving a `with` block ends the work."""

    result: _Result

    def __init__(self, work: Work[_Result]) -> None:
        self._work = work

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._work.close()

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> int:
        try:
            return next(self._work)
        except StopIteration as stop:
            self.result = stop.value
            raise


def finish(work: Work[_Result]) -> _Result:
    """The result of `work`, which takes turns with nothing."""
    with Steps(work) as steps:
        for _ in steps:
            checkpoint()
    return steps.result


kernel.call_at_checkpoints(checkpoint)
