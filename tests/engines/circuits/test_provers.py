"""Each prover of safety and of liveness alone, against explicit search, and the check of their invariants."""

from collections import Counter
from fractions import Fraction
from random import Random

import pytest

from quaksmt import kernel
from quaksmt.engines.circuits import tuning
from quaksmt.engines.circuits.affine import affine_relations
from quaksmt.engines.circuits.goals import DelayGoal
from quaksmt.engines.circuits.ic3 import Ic3
from quaksmt.engines.circuits.induction import _shortest_path, by_induction
from quaksmt.engines.circuits.invariants import Invariant, check_invariant
from quaksmt.engines.circuits.liveness import find_execution
from quaksmt.engines.circuits.safety import SafetyProver
from quaksmt.engines.circuits.simplification import UNSIMPLIFIED
from quaksmt.engines.circuits.stabilising import stabilised
from quaksmt.engines.circuits.techniques import Technique, without
from quaksmt.engines.circuits.waits import WaitProver
from quaksmt.engines.scheduling import Priority, within
from quaksmt.engines.search import Threshold
from quaksmt.model.circuits.aig import FALSE, TRUE, Aig
from quaksmt.model.circuits.circuit import Circuit, Latch, Trace
from quaksmt.model.circuits.integer import Integer
from quaksmt.model.errors import InternalError
from quaksmt.model.systems.term_encoder import EncodedTerm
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


LIVENESS_PROVERS = [Technique.RLIVE, Technique.K_LIVENESS, Technique.LIVENESS_TO_SAFETY]


@pytest.mark.parametrize("stabilises_first", [False, True])
@pytest.mark.parametrize("technique", LIVENESS_PROVERS)
def test_each_prover_of_liveness_is_right(technique, stabilises_first):
    kinds, others = Counter(), set(LIVENESS_PROVERS) - {technique}
    for seed in range(80):
        machine = Machine(random := Random(seed), latches=6)
        circuit = machine.circuit.extended(fairness=[machine.rare(2) for _ in range(random.randrange(3))])
        with without(others, eager=stabilises_first), SafetyProver(None) as prover:
            answer = finish(find_execution(circuit, prover))
        assert isinstance(answer, Trace) == machine.has_execution(circuit)
        if isinstance(answer, Trace):
            assert all(values_along(circuit, answer, TRUE)) and circuit.has_fair_cycle_on(answer)
        kinds[type(answer)] += 1
    assert min(kinds[Trace], kinds[Invariant]) > 15


def test_stabilising_constraints_leave_no_round_to_flags_that_only_rise():
    aig = Aig()
    flags = {aig.variable(): aig.variable() for _ in range(40)}
    rises = aig.any(aig.both(flag ^ 1, raised) for flag, raised in flags.items())
    circuit = Circuit(aig, {x: Latch(aig.either(x, raised)) for x, raised in flags.items()}, (), (rises,))
    with SafetyProver(None) as prover:
        assert isinstance(finish(prover.reach(circuit, rises)), Trace)
        assert isinstance(finish(prover.reach(circuit, *finish(stabilised(circuit)).fairness)), Invariant)


def test_affine_relations_find_that_a_link_keeps_its_credits():
    aig = Aig()
    bits, wire = [aig.variable() for _ in range(4)], [aig.variable() for _ in range(12)]
    left = Integer.unsigned(aig, bits)
    sends = aig.both(aig.variable(), left.at_least(1))
    following = (left + Integer(aig, 0, [(sends, -1), (wire[-1], 1)])).bits(4)
    latches = {bit: Latch(following[at], bool(5 >> at & 1)) for at, bit in enumerate(bits)}
    circuit = Circuit(aig, latches | dict(zip(wire, map(Latch, [sends, *wire]), strict=False)))
    relations = finish(affine_relations(circuit, None))
    is_lost = (left + Integer.count(aig, wire)).equals(5) ^ 1
    finish(check_invariant(Invariant(circuit, is_lost, tuple(relations))))


def test_affine_relations_are_inductive():
    found = 0
    for seed in range(60):
        circuit = Machine(Random(seed)).circuit
        starts_false = [latch.next for latch in circuit.latches.values() if latch.reset is False]
        sum_bits = Integer.count(circuit.aig, starts_false).bits()
        circuit = circuit.extended({circuit.aig.variable(): Latch(bit) for bit in sum_bits})
        relations = finish(affine_relations(circuit, None))
        finish(check_invariant(Invariant(circuit, FALSE, tuple(relations))))
        found += bool(relations)
    assert found >= 20


def test_the_ranking_of_weighted_waits_is_right():
    kinds = Counter()
    for seed in range(60):
        machine = Machine(Random(seed))
        weight = EncodedTerm(Integer.unsigned(machine.circuit.aig, [machine.rare(1), machine.rare(2)]), 1)
        goal = DelayGoal(machine.circuit, weight, machine.rare(2), machine.rare(1))
        prover = WaitProver(goal, UNSIMPLIFIED)
        for height in 1, 3, 4, 9:
            query = goal.queries(Threshold(Fraction(height)))[0]
            answer = finish(prover.reach(query)) if prover.takes(query) else None
            if isinstance(answer, Trace):
                assert values_along(query.circuit, answer, query.target)[-1]
            kinds[type(answer)] += 1  # It has checked an invariant itself.
    assert min(kinds[Trace], kinds[Invariant]) > 30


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
