"""A SAT solver that is asked about the literals of an and-inverter graph."""

from collections.abc import Sequence
from typing import Self

from quaksmt import kernel
from quaksmt.model.work import Work, checkpoint
from quaksmt.solvers.sat import Model, Solver

_CLAUSES_AT_ONCE = 10_000


class CircuitSolver:
    def __init__(self, aig: kernel.Aig, solver: str | None, *, maps: bool = True) -> None:
        """Unless it `maps` gates to lookup tables, each has its three plain clauses, as suits a check."""
        self._aig, self._cnf, self._solver = aig, kernel.Cnf(maps), Solver(solver)
        self._model = Model([])
        self._unreported_work = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._solver.close()

    def require(self, *clause: int) -> None:
        """Add a clause: one of these literals is true in every later model."""
        self._solver.add(self._defined(clause))

    def watch(self, literals: Sequence[int]) -> None:
        """Give the solver the gates of these literals, so that later models have values for them."""
        self._defined(literals)

    def is_possible(self, *literals: int) -> Work[bool]:
        assumptions = self._defined(literals)
        work, self._unreported_work = self._unreported_work, 0
        yield work
        if (model := (yield from self._solver.solve(assumptions))) is not None:
            self._model = model
        return model is not None

    def values(self, literals: Sequence[int]) -> list[bool]:
        """Read the literals in the latest model. A variable that the solver has never seen is false."""
        return [literal != 0 and literal in self._model for literal in self._cnf.literals(literals)]

    def _defined(self, literals: Sequence[int]) -> list[int]:
        clauses = self._cnf.define(self._aig, literals)
        for number, clause in enumerate(clauses):
            if not number % _CLAUSES_AT_ONCE:
                checkpoint()
            self._solver.add(clause)
        self._unreported_work += 5 + 2 * len(clauses)
        return list(self._cnf.literals(literals))
