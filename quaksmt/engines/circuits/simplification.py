"""Simplification: from a circuit to a smaller one with the same paths. See encodings/simplification.md.

Nothing here is trusted. The equalities that it uses become part of every invariant, which is checked on the
circuit as it was before, and so is every path.
"""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from quaksmt import kernel
from quaksmt.engines.circuits import tuning
from quaksmt.engines.circuits.invariants import Invariant
from quaksmt.engines.circuits.techniques import Technique, is_on
from quaksmt.engines.scheduling import within
from quaksmt.model.circuits.aig import FALSE, TRUE, Aig
from quaksmt.model.circuits.circuit import Circuit, Latch, Trace, Valuation
from quaksmt.model.work import Work


class Simplification(NamedTuple):
    """The signals of a circuit that can be replaced by others. Without arguments it changes nothing.

    It also serves every circuit that extends the one that it was made for.
    """

    replacements: Mapping[int, int] = MappingProxyType({})
    """For some variables and gates, a literal that is equal in every step, and is not replaced itself."""
    true_inputs: Valuation = frozenset()
    """The inputs that the constraints fix to true."""
    relations: tuple[int, ...] = ()
    """Literals that are true in every step. They join the constraints, so that no search must learn them."""

    def apply(self, circuit: Circuit, literals: Sequence[int] = ()) -> tuple[Circuit, list[int]]:
        """Return the simplified circuit, and what stands for `literals` in it.

        It has the same graph, and the same variables but for the replaced ones.
        """
        if self.relations:
            circuit = circuit._replace(constraints=(*circuit.constraints, *self.relations))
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

    def facts(self, aig: Aig) -> list[int]:
        """Return the relations, and the replacements as clauses. Together they are inductive."""
        clauses = list(self.relations)
        for old, new in self.replacements.items():
            clauses += [aig.implies(old, new), aig.implies(new, old)]
        return [clause for clause in clauses if clause != TRUE]

    def restored(self, trace: Trace) -> Trace:
        """Turn a trace of the simplified circuit into one of the original."""
        if not self.true_inputs:
            return trace
        stem, loop, pump = (
            tuple(inputs | self.true_inputs for inputs in part)
            for part in (trace.stem, trace.loop, trace.pump)
        )
        return Trace(trace.initial, stem, loop, pump)

    def restored_invariant(self, invariant: Invariant, circuit: Circuit, target: int) -> Invariant:
        """Turn an invariant of the simplified circuit into one of the original `circuit` and `target`."""
        history = {x: latch for x, latch in invariant.circuit.latches.items() if x not in circuit.latches}
        return Invariant(circuit.extended(history), target, (*self.facts(circuit.aig), *invariant.literals))


UNSIMPLIFIED = Simplification()


def simplify(circuit: Circuit, watched: Sequence[int]) -> Work[Simplification]:
    """Find what can be replaced among the latches, and in what they, `watched` and the conditions read."""
    netlist = circuit.sequential_netlist([*watched, *circuit.fairness])
    replacements: dict[int, int] = {}
    if is_on(Technique.EQUALITIES):
        replacements = (yield from within(tuning.WORK_ON_EQUALITIES, _equal_signals(netlist))) or {}
    if is_on(Technique.CONSTANTS) and not replacements:
        constants = kernel.constant_variables(netlist)
        replacements = {literal & ~1: FALSE if literal & 1 else TRUE for literal in constants}
    yield 50 + len(circuit.latches) + len(replacements)
    true = {old for old, new in replacements.items() if new == TRUE and not circuit.aig.operands(old)}
    return Simplification(replacements, frozenset(true.difference(circuit.latches)))


def _equal_signals(netlist: kernel.SequentialNetlist) -> Work[dict[int, int]]:
    search = kernel.EqualitySearch(netlist, tuning.CONFLICTS_PER_EQUALITY)
    while not search.is_done:
        yield 1 + search.advance(tuning.SIMULATION_TURN)
    return dict(zip(*search.equalities(), strict=True))
