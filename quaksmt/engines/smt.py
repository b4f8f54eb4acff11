"""The `smt` engine: ask Z3 for ever longer lassos that refute the inclusion. It never proves one."""

from collections.abc import Iterator
from itertools import pairwise
from typing import TYPE_CHECKING, TypeVar

from quaksmt.encodings.smt import ONE_TURN, SmtLassoFormula
from quaksmt.engines.basic import tuning
from quaksmt.engines.inclusion import Inclusion
from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import limited, reporting
from quaksmt.engines.search import Answer, Search
from quaksmt.model.work import Work, report

if TYPE_CHECKING:
    from quaksmt.solvers.smt import SmtSolver

_R = TypeVar("_R")
_NAME = "smt"
_IMPORT_WORK = 60_000


def search(inclusion: Inclusion, options: Options) -> Search:
    lassos = _lassos(inclusion, options.max_length)
    if not options.has_default_limits:
        return lassos
    # To rule out all words of the default length can take years, even for a few states.
    return limited(tuning.SMT_PATIENCE + tuning.SMT_PATIENCE_PER_TRANSITION * inclusion.transitions, lassos)


def _lassos(inclusion: Inclusion, max_length: int | None) -> Search:
    """Runs that close after one turn of the loop are far easier to rule out than all runs. Any other is such
    a run on a longer lasso, so only the last length tries them all."""
    # Paying for the import first lets the other searches of a portfolio settle what is easy.
    report(_NAME, "starting")
    yield _IMPORT_WORK
    from quaksmt.solvers.smt import SmtSolver

    formula = SmtLassoFormula(*inclusion)
    solver = SmtSolver()
    yield from _reported(solver.add(formula.opening()), 0)
    for shorter, length in pairwise(_lengths(max_length)):
        for position in range(shorter, length):
            yield from _reported(
                solver.add(formula.position(position) + formula.one_state(position)), shorter
            )
        yield from _reported(solver.add(formula.closing(length)), shorter)
        answer = yield from _attempt(solver, formula, length, shorter, ONE_TURN)
        if answer.witness:
            return answer
    return (yield from limited(tuning.SMT_PATIENCE, _attempt(solver, formula, length, length)))


def _attempt(
    solver: "SmtSolver", formula: SmtLassoFormula, length: int, done: int, *assumptions: str
) -> Search:
    found = yield from _reported(solver.solve(formula.closed_at(length), *assumptions), done)
    stats = {"length": length, "resources": solver.resources}
    if not found:
        return Answer(None, _NAME, reason=f"no counterexample up to length {length}", stats=stats)
    witness = formula.lasso(length, solver.true_among(formula.word_variables(length)))
    return Answer(False, _NAME, witness, stats=stats)


def _lengths(limit: int | None) -> Iterator[int]:
    """The lengths of lassos to try. A length covers all the shorter ones, since a stem can take over letters
    from its loop."""
    length = 0
    while limit is None or length < limit:
        yield length
        length += 1 + length // 4
    yield limit


def _reported(work: Work[_R], done: int) -> Work[_R]:
    return reporting(work, _NAME, lambda: f"no refuting run up to length {done}")
