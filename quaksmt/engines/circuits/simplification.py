"""Simplification: from a circuit to a smaller one with the same paths. See encodings/simplification.md.

Nothing here is trusted. The equalities that it uses become part of every invariant, which is checked on the
circuit as it was before, and so is every path.
"""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from quaksmt import kernel
from quaksmt.engines.circuits.techniques import Technique, is_on
from quaksmt.model.circuits.aig import FALSE, TRUE
from quaksmt.model.circuits.circuit import Circuit, Latch, Trace, Valuation
from quaksmt.model.work import Work


class Simplification(NamedTuple):
    """The signals of a circuit that can be replaced by others. Without arguments it changes nothing.

    It also serves every circuit that extends the one that it was made for.
    """

    replacements: Mapping[int, int] = MappingProxyType({})
    """For some variables and gates, a literal of the simplified circuit that is equal in every step."""
    facts: tuple[int, ...] = ()
    """Literals of the original circuit that justify the replacements. Together they are inductive, and they
    extend an invariant of the simplified circuit to one of the original."""
    true_inputs: Valuation = frozenset()
    """The inputs that the constraints fix to true."""

    def apply(self, circuit: Circuit, literals: Sequence[int] = ()) -> tuple[Circuit, list[int]]:
        """Return the simplified circuit, and what stands for `literals` in it.

        It has the same graph, and the same variables but for the replaced ones.
        """
        if not self.replacements:
            return circuit, list(literals)
        kept = {name: latch for name, latch in circuit.latches.items() if name not in self.replacements}
        nexts = [latch.next for latch in kept.values()]
        roots = [*nexts, *circuit.constraints, *circuit.fairness, circuit.lasting, *literals]
        images = kernel.replaced(
            circuit.aig, roots, list(self.replacements), list(self.replacements.values())
        )
        image = dict(zip(roots, images, strict=True))
        simplified = circuit._replace(
            latches={name: Latch(image[latch.next], latch.reset) for name, latch in kept.items()},
            constraints=tuple(image[literal] for literal in circuit.constraints if image[literal] != TRUE),
            fairness=tuple(image[literal] for literal in circuit.fairness),
            lasting=image[circuit.lasting],
        )
        return simplified, [image[literal] for literal in literals]

    def restored(self, trace: Trace) -> Trace:
        """Turn a trace of the simplified circuit into one of the original."""
        if not self.true_inputs:
            return trace
        stem, loop, pump = (
            tuple(inputs | self.true_inputs for inputs in part)
            for part in (trace.stem, trace.loop, trace.pump)
        )
        return Trace(trace.initial, stem, loop, pump)


def simplify(circuit: Circuit, watched: Sequence[int]) -> Work[Simplification]:
    """Find what can be replaced in the cone of `watched`, the constraints and the fairness literals."""
    if not is_on(Technique.CONSTANTS):
        return Simplification()
    roots = [*watched, *circuit.fairness]
    circuit = circuit.cone(roots)
    constants = kernel.constant_variables(circuit.sequential_netlist(roots))
    yield 50 + len(circuit.latches)
    return Simplification(
        {literal & ~1: FALSE if literal & 1 else TRUE for literal in constants},
        tuple(constants),
        frozenset(literal for literal in constants if not literal & 1 and literal not in circuit.latches),
    )
