"""Boolean formulas with shared parts, and a SAT solver's word that an implication between them is valid.

Literals are those of AIGER: 0 is false, 1 is true, and `literal ^ 1` is the negation.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

_CONFLICTS_BETWEEN_PAUSES = 10_000


class Conjunctions:
    """Variables and AND gates. Equal gates are one, so what two circuits have in common needs no proof."""

    def __init__(self, pause: Callable[[], object]) -> None:
        """`pause` is called now and then, and may raise an exception to end a long check."""
        self.pause = pause
        self._operands: list[tuple[int, int] | None] = [None]
        self._gates: dict[tuple[int, int], int] = {}

    def variable(self) -> int:
        self._operands.append(None)
        return 2 * len(self._operands) - 2

    def both(self, left: int, right: int) -> int:
        left, right = operands = (left, right) if left < right else (right, left)
        if left == 0 or left == right ^ 1:
            return 0
        if left in (1, right):
            return right
        if operands not in self._gates:
            self._gates[operands] = 2 * len(self._operands)
            self._operands.append(operands)
        return self._gates[operands]

    def equal(self, left: int, right: int) -> int:
        return self.both(self.both(left, right ^ 1) ^ 1, self.both(left ^ 1, right) ^ 1)

    def implies(self, premises: Sequence[int], conclusions: Sequence[int]) -> bool:
        """Does every assignment that makes all premises true make all conclusions true?"""
        from pysat.solvers import Cadical195

        given = self._conjuncts(premises)
        needed = [literal for literal in self._conjuncts(conclusions) if literal not in given]
        if not needed:
            return True
        with Cadical195() as solver:
            for clause in self._clauses([*given, *(literal ^ 1 for literal in needed)]):
                solver.add_clause(list(map(_dimacs, clause)))
            for literal in given:
                solver.add_clause([_dimacs(literal)])
            return not any(self._is_satisfiable(solver, literal ^ 1) for literal in needed)

    def _conjuncts(self, literals: Sequence[int]) -> dict[int, None]:
        """Literals that are no conjunctions themselves, and together say the same as these."""
        seen, waiting, conjuncts = {1}, list(literals), dict[int, None]()
        while waiting:
            if (literal := waiting.pop()) not in seen:
                seen.add(literal)
                if not literal & 1 and (operands := self._operands[literal // 2]):
                    waiting += operands
                else:
                    conjuncts[literal] = None
        return conjuncts

    def _clauses(self, roots: Sequence[int]) -> Iterator[Sequence[int]]:
        """Clauses by which a root that the solver makes true is true (Plaisted and Greenbaum). The real
        values of the gates satisfy them all, so they exclude no assignment of the variables."""
        yield [1]
        seen, waiting = set[int](), list(roots)
        while waiting:
            literal = waiting.pop()
            if literal not in seen and (operands := self._operands[literal // 2]):
                seen.add(literal)
                left, right = operands
                if literal & 1:
                    yield literal ^ 1, left ^ 1, right ^ 1
                else:
                    yield literal ^ 1, left
                    yield literal ^ 1, right
                waiting += left ^ literal & 1, right ^ literal & 1

    def _is_satisfiable(self, solver: Any, literal: int) -> bool:
        from pysolvers import error as SolverInterruptedError  # noqa: N812

        answer: bool | None = None
        while answer is None:
            self.pause()
            solver.conf_budget(_CONFLICTS_BETWEEN_PAUSES)
            try:
                answer = solver.solve_limited([_dimacs(literal)])
            except SolverInterruptedError:
                raise KeyboardInterrupt from None
        return answer


def _dimacs(literal: int) -> int:
    return -(literal // 2 + 1) if literal & 1 else literal // 2 + 1
