"""The `smt` engine: ask Z3 for ever longer lassos that refute the inclusion. It never proves one."""

from collections.abc import Generator, Iterator
from contextlib import closing
from typing import TypeVar

from quaksmt.encodings.smt import LassoFormula
from quaksmt.engines.inclusion import Inclusion
from quaksmt.engines.options import DEFAULT_MAX_LENGTH, Options
from quaksmt.engines.search import Answer, Progress, Search
from quaksmt.engines.turns import limited

_R = TypeVar("_R")
_IMPORT_WORK = 60_000
_DEFAULT_WORK = 1_000_000


def search(inclusion: Inclusion, options: Options) -> Search:
    lassos = _lassos(inclusion, options)
    # To rule out all sums on the words of the default length can take years.
    by_default = options.deadline is None and options.max_length == DEFAULT_MAX_LENGTH
    return (
        limited(_DEFAULT_WORK, lassos)
        if by_default and not inclusion.smaller.value_function.is_basic
        else lassos
    )


def _lassos(inclusion: Inclusion, options: Options) -> Search:
    # Paying for the import first lets the other searches of a portfolio settle what is easy.
    yield Progress(_IMPORT_WORK, "smt", "starting")
    from quaksmt.solvers.smt import Solver

    formula, done = LassoFormula(*inclusion), 0
    with closing(Solver()) as solver:
        yield from _reported(solver.add(formula.opening()), done)
        for length in _lengths(options.max_length):
            for position in range(done, length):
                yield from _reported(solver.add(formula.position(position)), done)
            yield from _reported(solver.add(formula.closing(length)), done)
            if (yield from _reported(solver.solve(formula.closed_at(length)), done)):
                witness = formula.lasso(length, solver.true_among(formula.word_variables(length)))
                return Answer(False, "smt", witness, stats={"length": length, "resources": solver.resources})
            yield from _reported(solver.add(f"(assert (not {formula.closed_at(length)}))"), length)
            done = length
        return Answer(None, "smt", reason=_note(done), stats={"length": done, "resources": solver.resources})


def _lengths(limit: int | None) -> Iterator[int]:
    """A length covers all the shorter ones, since a stem can take over letters from its loop."""
    length = 1
    while limit is None or length < limit:
        yield length
        length += 1 + length // 4
    yield limit


def _note(length: int) -> str:
    return f"no counterexample up to length {length}"


def _reported(task: Generator[int, None, _R], done: int) -> Generator[Progress, None, _R]:
    with closing(task):
        while True:
            try:
                work = next(task)
            except StopIteration as stop:
                result: _R = stop.value
                return result
            yield Progress(work, "smt", _note(done))
