"""Z3, spoken to in SMT-LIB 2.

Z3 works on a thread of its own, so that the caller keeps its deadline and Ctrl-C, which Z3 would swallow.
It is stopped by its own count of resources and never by a clock, so its answers are the same on every run.
"""

import re
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from threading import Thread
from typing import TypeVar

from quaksmt.model.errors import InternalError
from quaksmt.model.work import Work, checkpoint

# Z3 ends the process if it lacks the memory to start. So other modules import it from here.
checkpoint(room=48 << 20)

import z3 as z3  # noqa: E402

_A = TypeVar("_A")
_R = TypeVar("_R")

_ROOM_FOR_A_CONTEXT = 48 << 20
_ROOM_FOR_TABLES, _ROOM_PER_CHARACTER = 32 << 20, 40
_SMALL, _PIECE = 1 << 13, 1 << 19
"""In characters. Asking how much room there is takes longer than parsing a small script."""
_COMMAND = re.compile(r"^\((?:assert|declare-|define-)", re.MULTILINE)
_MOMENT = 0.01
_FIRST_BUDGET = 20_000
_RESOURCES_PER_MICROSECOND = 4
_CHARACTERS_PER_MICROSECOND = 4


class SmtSolver:
    """An incremental solver. Its methods yield their work in nominal microseconds; 0 means "still busy"."""

    def __init__(self) -> None:
        checkpoint(room=_ROOM_FOR_A_CONTEXT)
        self._context = z3.Context()
        self._solver = z3.SimpleSolver(ctx=self._context)
        self._solver.set(ctrl_c=False, relevancy=0)
        self.resources = 0

    def add(self, commands: str) -> Work[None]:
        """Take in declarations, definitions and assertions."""
        yield from self._read(self._solver, commands)
        yield len(commands) // _CHARACTERS_PER_MICROSECOND

    def solve(self, *assumptions: str) -> Work[bool]:
        """Can the assertions hold together with the Boolean constants called `assumptions`?"""
        literals, start = [z3.Bool(name, self._context) for name in assumptions], self.resources
        while True:
            # Every stop loses the current branch, so the budgets must grow for the search to end.
            before = self.resources
            self._solver.set(rlimit=min(max(_FIRST_BUDGET, (before - start) // 2), 2**31))
            result = yield from self._call(self._solver.check, literals)
            self.resources = int(self._solver.statistics().get_key_value("rlimit count"))
            if result == z3.unknown and "memory" in self._solver.reason_unknown():
                raise MemoryError
            yield 1 + (self.resources - before) // _RESOURCES_PER_MICROSECOND
            if result != z3.unknown:
                return bool(result == z3.sat)

    def true_among(self, names: list[str]) -> set[str]:
        """The Boolean constants among `names` that the last solution makes true."""
        model = self._solver.model()
        return {name for name in names if model.eval(z3.Bool(name, self._context), model_completion=True)}

    def _read(self, solver: z3.Solver, commands: str) -> Work[None]:
        """Z3's parser cannot be interrupted, and ends the process if it lacks memory. So it gets small
        pieces, and only while there is room for them."""
        for piece in _pieces(commands):
            checkpoint(room=_ROOM_FOR_TABLES + _ROOM_PER_CHARACTER * len(piece) if len(piece) > _SMALL else 0)
            yield from self._call(solver.from_string, piece)

    def _call(self, function: Callable[[_A], _R], argument: _A) -> Work[_R]:
        future = _started(function, argument)
        try:
            while not wait([future], _MOMENT).done:
                yield 0
            return future.result()
        except z3.Z3Exception as error:
            raise MemoryError if "memory" in str(error) else InternalError(f"Z3 failed: {error}") from None
        finally:
            # An interrupt that comes before Z3 has started is lost.
            while not future.done():
                self._context.interrupt()
                wait([future], _MOMENT)


def _pieces(commands: str) -> Iterator[str]:
    start = 0
    while following := _COMMAND.search(commands, start + _PIECE):
        yield commands[start : following.start()]
        start = following.start()
    yield commands[start:]


def _started(function: Callable[[_A], _R], argument: _A) -> Future[_R]:
    """Start a call on a plain thread, since executors take no work once the main thread has ended."""
    future: Future[_R] = Future()

    def call() -> None:
        try:
            future.set_result(function(argument))
        except Exception as error:
            future.set_exception(error)

    try:
        Thread(target=call).start()
    except RuntimeError:  # no room for a stack
        raise MemoryError from None
    return future
