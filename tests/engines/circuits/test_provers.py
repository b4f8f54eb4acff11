"""Each prover of safety and of liveness alone, against explicit search, and the check of their invariants."""

from collections import Counter
from random import Random

import pytest

from quaksmt import kernel
from quaksmt.engines.circuits import tuning
from quaksmt.engines.circuits.ic3 import Ic3
from quaksmt.engines.circuits.induction import _shortest_path, by_induction
from quaksmt.engines.circuits.invariants import Invariant, check_invariant
from quaksmt.engines.circuits.liveness import find_execution
from quaksmt.engines.circuits.safety import SafetyProver
from quaksmt.engines.circuits.techniques import Technique, without
from quaksmt.engines.scheduling import Priority, within
from quaksmt.model.circuits.aig import FALSE, TRUE, Aig
from quaksmt.model.circuits.circuit import Circuit, Latch, Trace
from quaksmt.model.circuits.integer import Integer
from quaksmt.model.errors import InternalError
from quaksmt.model.work import finish
from tests.engines.circuits.drawn import Machine, values_along


def confirm(machine, circuit, target, answer):
    assert isinstance(answer, Trace) == machine.reaches(circuit, target)
    if isinstance(answer, Trace):
        assert values_along(circuit, answer, target)[-1]
    else:
        assert answer.circuit.extends(circuit) and answer.target == target
        finish(check_invariant(answer))
    return type(answer)


def counter(bits, modulus):
    """Return a circuit that counts modulo a number whenever its input is true, and the count."""
    aig = Aig()
    names = [aig.variable() for _ in range(bits)]
    count = Integer.unsigned(aig, names)
    following = Integer(aig, 0, [(aig.variable(), 1)]) + count
    stays = following.at_least(modulus) ^ 1
    nexts = [Latch(aig.both(stays, bit)) for bit in following.bits(bits)]
    return Circuit(aig, dict(zip(names, nexts, strict=True))), count


@pytest.mark.parametrize("variant", tuning.IC3_VARIANTS, ids=str)
def test_ic3_is_right_as_targets_change_and_constraints_are_added(variant):
    kinds = Counter()
    for seed in range(25):
        machine, ic3 = Machine(Random(seed)), Ic3(variant, Priority.FIRST)
        circuit = machine.circuit
        for question in range(6):
            if question == 4:
                circuit = circuit.extended(constraints=[machine.rare(2) ^ 1])
            target = machine.rare(1 + question)
            kinds[confirm(machine, circuit, target, finish(ic3.reach(circuit, target)))] += 1
    assert min(kinds[Trace], kinds[Invariant]) > 30


def test_ic3_forgets_its_lemmas_if_a_constraint_is_dropped():
    circuit, count = counter(3, 8)
    with SafetyProver(None) as prover:
        limited = circuit.extended(constraints=[circuit.aig.differ(count.at_least(3), count.at_least(4)) ^ 1])
        assert isinstance(finish(prover.reach(limited, count.at_least(6))), Invariant)
        assert isinstance(finish(prover.reach(circuit, count.at_least(6))), Trace)


@pytest.mark.parametrize("variant", tuning.IC3_VARIANTS[:3], ids=str)
def test_ic3_goes_on_after_it_was_interrupted(variant):
    (circuit, count), ic3, interruptions = counter(9, 500), Ic3(variant, Priority.FIRST), 0
    target = count.at_least(499)
    while (path := finish(within(1 + 2_000 * interruptions, ic3.reach(circuit, target)))) is None:
        interruptions += 1
    assert interruptions and len(path.stem) >= 500 and values_along(circuit, path, target)[-1]
    finish(check_invariant(finish(ic3.reach(circuit, count.at_least(500)))))


def test_the_kernel_refuses_changes_while_its_job_is_at_work():
    circuit, count = counter(30, 1 << 30)
    ic3, names = kernel.Ic3(kernel.CtgPolicy.NEVER, False), list(circuit.latches)
    ic3.extend(circuit.aig, names, circuit.nexts, [name ^ 1 for name in names], [])
    job = ic3.reach(circuit.aig, count.at_least(1 << 29))
    with pytest.raises(ValueError, match="still at work"):
        ic3.extend(circuit.aig, [], [], [], [TRUE])
    job.cancel()
    ic3.extend(circuit.aig, [], [], [], [TRUE])


def test_induction_gives_paths_and_inductive_invariants(monkeypatch):
    monkeypatch.setattr(tuning, "DEEPEST_INDUCTION", 8)
    kinds = Counter()
    for seed in range(120):
        machine = Machine(Random(seed))
        circuit, target = machine.circuit, machine.rare()
        if (answer := finish(by_induction(circuit, target, "minisat22", lambda: 0))) is not None:
            kinds[confirm(machine, circuit, target, answer)] += 1
            kinds["history"] += isinstance(answer, Invariant) and answer.circuit != circuit
    assert kinds[Invariant] > 15 and kinds["history"] > 4 and kinds[Trace]


def test_the_base_case_finds_a_shortest_path():
    circuit, count = counter(5, 20)
    assert len(finish(_shortest_path(circuit, count.at_least(17), None, lambda: 3, 30)).stem) == 18
    assert finish(_shortest_path(circuit, count.at_least(17), None, lambda: 0, 17)) is None


@pytest.mark.parametrize("other", [Technique.RLIVE, Technique.K_LIVENESS])
def test_each_prover_of_liveness_is_right(other):
    kinds = Counter()
    for seed in range(80):
        machine = Machine(random := Random(seed), latches=6)
        circuit = machine.circuit.extended(fairness=[machine.rare(2) for _ in range(random.randrange(3))])
        with without([other]), SafetyProver(None) as prover:
            answer = finish(find_execution(circuit, prover))
        assert isinstance(answer, Trace) == machine.has_execution(circuit)
        if isinstance(answer, Trace):
            assert all(values_along(circuit, answer, TRUE)) and circuit.has_fair_cycle_on(answer)
        kinds[type(answer)] += 1
    assert min(kinds[Trace], kinds[Invariant]) > 15


@pytest.mark.parametrize(
    ("heights", "complaint"), [((0,), "at first"), ((4,), "not inductive"), ((7,), "allows"), ((), "allows")]
)
def test_the_check_rejects_an_invariant_that_lacks_one_condition(heights, complaint):
    circuit, count = counter(3, 5)
    finish(check_invariant(Invariant(circuit, count.at_least(6), (count.at_least(5) ^ 1,))))
    claims = tuple(count.at_least(height) ^ 1 for height in heights)
    with pytest.raises(InternalError, match=complaint):
        finish(check_invariant(Invariant(circuit, count.at_least(6), claims)))


def test_the_check_does_not_let_the_next_step_excuse_a_target():
    aig = Aig()
    has_started = aig.variable()
    circuit = Circuit(aig, {has_started: Latch(TRUE)}, constraints=(has_started ^ 1,))
    finish(check_invariant(Invariant(circuit, FALSE, ())))
    with pytest.raises(InternalError, match="allows"):
        finish(check_invariant(Invariant(circuit, TRUE, ())))
