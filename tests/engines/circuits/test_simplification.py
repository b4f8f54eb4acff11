"""A simplified circuit has the steps of the original, and its facts are inductive there."""

from random import Random

import pytest

from quaksmt.engines.circuits.invariants import Invariant, check_invariant
from quaksmt.engines.circuits.simplification import simplify
from quaksmt.model.circuits.aig import FALSE, TRUE, Aig
from quaksmt.model.circuits.circuit import Circuit, Latch, Trace
from quaksmt.model.work import finish
from tests.engines.circuits.redundant import reachable_steps, redundant_circuit


@pytest.mark.parametrize("seed", range(4))
def test_the_simplified_circuit_has_the_same_steps(seed):
    random, smaller = Random(seed), 0
    for _ in range(25):
        circuit, inputs, signals = redundant_circuit(random)
        simplification = finish(simplify(circuit, [*signals, *circuit.latches]))
        finish(check_invariant(Invariant(circuit, FALSE, simplification.facts)))
        small, images = simplification.apply(circuit, signals)
        kept, free = frozenset(small.latches), [x for x in inputs if x not in simplification.replacements]
        steps = {
            (state, simplification.restored(Trace(state, (chosen,))).stem[0]): result
            for (state, chosen), result in reachable_steps(small, free, images).items()
        }
        assert steps == {
            (state & kept, chosen): (values, following & kept)
            for (state, chosen), (values, following) in reachable_steps(circuit, inputs, signals).items()
        }
        smaller += len(small.latches) < len(circuit.latches)
    assert smaller >= 8


def test_a_fixed_input_keeps_latches_constant():
    aig = Aig()
    write, data, stored, copy, running = (aig.variable() for _ in range(5))
    latches = {
        stored: Latch(aig.select(write, data, stored), True),
        copy: Latch(aig.both(copy, stored), True),
        running: Latch(aig.both(copy, running ^ 1)),
    }
    circuit = Circuit(aig, latches, (write ^ 1,))
    small, images = finish(simplify(circuit, [running])).apply(circuit, [copy, write])
    assert small.latches == {running: Latch(running ^ 1)}
    assert small.constraints == ()
    assert images == [TRUE, FALSE]
