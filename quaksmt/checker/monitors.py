"""The parts from which the circuit of a claim is built: flags, sums and runs of automata.

Each latch and input has a name, by which a witness circuit finds it. These names, and what the latches hold,
are part of the format of certificates. Literals are those of AIGER, and a number is a list of literals with
the least significant first.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from math import gcd, lcm
from typing import NamedTuple, Protocol

FALSE, TRUE = 0, 1

BuchiEdges = Sequence[Sequence[tuple[int, int, bool]]]
"""For each state of a Büchi automaton: the guard, the target and the mark of each edge. State 0 is
initial."""


class GateStore(Protocol):
    """The and-inverter graph that holds the gates of the system."""

    def variable(self) -> int: ...

    def both(self, left: int, right: int) -> int: ...


class StepWeight(NamedTuple):
    """The weight of a step: a constant, plus a positive factor for each literal that is true."""

    constant: Fraction
    factors: Mapping[int, Fraction]
    is_above: Callable[[Fraction], int]
    """The literal of the steps that weigh more than a number."""
    is_below: Callable[[Fraction], int]

    def negated(self) -> "StepWeight":
        return StepWeight(
            -self.constant - sum(self.factors.values()),
            {literal ^ 1: factor for literal, factor in self.factors.items()},
            lambda number: self.is_below(-number),
            lambda number: self.is_above(-number),
        )


class LinearForm(NamedTuple):
    """A whole number in each step: a constant, plus a positive factor for each literal that is true."""

    constant: int
    factors: Mapping[int, int]


class RunningSum(NamedTuple):
    """A number in latches. It starts at 0, gains something in each step, and never falls below 0."""

    bits: list[int]
    gain: LinearForm
    counts: int
    """After a step in which this is false, the sum is 0."""
    limit: int
    overflows: int
    """True in a counted step that would take the sum above its limit. The sum is then 0 again."""


def in_whole_units(constant: Fraction, factors: Mapping[int, Fraction]) -> tuple[LinearForm, Fraction]:
    """A sum of fractions as a multiple of their greatest common divisor, and that divisor."""
    numbers = [constant, *factors.values()]
    unit = Fraction(gcd(*(x.numerator for x in numbers)) or 1, lcm(*(x.denominator for x in numbers)))
    return LinearForm(constant // unit, {literal: x // unit for literal, x in factors.items()}), unit


class Monitors:
    """The latches, inputs, constraints and fairness literals that a claim adds to a system."""

    def __init__(self, gates: GateStore) -> None:
        self._gates = gates
        self.names: dict[int, str] = {}
        self.latches: dict[int, int] = {}
        """The next value of each. They all start at 0."""
        self.constraints: list[int] = []
        self.fairness: list[int] = []

    def copy(self) -> "Monitors":
        twin = Monitors(self._gates)
        twin.names, twin.latches = dict(self.names), dict(self.latches)
        twin.constraints, twin.fairness = list(self.constraints), list(self.fairness)
        return twin

    def variable(self, name: str) -> int:
        """A new input, or a latch once it is given a next value."""
        self.names[variable := self._gates.variable()] = f"claim.{name}"
        return variable

    # ---- gates ----

    def all(self, *literals: int) -> int:
        return reduce(self._gates.both, literals, TRUE)

    def any(self, *literals: int) -> int:
        return self.all(*(literal ^ 1 for literal in literals)) ^ 1

    def equals(self, bits: Sequence[int], number: int) -> int:
        assert 0 <= number < 1 << len(bits)
        return self.all(*(bit ^ 1 ^ (number >> place & 1) for place, bit in enumerate(bits)))

    def exceeds(self, bits: Sequence[int], number: int) -> int:
        assert 0 <= number < 1 << len(bits)
        so_far = FALSE
        for place, bit in enumerate(bits):
            so_far = self.all(bit, so_far) if number >> place & 1 else self.any(bit, so_far)
        return so_far

    def _differ(self, left: int, right: int) -> int:
        return self.all(self.any(left, right), self.all(left, right) ^ 1)

    def _added(self, terms: Iterable[tuple[int, int]], width: int) -> list[int]:
        """The sum of the factors of the true literals, modulo 2^`width`. Full adders reduce each column."""
        columns: list[list[int]] = [[] for _ in range(width + 1)]
        for literal, factor in terms:
            for place in range(width):
                if factor >> place & 1:
                    columns[place].append(literal)
        for place, column in enumerate(columns[:width]):
            while len(column) > 1:
                first, second, third = column.pop(0), column.pop(0), column.pop(0) if column else FALSE
                is_odd = self._differ(first, second)
                column.append(self._differ(is_odd, third))
                columns[place + 1].append(self.any(self.all(first, second), self.all(is_odd, third)))
        return [column[0] if column else FALSE for column in columns[:width]]

    # ---- memory ----

    def since(self, name: str, raised: int, lowered: int = FALSE) -> int:
        """True from each step with `raised` up to and in the next step with `lowered`."""
        is_up = self.any(latch := self.variable(name), raised)
        self.latches[latch] = self.all(is_up, lowered ^ 1)
        return is_up

    def rounds(self, literals: Sequence[int]) -> int:
        """True in each step by which all `literals` have been true anew. That happens infinitely often
        exactly if each of them is true infinitely often."""
        if len(literals) <= 1:
            return self.all(*literals)
        latches = [self.variable(f"met[{at}]") for at in range(len(literals))]
        met = list(map(self.any, latches, literals))
        is_round = self.all(*met)
        self.latches |= {latch: self.all(x, is_round ^ 1) for latch, x in zip(latches, met, strict=True)}
        return is_round

    def number(self, name: str, limit: int) -> list[int]:
        """New variables that are enough for the numbers up to `limit`."""
        return [self.variable(f"{name}[{place}]") for place in range(limit.bit_length())]

    def running_sum(
        self, bits: list[int], gain: LinearForm, counts: int, limit: int, forgets: int = FALSE
    ) -> RunningSum:
        """Make `bits` the latches of a `RunningSum`. A step with `forgets` adds its gain to 0."""
        assert limit >= 0 and len(bits) == limit.bit_length()
        # The sum is taken in two's complement, with room for any value of the latches and of the gain.
        width = ((1 << len(bits)) + abs(gain.constant) + sum(gain.factors.values())).bit_length() + 1
        old = [(self.all(bit, forgets ^ 1), 1 << place) for place, bit in enumerate(bits)]
        *total, is_negative = self._added([*old, (TRUE, gain.constant), *gain.factors.items()], width)
        overflows = self.all(counts, is_negative ^ 1, self.exceeds(total, limit))
        is_kept = self.all(counts, is_negative ^ 1, overflows ^ 1)
        self.latches |= {bit: self.all(is_kept, new) for bit, new in zip(bits, total, strict=False)}
        return RunningSum(bits, gain, counts, limit, overflows)

    def assume_run(self, name: str, leaving: BuchiEdges) -> None:
        """Keep only the executions that a Büchi automaton accepts. Inputs choose its edges."""
        state = self.number(f"{name}.state", len(leaving) - 1)
        choice = self.number(f"{name}.edge", max(1, *map(len, leaving)) - 1)
        taken = [
            (self.all(self.equals(state, source), self.equals(choice, at), guard), target, is_marked)
            for source, edges in enumerate(leaving)
            for at, (guard, target, is_marked) in enumerate(edges)
        ]
        for place, bit in enumerate(state):
            self.latches[bit] = self.any(*(edge for edge, target, _ in taken if target >> place & 1))
        self.constraints.append(self.any(*(edge for edge, _, _ in taken)))
        if not all(is_marked for _, _, is_marked in taken):
            self.fairness.append(self.any(*(edge for edge, _, is_marked in taken if is_marked)))
