"""Affine relations among the latches (Karr, Acta Informatica 1976), such as that a link keeps its credits.

See encodings/affine.md.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from math import gcd
from random import Random
from typing import NamedTuple

from quaksmt.engines.circuits import tuning
from quaksmt.engines.circuits.solver import CircuitSolver
from quaksmt.model.circuits.aig import FALSE, TRUE, Aig
from quaksmt.model.circuits.circuit import Circuit
from quaksmt.model.work import Work, checkpoint


class _Equation(NamedTuple):
    """The factors of the latches that are true add up to `total`."""

    factors: tuple[tuple[int, int], ...]
    """The place of each latch, in ascending order, with its factor."""
    total: int

    def excess_in(self, state: bytes) -> int:
        return sum(factor for place, factor in self.factors if state[place]) - self.total


def affine_relations(circuit: Circuit, solver: str | None) -> Work[list[int]]:
    """Find equations that are inductive together, as literals. There are none unless one relates more than
    two latches, since the simplification knows the others."""
    aig, latches, nexts, random = circuit.aig, list(circuit.latches), circuit.nexts, Random(0)
    resets = enumerate(latch.reset for latch in circuit.latches.values())
    equations = [_Equation(((place, 1),), int(reset)) for place, reset in resets if reset is not None]

    @cache
    def now_and_next(equation: _Equation) -> tuple[int, int] | None:
        now, then = _literal(aig, equation, latches), _literal(aig, equation, nexts)
        return None if now is None or then is None else (now, then)

    with CircuitSolver(aig, solver) as sat:
        sat.watch(nexts)
        while equations := list(filter(now_and_next, equations)):
            now, then = zip(*filter(None, map(now_and_next, equations)), strict=True)
            if not (yield from sat.is_possible(*circuit.constraints, *now, aig.all(then) ^ 1)):
                return list(now) if any(len(equation.factors) > 2 for equation in equations) else []
            for state in _random_walk(circuit, bytes(sat.values(nexts)), random):
                equations = _joined(equations, state)
                yield 20 + sum(len(equation.factors) for equation in equations) // 8
    return []


def _random_walk(circuit: Circuit, state: bytes, random: Random) -> Iterator[bytes]:
    """Yield the state and some that follow it. They cost less than the solver's, and break as much."""
    netlist, count = circuit.netlist([circuit.aig.all(circuit.constraints)]), len(state)
    for _ in range(tuning.AFFINE_WALK):
        yield state
        values = netlist.evaluate(state + bytes(random.choices((0, 1), k=len(netlist.variables) - count)))
        if not values[count]:
            return
        state = values[:count]


def _joined(equations: Sequence[_Equation], state: bytes) -> list[_Equation]:
    """The equations of the affine hull of one more state: the shortest that it breaks corrects the others."""
    excesses = {equation: equation.excess_in(state) for equation in equations}
    broken = [equation for equation in equations if excesses[equation]]
    joined = [equation for equation in equations if not excesses[equation]]
    if broken:
        broken.remove(pivot := min(broken, key=lambda equation: len(equation.factors)))
        joined += (_combined(other, excesses[pivot], pivot, -excesses[other]) for other in broken)
    return joined


def _combined(first: _Equation, first_times: int, second: _Equation, second_times: int) -> _Equation:
    checkpoint()
    factors = {place: first_times * factor for place, factor in first.factors}
    for place, factor in second.factors:
        factors[place] = factors.get(place, 0) + second_times * factor
    total = first_times * first.total + second_times * second.total
    unit = gcd(total, *factors.values())
    return _Equation(tuple((at, x // unit) for at, x in sorted(factors.items()) if x), total // unit)


def _literal(aig: Aig, equation: _Equation, bits: Sequence[int]) -> int | None:
    """The equation as a decision diagram, or None if that is too wide. A solver can match the partial sums
    of a diagram before and after a shift, which it cannot do for a tree of adders."""
    least = sum(factor for _, factor in equation.factors if factor < 0)
    most = sum(factor for _, factor in equation.factors if factor > 0)
    lacks = {equation.total: TRUE}
    for place, factor in equation.factors:
        checkpoint()
        least, most = least - min(factor, 0), most - max(factor, 0)
        lacks = {
            rest: aig.select(bits[place], lacks.get(rest + factor, FALSE), lacks.get(rest, FALSE))
            for rest in sorted({*lacks, *(rest - factor for rest in lacks)})
            if least <= rest <= most
        }
        if len(lacks) > tuning.WIDEST_DIAGRAM:
            return None
    return lacks.get(0, FALSE)
