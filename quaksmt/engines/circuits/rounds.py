"""Counting the rounds of a path: the times that it has met all fairness literals anew."""

from quaksmt.model.circuits.aig import TRUE
from quaksmt.model.circuits.circuit import Circuit, Latch


class RoundCounter:
    """It has a latch for each number of rounds, so the circuit for a greater number extends the last."""

    def __init__(self, circuit: Circuit) -> None:
        self.circuit, self.is_round = circuit.with_rounds(circuit.fairness)
        """The circuit without the counter, and the literal of the steps that end a round."""
        self.has_had = [TRUE]
        """For each number, the literal that says that so many rounds or more have ended before this step."""
        self._latches: dict[int, Latch] = {}

    def exceeding(self, rounds: int) -> tuple[Circuit, int]:
        """Return the circuit with the counter, and the literal of the steps that end one more round."""
        aig = self.circuit.aig
        while len(self.has_had) <= rounds:
            latch = aig.variable()
            self._latches[latch] = Latch(aig.either(latch, aig.both(self.has_had[-1], self.is_round)))
            self.has_had.append(latch)
        return self.circuit.extended(self._latches), aig.both(self.has_had[rounds], self.is_round)
