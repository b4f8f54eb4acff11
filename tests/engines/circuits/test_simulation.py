"""Guided simulation alone finds the values that the explorer proves, and executions far too deep for it."""

import warnings
from math import inf
from random import Random

import pytest

import quaksmt as qs
from quaksmt.campaign.crosscheck.systems.circuits import random_medium_circuit
from quaksmt.engines.bounds import Bounds
from quaksmt.engines.circuits import simulation
from quaksmt.engines.circuits.goals import DelayGoal, MeasureGoal
from quaksmt.engines.circuits.step_graph import StepGraph
from quaksmt.engines.circuits.techniques import Technique, without
from quaksmt.engines.portfolio import work_limit
from quaksmt.engines.scheduling import within
from quaksmt.model.circuits.aig import TRUE, Aig
from quaksmt.model.circuits.circuit import Circuit, Latch, Trace
from quaksmt.model.circuits.integer import Integer
from quaksmt.model.systems.term_encoder import EncodedTerm
from quaksmt.model.value_function import SUP
from quaksmt.model.work import finish


@pytest.mark.parametrize("function", ["Sup", "LimSup", "LimInf", "LimSupAvg", "delay"])
def test_it_finds_the_value_of_a_medium_circuit(function):
    random, hits = Random(function), 0
    for _ in range(12):
        system = qs.loads(random_medium_circuit(random)[0])
        quantity = (
            system.delay("out[0]", "out[1]") if function == "delay" else system.measure("toggles", function)
        )
        with warnings.catch_warnings(action="ignore"):
            value = qs.top_value(quantity, engine="explicit").value
            with without(set(Technique) - {Technique.SIMULATION}), work_limit(90_000):
                lower = qs.top_value(quantity).lower
        assert lower <= value
        hits += lower == value
    assert hits >= 10


def queue(bits, held):
    """A counter that rises on a push without a pop, and so many requests that must be held until a pop."""
    aig = Aig()
    push, pop, *count = (aig.variable() for _ in range(2 + bits))
    fill = Integer.unsigned(aig, count)
    rises, falls = aig.all([push, pop ^ 1, aig.all(count) ^ 1]), aig.both(pop, aig.any(count))
    following = fill + Integer(aig, 0, [(rises, 1), (falls, -1)])
    latches = dict(zip(count, map(Latch, following.bits(bits)), strict=True))
    constraints = []
    for request, was_open in [(aig.variable(), aig.variable()) for _ in range(held)]:
        latches[was_open] = Latch(aig.both(request, pop ^ 1))
        constraints.append(aig.implies(was_open, request))
    return Circuit(aig, latches, tuple(constraints)), fill, rises


def simulated(goal, work, path=None):
    found = StepGraph(goal, Bounds(), lambda trace: trace)
    if path is not None:
        found.add(path, "test")
        assert found.bounds.lower == -inf
    finish(within(work, simulation.search(found)))
    return found.bounds


def test_it_fills_a_deep_queue_under_constraints_and_closes_the_loop():
    circuit, fill, _ = queue(11, held=40)
    bounds = simulated(MeasureGoal(circuit, EncodedTerm(fill), SUP), 300_000)
    assert bounds.lower == 2047
    lasso = bounds.witness()
    assert lasso.loop
    assert len(lasso.stem) < 2 * 2047


def test_it_finds_a_long_wait():
    circuit, _, rises = queue(9, held=0)
    bounds = simulated(DelayGoal(circuit, EncodedTerm(Integer(circuit.aig, 1)), TRUE, rises ^ 1), 100_000)
    assert bounds.lower == 511


def test_it_closes_a_path_that_a_solver_has_found():
    """No simulation would guess the key."""
    aig = Aig()
    is_open, is_new, *key = (aig.variable() for _ in range(62))
    fits = aig.all(bit ^ (place % 3 == 0) for place, bit in enumerate(key))
    circuit = Circuit(aig, {is_open: Latch(aig.either(is_open, fits)), is_new: Latch(is_open)}, (), (is_new,))
    goal = MeasureGoal(circuit, EncodedTerm(Integer.count(aig, [is_open])), SUP)
    opening = frozenset(bit for place, bit in enumerate(key) if place % 3)
    assert simulated(goal, 10_000).lower == -inf
    assert simulated(goal, 10_000, Trace(frozenset(), (opening, frozenset()))).lower == 1
