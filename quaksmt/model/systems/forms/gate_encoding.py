"""A circuit as the engines take it. It is its own encoding, and the kernel lists its successors from that."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache

from quaksmt import kernel
from quaksmt.model.circuits.aig import TRUE
from quaksmt.model.circuits.circuit import Circuit, Trace
from quaksmt.model.circuits.integer import Integer
from quaksmt.model.systems.encoding import Encoding
from quaksmt.model.systems.execution import Step
from quaksmt.model.systems.powers import Real
from quaksmt.model.systems.term_encoder import TermEncoder
from quaksmt.model.systems.terms import Term, VariableTerm, variables_of
from quaksmt.model.systems.transition_system import NO_ACTION_LETTER, KernelPath, Stepper


class GateEncoding(Encoding):
    def __init__(
        self,
        circuit: Circuit,
        inputs: Mapping[str, int],
        latches: Mapping[str, int],
        steps: Callable[[Trace, Sequence[Term]], list[Step]],
    ) -> None:
        self.circuit, self._inputs, self._latches, self._steps = circuit, inputs, latches, steps
        self.terms = TermEncoder(circuit.aig, self.leaf)

    def leaf(self, leaf: Term) -> Integer:
        assert isinstance(leaf, VariableTerm)
        return Integer.count(self.circuit.aig, [leaf.index])

    def shown(self, terms: Sequence[Term]) -> Sequence[int]:
        return sorted(variables_of(*terms))

    def letters(self) -> dict[str, int]:
        return {NO_ACTION_LETTER: TRUE}

    def steps(self, trace: Trace, terms: Sequence[Term]) -> list[Step]:
        return self._steps(trace, terms)

    def names(self) -> Mapping[int, str]:
        return {variable: name for own in (self._inputs, self._latches) for name, variable in own.items()}

    def named_inputs(self) -> Mapping[str, int]:
        return self._inputs


class GateStepper(Stepper):
    """Its states have only the latches in the cone of influence of the terms, and of the `kept` literals."""

    def __init__(
        self, encoding: Encoding, terms: Sequence[Term], constraints: Sequence[Term], kept: Sequence[int]
    ) -> None:
        self._encoding, self._terms = encoding, [*terms, *constraints]
        numbers = list(map(encoding.terms.number, terms))
        circuit, fault = encoding.monitored(constraints)
        self._fields = [
            (x.low, Fraction(1, denominator), (x - x.low).bits()) for x, denominator, _ in numbers
        ]
        """The parts of an observation, each with its least value, its unit and its bits."""
        self._fields += [(0, Fraction(1), [literal]) for literal in circuit.fairness]
        self._fields.append(
            (0, Fraction(1), [circuit.aig.any([fault, *(number.fault for number in numbers)])])
        )
        watched = [circuit.aig.all(circuit.constraints), *(bit for *_, bits in self._fields for bit in bits)]
        self._cone = cone = circuit.cone([*watched, *kept, *encoding.shown(self._terms)])
        self.kernel = kernel.gates_stepper(cone.netlist(watched), len(cone.latches))
        self.initial = [
            tuple((0, 1) if x.reset is None else (int(x.reset),) * 2 for x in cone.latches.values())
        ]

    def decoded(self, words: Sequence[int]) -> tuple[str, list[Real]]:
        packed, values = sum(word << 64 * place for place, word in enumerate(words)), list[Real]()
        for low, unit, bits in self._fields:
            packed, own = divmod(packed, 1 << len(bits))
            values.append((low + own) * unit)
        return NO_ACTION_LETTER, [] if values.pop() else values

    def steps(self, path: KernelPath) -> list[Step]:
        initial = frozenset(
            latch for latch, value in zip(self._cone.latches, path[0][0], strict=True) if value
        )
        shared = cache(frozenset[int])
        stem = tuple(shared(tuple(inputs)) for _, inputs in path)
        return self._encoding.steps(Trace(initial, stem), self._terms)
