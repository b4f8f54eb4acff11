"""Bounded model checking, which is the engine `sat` for circuits. See encodings/bounded.md."""

from collections.abc import Iterator
from itertools import islice

from quaksmt.encodings.systems.unrolling import Unrolling
from quaksmt.engines.circuits.climbing import next_aim, while_aimed_at
from quaksmt.engines.circuits.goals import Query
from quaksmt.engines.circuits.simplification import UNSIMPLIFIED, Simplification
from quaksmt.engines.circuits.solver import CircuitSolver
from quaksmt.engines.circuits.step_graph import StepGraph
from quaksmt.engines.scheduling import reporting
from quaksmt.model.circuits.integer import Integer
from quaksmt.model.errors import InternalError
from quaksmt.model.work import Work

SAT = "sat"


class Bounded:
    """Paths and lassos of growing length. It finds executions, and proves nothing."""

    def __init__(self, found: StepGraph, solver: str | None, longest: int | None) -> None:
        self._found, self._solver, self._longest = found, solver, longest
        self._unrolling = Unrolling()
        self._length = 1

    def search(self) -> Work[None]:
        return reporting(self._climb(), SAT, lambda: f"length {self._length}, {self._found.bounds}")

    def _climb(self) -> Work[None]:
        found, has_ended = self._found, False
        with CircuitSolver(self._unrolling.aig, self._solver) as sat:
            while not has_ended and not found.bounds.is_settled:
                threshold = next_aim(found)
                has_ended = yield from while_aimed_at(
                    threshold, found, self._deepen(sat, found.goal.queries(threshold))
                )
        if has_ended:
            found.bounds.reasons.append(f"no better execution has up to {self._longest} steps")

    def _deepen(self, sat: CircuitSolver, queries: list[Query]) -> Work[bool]:
        """Has it come to the greatest length? What is shorter than `_length` has missed a lower threshold."""
        simplification = self._found.simplification
        formulas = zip(*(unrolled(self._unrolling, query, simplification) for query in queries), strict=True)
        for length, literals in islice(enumerate(formulas, 1), self._longest):
            yield 20 + sum(len(query.circuit.latches) for query in queries)
            for literal in literals if length >= self._length else ():
                self._length = length
                if (yield from sat.is_possible(literal)):
                    lower = self._found.bounds.lower
                    trace = simplification.restored(self._unrolling.trace(length, sat.values))
                    yield self._found.add(trace, SAT)
                    if self._found.bounds.lower == lower and not self._found.bounds.is_settled:
                        raise InternalError("an execution from the bounded search is no better than the last")
                    return False
        return True


def unrolled(
    unrolling: Unrolling, query: Query, simplification: Simplification = UNSIMPLIFIED
) -> Iterator[int]:
    """For each length, whether the query has an answer that long."""
    if query.is_finite:
        assert query.target is not None
        circuit, (target,) = simplification.apply(query.circuit, [query.target])
        return unrolling.paths(circuit, target)
    if query.gain is None:
        return unrolling.lassos(simplification.apply(query.as_fairness())[0])
    weight, factor, price = query.gain
    circuit, literals = simplification.apply(query.as_fairness(), list(weight.terms))
    weight = Integer(circuit.aig, weight.constant, zip(literals, weight.terms.values(), strict=True))
    return unrolling.lassos(circuit, weight * factor - price)
