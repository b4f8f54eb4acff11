import pickle
import tracemalloc
from fractions import Fraction
from itertools import cycle, islice

import pytest
from hypothesis import given
from hypothesis import strategies as st

import quaksmt as qs
from quaksmt import reference
from tests.strategies import AVERAGES, BASIC, DISCOUNTED, UNIFORM, automata, short_lassos

TRACES = st.lists(st.sampled_from("ab"), max_size=5)
WEIGHTS = (-1, 0.5, 2, 3)


def explicit(automaton):
    """The transitions, and those of the sink."""
    floor, given = automaton.domain[0], {(letter, source) for letter, _, source, _ in automaton.transitions}
    missing = [(a, q) for a in automaton.alphabet for q in (*automaton.states, "sink") if (a, q) not in given]
    return [*automaton.transitions, *((letter, floor, state, "sink") for letter, state in missing)]


def after(automaton, trace):
    """The automaton that takes its first letters for those of `trace`, whatever they are."""
    end = len(trace)
    transitions = [
        (read, weight, (step, source), (min(step + 1, end), target))
        for letter, weight, source, target in explicit(automaton)
        for step in range(end + 1)
        for read in ([letter] if step == end else automaton.alphabet if letter == trace[step] else [])
    ]
    return qs.Automaton(transitions, automaton.value_function, initial=(0, automaton.initial))


def greatest_sum(automaton, trace):
    runs = {(automaton.initial, 0)}
    for letter in trace:
        runs = {
            (target, total + weight)
            for state, total in runs
            for read, weight, source, target in explicit(automaton)
            if (read, source) == (letter, state)
        }
    return max(total for _, total in runs)


def watched(automaton, trace, read_every_step, **keywords):
    trace = [letter for letter in trace if letter in automaton.alphabet]
    monitor = qs.Monitor(automaton, **keywords)
    for letter in trace:
        monitor.step(letter)
        assert not read_every_step or monitor.highest >= monitor.lowest
    return monitor, trace


@given(automata(UNIFORM, weights=WEIGHTS), TRACES, st.booleans())
def test_the_highest_value_and_the_average(automaton, trace, read_every_step):
    monitor, trace = watched(automaton, trace, read_every_step, timeout=0)
    assert monitor.highest == reference.top_value(after(automaton, trace)).value
    assert monitor.average == (Fraction(greatest_sum(automaton, trace), len(trace)) if trace else None)


@given(
    automata(BASIC, max_states=3, weights=WEIGHTS) | automata(UNIFORM, weights=WEIGHTS, deterministic=True),
    TRACES,
    st.booleans(),
)
def test_the_lowest_value(automaton, trace, read_every_step):
    monitor, trace = watched(automaton, trace, read_every_step)
    assert monitor.lowest == reference.bottom_value(after(automaton, trace)).value


@given(automata(AVERAGES + DISCOUNTED, max_states=3, weights=WEIGHTS), TRACES)
def test_the_lowest_value_is_at_worst_a_lower_bound(automaton, trace):
    monitor, trace = watched(automaton, trace, False, timeout=0)
    for word in short_lassos(automaton.alphabet, 3):
        assert monitor.lowest <= qs.evaluate(automaton, qs.Lasso([*trace, *word.stem], word.loop))


def test_the_lowest_value_weighs_all_runs_together():
    # Either run alone can be made to fail, but not both.
    text = "a:0,s->p\na:0,s->r\na:1,p->p\nb:0,p->p\na:0,r->r\nb:1,r->r\n"
    monitor = qs.Monitor(qs.loads(text, "LimSup"))
    assert monitor.lowest == 0
    monitor.step("a")
    assert monitor.lowest == 1


@given(automata(("DSum:1/2",), max_states=2, weights=(0, 1, 3)), TRACES)
def test_the_lowest_discounted_value_counts_each_run_from_where_it_stands(automaton, trace):
    monitor, trace = watched(automaton, trace, False)
    assert monitor.lowest == qs.bottom_value(after(automaton, trace)).value


@pytest.mark.parametrize("bad", ["hu", 3, ["hi"]])
def test_an_unknown_letter_names_its_position_and_changes_nothing(bad):
    monitor = qs.Monitor(qs.loads("hi:6,q->q\nlo:0,q->q\n", "Inf"))
    with pytest.raises(qs.QuaksmtError, match=r"^letter 5001: "):
        monitor.feed(["hi"] * 5000 + [bad, "lo"])
    assert (monitor.highest, monitor.average) == (6, 6)
    monitor.step("lo")
    assert (monitor.highest, monitor.average) == (0, Fraction(30000, 5001))


def test_a_string_is_not_a_trace():
    with pytest.raises(qs.QuaksmtError, match="not a list of letters"):
        qs.Monitor(qs.loads("a:1,q->q\n", "Inf")).feed("aa")


def test_a_long_discounted_trace():
    automaton = qs.loads("a:1,q->q\nb:0,q->q\nc:3,q->q\n", "DSum:2/3")
    monitor, trace = qs.Monitor(automaton), list(islice(cycle("abcb"), 10_001))
    monitor.feed(trace)
    assert monitor.highest == qs.evaluate(automaton, qs.Lasso(trace, ["c"]))
    assert monitor.lowest == qs.evaluate(automaton, qs.Lasso(trace, ["b"]))


def test_the_trace_is_not_stored():
    monitor = qs.Monitor(qs.loads("a:1,q->q\nb:0,q->q\n", "LimInfAvg"))
    tracemalloc.start()
    try:
        monitor.feed(islice(cycle("ab"), 100_000))
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 300_000 and monitor.average == Fraction(1, 2)


@pytest.mark.parametrize("value_function", ["LimInfAvg", "DSum:1/2"])
def test_an_interrupted_reading_changes_nothing(value_function, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    automaton = qs.Automaton([("a", 3, 0, 1), ("b", 1, 1, 0), ("b", 2, 1, 1)], value_function)
    calm, interrupted = qs.Monitor(automaton), qs.Monitor(automaton)
    calm.feed(["a", "b"])
    interrupted.feed(["a", "b"])
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("quaksmt.graph.prefixes.Prefix._branch", interrupt)
        _ = interrupted.highest
    assert (interrupted.highest, interrupted.average) == (calm.highest, calm.average)


@pytest.mark.parametrize("value_function", ["Inf", "Sup", "LimSup", "DSum:1/2"])
def test_a_pickled_monitor_goes_on_where_it_was(value_function):
    def readings(monitor):
        return monitor.highest, monitor.lowest, monitor.average

    transitions = [("a", 3, "p", "p"), ("a", 2, "p", "q"), ("b", 1, "p", "p"), ("b", 4, "q", "p")]
    monitor = qs.Monitor(qs.Automaton(transitions, value_function))
    monitor.feed(["a", "a"])
    readings(monitor)
    monitor.step("b")
    twin = pickle.loads(pickle.dumps(monitor))
    twin.step("b")
    assert twin.average != monitor.average
    monitor.step("b")
    assert readings(twin) == readings(monitor)
