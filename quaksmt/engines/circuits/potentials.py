"""An upper bound on a mean, from a potential that is linear in some features of the state.

On a cycle the changes of a potential cancel. So if no step's weight plus its change is above a price, no mean
is. A SAT solver finds steps that break this, and a linear program the least price that the steps so far
allow. See encodings/goals.md.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from heapq import nlargest
from itertools import compress
from math import lcm
from random import Random
from typing import NamedTuple

from quaksmt.encodings.smt_terms import declaration, real
from quaksmt.engines.circuits import tuning
from quaksmt.engines.circuits.goals import Goal
from quaksmt.engines.circuits.safety import SafetyProver
from quaksmt.engines.circuits.solver import CircuitSolver
from quaksmt.engines.circuits.techniques import NoTechniqueError
from quaksmt.engines.scheduling import within
from quaksmt.model.circuits.circuit import Circuit, Trace
from quaksmt.model.circuits.integer import Integer
from quaksmt.model.errors import InternalError
from quaksmt.model.work import Work


class Features(NamedTuple):
    """What a system knows of its states, beyond their latches."""

    tests: Sequence[int] = ()
    """Literals such as "x is 3"."""
    invariants: Sequence[int] = ()
    """They hold in every state that can be reached."""


class _Sample(NamedTuple):
    weight: int
    changes: tuple[tuple[int, int], ...]
    """The place of each feature that changes, and 1 if it rises or -1 if it falls."""


class _Potential(NamedTuple):
    """The price and the height of each feature, both times `unit`."""

    price: int
    heights: list[int]
    unit: int

    def excess_of(self, sample: _Sample) -> int:
        change = sum(sign * self.heights[at] for at, sign in sample.changes)
        return sample.weight * self.unit + change - self.price


def least_price(goal: Goal, features: Features, solver: str | None) -> Work[Fraction | None]:
    """Find a price that no mean of the goal's weights exceeds, or None if no potential shows one."""
    circuit, aig = goal.circuit, goal.circuit.aig
    before = list(dict.fromkeys(literal & ~1 for literal in (*circuit.latches, *features.tests)))
    if len(before) > tuning.MOST_FEATURES:
        return None
    after = aig.substituted(before, dict(zip(circuit.latches, circuit.nexts, strict=True)))
    rises = [aig.both(old ^ 1, new) for old, new in zip(before, after, strict=True)]
    falls = [aig.both(old, new ^ 1) for old, new in zip(before, after, strict=True)]
    stuck = yield from within(tuning.WORK_ON_STUCK_LATCHES, _stuck_latches(circuit, solver))
    samples, binding = list[_Sample](), list[_Sample]()
    is_step = aig.all([*circuit.constraints, circuit.lasting, *features.invariants, *(stuck or ())])
    breaks = is_step
    for _ in range(tuning.POTENTIAL_ROUNDS):
        samples += yield from _samples(goal, rises, falls, breaks, solver)
        potential = yield from _fitted(samples, binding, len(before))
        if potential is None or potential.price >= goal.weight.high * potential.unit:
            return None
        price, heights, unit = potential
        change = Integer(
            aig, 0, [*zip(rises, heights, strict=True), *zip(falls, [-x for x in heights], strict=True)]
        )
        breaks = aig.both(is_step, (goal.weight * unit + change).at_least(price + 1))
        with CircuitSolver(aig, solver, maps=False) as fresh:
            if not (yield from fresh.is_possible(breaks)):
                return Fraction(price, unit * goal.denominator)
    return None


def _stuck_latches(circuit: Circuit, solver: str | None) -> Work[list[int]]:
    """The literals of the latches that never leave their reset, as the top bits of a wide counter may not."""
    stuck = [x if reset else x ^ 1 for x, (_, reset) in circuit.latches.items() if reset is not None]
    with SafetyProver(solver) as prover, suppress(NoTechniqueError):
        while isinstance(path := (yield from prover.reach(circuit, circuit.aig.all(stuck) ^ 1)), Trace):
            steps = (values for values, _ in circuit.run(circuit.started(path.initial), path.stem, stuck))
            stuck = list(compress(stuck, map(all, zip(*steps, strict=True))))
        return stuck
    return []


