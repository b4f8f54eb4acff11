"""The first steps of a circuit, as functions of the inputs of each. See encodings/bounded.md."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from quaksmt.model.circuits.aig import FALSE, TRUE, Aig
from quaksmt.model.circuits.circuit import Circuit, Trace
from quaksmt.model.circuits.integer import Integer
from quaksmt.model.work import checkpoint


class Frame(NamedTuple):
    """One step, in the literals of the unrolling."""

    before: Sequence[int]
    watched: Sequence[int]
    after: Sequence[int]
    is_path: int
    """Have the constraints held up to here?"""
    work: int
    """What it took to build, in nominal microseconds."""


class Unrolling:
    """Equal gates are one. So circuits that share their latches share their unrolling too, and what a solver
    has learnt about one serves the next."""

    def __init__(self) -> None:
        self.aig = Aig()
        self._variables: dict[tuple[int, int], int] = {}
        """By the step and the circuit's variable. The latches start in step -1."""
        self._loop_starts: list[int] = []
        self._saved: dict[int, int] = {}

    def frames(self, circuit: Circuit, watched: Sequence[int]) -> Iterator[Frame]:
        netlist, count = (
            circuit.netlist([circuit.aig.all(circuit.constraints), *watched]),
            len(circuit.latches),
        )
        inputs, is_path, step = netlist.variables[count:], TRUE, 0
        state: Sequence[int] = [
            self._variable(-1, x) if reset is None else int(reset)
            for x, (_, reset) in circuit.latches.items()
        ]
        while True:
            checkpoint()
            values = netlist.instantiate(self.aig, [*state, *(self._variable(step, name) for name in inputs)])
            is_path = self.aig.both(is_path, values[count])
            yield Frame(
                state, values[count + 1 :], values[:count], is_path, count // 10 + netlist.nodes // 30
            )
            state, step = values[:count], step + 1

    def paths(self, circuit: Circuit, target: int) -> Iterator[int]:
        """For each length: is there a path whose last step is a `target`?"""
        for frame in self.frames(circuit.cone([target]), [target]):
            yield self.aig.both(frame.is_path, frame.watched[0])

    def lassos(self, circuit: Circuit, gain: Integer | None = None) -> Iterator[int]:
        """For each length: is there a lasso whose loop is fair, and has a positive sum of `gain`?"""
        aig, terms = self.aig, {} if gain is None else gain.terms
        saved = [self._saved.get(latch) or self._save(latch) for latch in circuit.latches]
        is_looping, is_saved, seen = FALSE, TRUE, [FALSE] * len(circuit.fairness)
        summands: list[tuple[int, int]] = []
        for step, frame in enumerate(self.frames(circuit, [*circuit.fairness, *terms])):
            if step == len(self._loop_starts):
                self._loop_starts.append(aig.variable())
            starts = self._loop_starts[step]
            is_saved = aig.both(is_saved, aig.implies(starts, aig.all(map(aig.agree, frame.before, saved))))
            is_looping = aig.either(is_looping, starts)
            on_loop = [aig.both(is_looping, literal) for literal in frame.watched]
            seen = list(map(aig.either, seen, on_loop))
            closes = [frame.is_path, is_looping, is_saved, *map(aig.agree, frame.after, saved), *seen]
            if gain is not None:
                summands += [
                    (is_looping, gain.constant),
                    *zip(on_loop[len(seen) :], terms.values(), strict=True),
                ]
                closes.append(Integer(aig, 0, summands).at_least(1))
            yield aig.all(closes)

    def trace(self, steps: int, true_among: Callable[[Sequence[int]], Sequence[bool]]) -> Trace:
        """The first steps of a solver's model."""
        valuations: list[list[int]] = [[] for _ in range(steps + 1)]
        for (step, name), is_true in zip(
            self._variables, true_among(list(self._variables.values())), strict=True
        ):
            if is_true and step < steps:
                valuations[step + 1].append(name)
        initial, *stem = map(frozenset, valuations)
        return Trace(initial, tuple(stem))

    def _variable(self, step: int, name: int) -> int:
        if (step, name) not in self._variables:
            self._variables[step, name] = self.aig.variable()
        return self._variables[step, name]

    def _save(self, latch: int) -> int:
        self._saved[latch] = self.aig.variable()
        return self._saved[latch]
