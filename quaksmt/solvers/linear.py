"""Z3 on linear constraints over the rationals, each script on its own."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from quaksmt.model.errors import InternalError
from quaksmt.model.work import checkpoint, finish
from quaksmt.solvers.smt import SmtSolver, z3


class LinearSolver(SmtSolver):
    def solution(self, script: str, names: Iterable[str]) -> dict[str, Fraction] | None:
        """The values of `names` in a solution of the declarations and assertions, if there is one."""
        solver = z3.SimpleSolver(ctx=self._context)
        solver.set(ctrl_c=False)
        return self._solved(solver, script, names)

    def optimum(self, script: str, objective: str, names: Iterable[str]) -> dict[str, Fraction] | None:
        """A solution with the greatest `objective`, as far as Z3 can be believed. Keep out strict bounds."""
        solver = z3.Optimize(ctx=self._context)
        solver.set(ctrl_c=False)
        return self._solved(solver, f"{script}(maximize {objective})\n", names)

    def _solved(self, solver: z3.Solver, script: str, names: Iterable[str]) -> dict[str, Fraction] | None:
        checkpoint()
        finish(self._read(solver, script))
        result = finish(self._call(solver.check, []))
        if result == z3.unknown:
            reason = solver.reason_unknown()
            raise MemoryError if "memory" in reason else InternalError(f"Z3 gave up: {reason}")
        if result == z3.unsat:
            return None
        model = solver.model()
        return {name: self._value(model, name) for name in names}

    def _value(self, model: z3.ModelRef, name: str) -> Fraction:
        checkpoint()
        digits = model.eval(z3.Real(name, self._context), model_completion=True).as_string()
        # Decimal reads integers of any length, which int does not.
        return Fraction(*(int(Decimal(part)) for part in digits.split("/")))