def _samples(
    goal: Goal, rises: Sequence[int], falls: Sequence[int], condition: int, solver: str | None
) -> Work[list[_Sample]]:
    """Steps that meet `condition`, no two of them alike."""
    samples, factors, random = list[_Sample](), list(goal.weight.terms.values()), Random(condition)
    literals = [*rises, *falls, *goal.weight.terms]
    with CircuitSolver(goal.circuit.aig, solver or "minisat22") as sat:
        sat.require(condition)
        sat.watch(literals)
        while len(samples) < tuning.SAMPLES_PER_ROUND and (yield from _has_random_model(sat, goal, random)):
            values = sat.values(literals)
            sat.require(*(literal ^ value for literal, value in zip(literals, values, strict=True)))
            changes = [
                (at % len(rises), 1 if at < len(rises) else -1) for at in _true(values[: 2 * len(rises)])
            ]
            weight = goal.weight.constant + sum(factors[at] for at in _true(values[2 * len(rises) :]))
            samples.append(_Sample(weight, tuple(changes)))
            yield len(literals)
    return samples


def _has_random_model(sat: CircuitSolver, goal: Goal, random: Random) -> Work[bool]:
    """Left alone, a solver gives models that hardly differ. So it is first asked for a random state, and then
    for ever smaller parts of that."""
    wishes = [latch ^ random.getrandbits(1) for latch in goal.circuit.latches]
    random.shuffle(wishes)
    while not (yield from sat.is_possible(*wishes)):
        if not wishes:
            return False
        del wishes[len(wishes) // 3 :]
    return True


def _true(values: Iterable[bool]) -> list[int]:
    return [at for at, value in enumerate(values) if value]


def _fitted(samples: Sequence[_Sample], binding: list[_Sample], count: int) -> Work[_Potential | None]:
    """The cheapest potential for all samples, or None if it is too intricate. A large program would hold up
    the other searches, so it has only the `binding` samples, which gain those that a solution fits worst."""
    lowest, was_intricate = min((sample.weight for sample in samples), default=0), False
    while True:
        potential = _cheapest(binding, count, lowest)
        is_intricate = potential.unit > tuning.GREATEST_DENOMINATOR
        if is_intricate and was_intricate:
            return None
        misfits = (sample for sample in samples if potential.excess_of(sample) > 0)
        if not (worst := nlargest(tuning.SAMPLES_PER_PROGRAM, misfits, key=potential.excess_of)):
            return potential
        if not set(worst).isdisjoint(binding):
            raise InternalError("a potential does not fit the steps that it was made for")
        binding += worst
        was_intricate = is_intricate
        yield 10_000 + 100 * sum(len(sample.changes) for sample in binding)


def _cheapest(samples: Sequence[_Sample], count: int, lowest: int) -> _Potential:
    """A potential over so many features with the least price from `lowest` up."""
    from quaksmt.solvers.linear import LinearSolver

    names = [f"h{place}" for place in range(count)]
    script = [declaration(name, "Real") for name in ["price", *names]]
    script.append(f"(assert (>= price {real(Fraction(lowest))}))")
    for weight, changes in samples:
        terms = " ".join(names[at] if sign > 0 else f"(- {names[at]})" for at, sign in changes)
        script.append(f"(assert (>= price (+ 0 {real(Fraction(weight))} {terms})))")
    solution = LinearSolver().optimum("".join(script), "(- price)", ["price", *names])
    assert solution is not None
    unit = lcm(*(number.denominator for number in solution.values()))
    return _Potential(int(solution["price"] * unit), [int(solution[name] * unit) for name in names], unit)
