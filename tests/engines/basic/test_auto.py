import os
import random
import signal
from fractions import Fraction
from pathlib import Path

import pytest

import quaksmt as qs
from quaksmt.engines.inclusion import Inclusion
from quaksmt.engines.scheduling import memory, observer


def random_automaton(seed, value_function, states, weight):
    draw = random.Random(seed)
    places = [(letter, state) for state in range(states) for letter in "ab"]
    places += draw.choices(places, k=states)
    return qs.Automaton(
        [(x, weight(draw), state, draw.randrange(states)) for x, state in places], value_function
    )


def clocks(*periods):
    """0 only if the first b comes just as all the clocks strike. A run bets on one that does not."""
    transitions = [("b", 1, "start", "won"), ("a", 1, "won", "won"), ("b", 1, "won", "won")]
    for period in periods:
        transitions.append(("a", 1, "start", (period, 1)))
        for at in range(period):
            transitions.append(("a", 1, (period, at), (period, (at + 1) % period)))
            transitions.append(("b", int(at > 0), (period, at), "won"))
    return qs.Automaton(transitions, "Inf")


@pytest.fixture
def hard():
    return clocks(2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41)


@pytest.fixture
def observe():
    yield observer.set
    observer.set(None)


def test_only_the_least_weight_of_each_cut_is_a_threshold():
    smaller, bigger = (
        qs.Automaton([("a", w, 0, 0) for w in ws], "Sup") for ws in [(0, 1, 2, 3, 4, 9), (1, 3, 5)]
    )
    assert Inclusion.of(smaller, bigger).thresholds == (2, 4, 9)


@pytest.mark.parametrize("kind", ["Inf", "Sup", "LimInf", "LimSup"])
def test_one_lowered_weight_among_many_is_noticed(kind):
    smaller = qs.Automaton([(f"x{n}", n, 0, 0) for n in range(60)], kind)
    bigger = qs.Automaton([(f"x{n}", n - Fraction(n == 37, 2), 0, 0) for n in range(60)], kind)
    assert qs.is_included(smaller, bigger).values == (37, Fraction(73, 2))
    assert qs.is_included(bigger, smaller)


@pytest.mark.parametrize("seed", range(4))
def test_the_witness_is_the_same_on_every_run(seed):
    pair = [
        random_automaton(2 * seed + side, "LimSup", 30, lambda draw: draw.randrange(40)) for side in (0, 1)
    ]
    first, *others = (qs.is_included(*pair) for _ in range(4))
    assert first.holds is not None
    assert others == [first] * 3


def test_a_witness_may_be_far_longer_than_the_automaton():
    assert qs.is_universal(clocks(2, 3, 5, 7, 11), 1).witness.stem[:2310] == ("a",) * 2310


def test_a_timeout_gives_unknown_and_says_how_far_the_search_got(hard):
    verdict = qs.is_universal(hard, 1, timeout=0.5)
    assert verdict.holds is None
    assert verdict.reason.startswith("timeout")


@pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="counts threads as Linux lists them")
def test_ctrl_c_stops_the_search_and_its_threads(hard, observe):
    before = set(Path("/proc/self/task").iterdir())
    observe(lambda engine, note: engine == "sat" and os.kill(os.getpid(), signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        qs.is_universal(hard, 1)
    assert set(Path("/proc/self/task").iterdir()) <= before


@pytest.mark.skipif(not Path("/proc/self/status").exists(), reason="memory is watched on Linux")
def test_a_search_stops_before_memory_runs_out(hard, monkeypatch):
    monkeypatch.setattr(memory, "memory_left", lambda: 1_000)
    verdict = qs.is_universal(hard, 1, timeout=120)
    assert verdict.reason.startswith("out of memory")
