import _thread
import threading
from random import Random

import pytest
from hypothesis import given, settings

import quaksmt as qs
from quaksmt import reference
from quaksmt.campaign.generator import AutomatonShape, random_automaton
from quaksmt.engines.basic import tuning
from tests.shared import needs_shared, vectors, verdict_on
from tests.strategies import automata

HARD = random_automaton(Random(1), AutomatonShape(states=12), "DSum:9/10")


@settings(max_examples=40)
@given(automata(max_states=3), automata(max_states=3))
def test_it_refutes_what_the_reference_refutes_and_proves_nothing(smaller, bigger):
    word = reference.counterexample(smaller, bigger)
    length = len(word.stem + word.loop) if word else 3
    assert qs.is_included(smaller, bigger, engine="smt", max_length=length).holds is (False if word else None)


@needs_shared
@pytest.mark.filterwarnings("ignore:.*no letter in common")
def test_a_sample_of_the_vectors():
    for vector in vectors("included", "universal")[::11]:
        keywords = {"engine": "smt", "max_length": 3 if vector["expect"] else None}
        verdict = verdict_on(vector, **keywords)
        assert verdict.holds is (None if vector["expect"] else False), vector


@pytest.mark.parametrize("value_function", ["Inf", "LimSup", "LimInfAvg", "DSum:2/3"])
def test_the_maximal_length_is_exact(value_function):
    chain = "".join(f"a:1,{n}->{n + 1}\nb:1,{n}->safe\n" for n in range(6))
    automaton = qs.loads(f"{chain}a:1,safe->safe\nb:1,safe->safe\na:1,6->safe\nb:0,6->dead\n", value_function)
    top = qs.top_value(automaton).value
    assert (
        qs.is_universal(automaton, top, engine="smt", max_length=6).reason
        == "no counterexample up to length 6"
    )
    witness = qs.is_universal(automaton, top, engine="smt", max_length=7).witness
    assert "".join(witness.stem + witness.loop) == "aaaaaab"


def test_valuations_are_never_listed():
    def hoa(label):
        names = " ".join(f'"p{n}"' for n in range(40))
        header = f"HOA: v1\nStart: 0\nAP: 40 {names}\nAcceptance: 1 Inf(0)\n"
        return qs.loads(f"{header}--BODY--\nState: 0\n[{label}] 0 {{0}}\n--END--")

    everything, last_missing = "&".join(map(str, range(40))), "&".join(map(str, range(39)))
    verdict = qs.is_included(hoa(last_missing), hoa(everything), engine="smt")
    assert verdict.witness.loop[0].endswith("p38&!p39")
    assert qs.is_included(hoa(everything), hoa(last_missing), engine="smt", max_length=3).holds is None


def test_the_default_effort_ends_at_the_same_place_on_every_run(monkeypatch):
    monkeypatch.setattr(tuning, "SMT_PATIENCE", 120_000)
    monkeypatch.setattr(tuning, "SMT_PATIENCE_PER_TRANSITION", 0)
    first, second = (qs.is_included(HARD, HARD, engine="smt") for _ in range(2))
    assert first == second and first.reason.startswith("no refuting run up to length")


def test_a_timeout_stops_the_solver():
    threads = threading.active_count()
    assert qs.is_included(HARD, HARD, engine="smt", timeout=0.3).reason.startswith("timeout")
    assert threading.active_count() == threads


def test_ctrl_c_stops_the_solver():
    threads, timer = threading.active_count(), threading.Timer(0.3, _thread.interrupt_main)
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        qs.is_included(HARD, HARD, engine="smt", timeout=60)
    timer.join()
    assert threading.active_count() == threads
