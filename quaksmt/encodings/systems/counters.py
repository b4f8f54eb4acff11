"""A sum of weights in latches, for delays and for the credit of a mean. See encodings/goals.md."""

from math import gcd

from quaksmt.model.circuits.aig import TRUE
from quaksmt.model.circuits.bits import constant_bits, is_at_least
from quaksmt.model.circuits.circuit import Circuit, Latch
from quaksmt.model.circuits.integer import Integer
from quaksmt.model.work import checkpoint

_MOST_UNARY_GATES = 20_000
_MOST_UNARY_LATCHES = 600


class Counter:
    """In each step it gains `factor` · `weight` - `price`, and never falls below 0. Where `counts` is false,
    it is 0.

    While it is small it has a latch for each height. Lemmas about "at least k" are then short, and stay true
    when a greater height is asked for.
    """

    def __init__(
        self, circuit: Circuit, weight: Integer, *, factor: int = 1, price: int = 0, counts: int = TRUE
    ) -> None:
        self._circuit, self._weight, self._counts = circuit, weight, counts
        self._factor, self._price = factor, price
        self._stride = gcd(*weight.terms.values()) or 1
        self._unit = gcd(factor * self._stride, factor * weight.constant - price)
        self._latches: list[int] = []
        self._bits: list[int] = []

    def reaching(self, height: int, *, restarts: bool = False) -> tuple[Circuit, int]:
        """Also gives the literal of the steps after which it is at `height`, which is positive, or above. If
        it `restarts`, it is then 0 again. Otherwise only the first such step is sure to count."""
        levels = self.level_of(height)
        if not self._is_unary(levels):
            return self._in_binary(height)
        aig, gains = self._circuit.aig, self.gains()
        self._latches += [aig.variable() for _ in range(levels - 1 - len(self._latches))]
        before = [TRUE, *self._latches[: levels - 1]]

        def after(level: int) -> int:
            checkpoint()
            ways = (
                aig.both(gains[gain], before[max(level - gain, 0)]) for gain in gains if level - gain < levels
            )
            return aig.both(self._counts, aig.any(ways))

        is_there = after(levels)
        stays = is_there ^ 1 if restarts else TRUE
        latches = {before[level]: Latch(aig.both(stays, after(level))) for level in range(1, levels)}
        return self._circuit.extended(latches), is_there

    def level_of(self, height: int) -> int:
        """The height in the counter's own units, rounded up."""
        return -(-height // self._unit)

    def gains(self) -> dict[int, int]:
        """For each number of levels that a step may gain, from the least, the literal that it gains so many
        or more."""
        weight = self._weight
        first = weight.low + (weight.constant - weight.low) % self._stride
        return {
            (self._factor * value - self._price) // self._unit: weight.at_least(value)
            for value in range(first, weight.high + 1, self._stride)
        }

    def adds_listed_gains(self, height: int) -> bool:
        """Does the circuit for `height` add one of the `gains`, even in a state that cannot be reached?"""
        return not self._weight.terms or self._is_unary(self.level_of(height))

    def levels(self, height: int) -> list[int]:
        """Return, for each value that it can have in the circuit for `height`, the literal that it has at
        least that value before the step. That circuit must have been made."""
        levels = self.level_of(height)
        if self._is_unary(levels):
            return [TRUE, *self._latches[: levels - 1]]
        aig, bits = self._circuit.aig, self._bits[: (height - 1).bit_length()]
        return [is_at_least(aig, bits, constant_bits(value)) for value in range(0, height, self._unit)]

    def _is_unary(self, levels: int) -> bool:
        values = (self._weight.high - self._weight.low) // self._stride + 1
        return levels <= _MOST_UNARY_LATCHES and levels * values <= _MOST_UNARY_GATES

    def _in_binary(self, height: int) -> tuple[Circuit, int]:
        aig, width = self._circuit.aig, (height - 1).bit_length()
        self._bits += [aig.variable() for _ in range(width - len(self._bits))]
        bits = self._bits[:width]
        total = Integer.unsigned(aig, bits) + self._weight * self._factor - self._price
        is_there = aig.both(self._counts, total.at_least(height))
        stays = aig.all([self._counts, total.at_least(0), is_there ^ 1])
        latches = {
            bit: Latch(aig.both(stays, new)) for bit, new in zip(bits, total.bits(len(bits)), strict=True)
        }
        return self._circuit.extended(latches), is_there
