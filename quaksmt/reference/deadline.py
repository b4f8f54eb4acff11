"""Stopping the reference in time, without a clock in every signature."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from quaksmt.model.work import checkpoint

_deadline: ContextVar[float | None] = ContextVar("deadline", default=None)


@contextmanager
def until(deadline: float | None) -> Iterator[None]:
    """Within this block, the reference raises `TimeoutError` once `time.monotonic()` passes `deadline`."""
    token = _deadline.set(deadline)
    try:
        yield
    finally:
        _deadline.reset(token)


def check_time() -> None:
    checkpoint()
    deadline = _deadline.get()
    if deadline is not None and time.monotonic() >= deadline:
        raise TimeoutError
