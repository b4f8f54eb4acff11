"""A simplified circuit has the steps of the original, and its facts are inductive there."""

from random import Random

import pytest

import quaksmt as qs
from quaksmt.engines.circuits.invariants import Invariant, check_invariant
from quaksmt.engines.circuits.liveness import find_execution
from quaksmt.engines.circuits.safety import SafetyProver
from quaksmt.engines.circuits.simplification import Simplification, simplify
from quaksmt.engines.circuits.techniques import Technique, without
from quaksmt.model.circuits.aig import FALSE, TRUE, Aig
from quaksmt.model.circuits.circuit import Circuit, Latch, Trace
from quaksmt.model.circuits.integer import Integer
from quaksmt.model.errors import InternalError
from quaksmt.model.work import finish
from tests.engines.circuits.redundant import reachable_steps, redundant_circuit


@pytest.mark.parametrize("seed", range(4))
def test_the_simplified_circuit_has_the_same_steps(seed):
    random, smaller = Random(seed), 0
    for _ in range(25):
        circuit, inputs, signals = redundant_circuit(random)
        simplification = finish(simplify(circuit, [*signals, *circuit.latches]))
        finish(check_invariant(Invariant(circuit, FALSE, tuple(simplification.facts(circuit.aig)))))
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
    assert smaller >= 18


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


def twin_counters(*, differ_at=None):
    """Two counters of four bits, their literal of "not equal", and the pairs of their bits. The second is
    stored negated, and may skip a value."""
    aig = Aig()
    enable, first, second = aig.variable(), *([aig.variable() for _ in range(4)] for _ in range(2))
    one, other = Integer.unsigned(aig, first), Integer.unsigned(aig, [bit ^ 1 for bit in second])
    skips = FALSE if differ_at is None else aig.both(enable, other.equals(differ_at))
    latches = dict(zip(first, map(Latch, (one + Integer.count(aig, [enable])).bits(4)), strict=True))
    for latch, bit in zip(second, (other + Integer.count(aig, [enable, skips])).bits(4), strict=True):
        latches[latch] = Latch(bit ^ 1, True)
    pairs = {new: old ^ 1 for old, new in zip(first, second, strict=True)}
    return Circuit(aig, latches), one.equals(other) ^ 1, pairs


def test_twin_counters_become_one():
    circuit, differs, _ = twin_counters()
    small, images = finish(simplify(circuit, [differs])).apply(circuit, [differs])
    assert (len(small.latches), images) == (4, [FALSE])
    with without([Technique.EQUALITIES]):
        assert not finish(simplify(circuit, [differs])).replacements


def test_an_invariant_is_about_the_original_circuit():
    circuit, differs, _ = twin_counters()
    with SafetyProver(None, finish(simplify(circuit, [differs]))) as prover:
        invariant = finish(prover.reach(circuit, differs))
    assert (invariant.circuit, invariant.target) == (circuit, differs)
    with pytest.raises(InternalError, match="allows the target"):
        finish(check_invariant(invariant._replace(literals=())))


@pytest.mark.parametrize("prover_kind", ["safety", Technique.K_LIVENESS, Technique.RLIVE])
def test_a_wrong_equality_is_caught(prover_kind):
    circuit, differs, pairs = twin_counters(differ_at=11)
    others = {Technique.K_LIVENESS, Technique.RLIVE} - {prover_kind}

    def answer(simplification):
        with without(others), SafetyProver(None, simplification) as prover:
            if prover_kind == "safety":
                return finish(prover.reach(circuit, differs))
            return finish(find_execution(circuit.extended(fairness=[differs]), prover))

    assert isinstance(answer(finish(simplify(circuit, [differs]))), Trace)
    with pytest.raises(InternalError, match="is not inductive"):
        answer(Simplification(pairs))


def test_a_wrong_equality_from_the_kernel_gives_no_verdict(monkeypatch):
    """The latch `late` rises in step 2, and is claimed to be constant."""
    system = qs.loads("aag 2 0 2 0 0 1\n2 1\n4 2\n4\nl1 late\n")
    assert qs.verify(system, engine="symbolic").holds is False

    def wrong(netlist):
        yield 1
        return {system._source.latches["late"]: FALSE}

    monkeypatch.setattr("quaksmt.engines.circuits.simplification._equal_signals", wrong)
    with pytest.raises(InternalError, match="is not inductive"):
        qs.verify(system, engine="symbolic")
