from fractions import Fraction
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import quaksmt as qs
from quaksmt import kernel, reference
from quaksmt.graph.top import best_runs_of
from tests.strategies import ALL, AVERAGES, automata

HUGE = 10**30
WEIGHTS = st.sampled_from(
    [
        (0, 1),
        (-7, 0, 3, 4, 19),
        (1, 1.00001, 2),
        (0, HUGE, HUGE + 1, HUGE + 2),
        (-(2**63), 2**63 - 2, 2**63 - 1),
    ]
)
EXTREME_DISCOUNTS = ("DSum:999/1000", f"DSum:{HUGE - 1}/{HUGE}", f"DSum:1/{HUGE}")


@given(WEIGHTS.flatmap(lambda weights: automata(ALL + AVERAGES + EXTREME_DISCOUNTS, 5, weights=weights)))
def test_the_best_value_from_each_state_agrees_with_the_reference(automaton):
    function, transitions = automaton.value_function, automaton.transitions
    best = best_runs_of(automaton)
    for number, state in enumerate(automaton.states):
        started = qs.Automaton(transitions, function, initial=state, domain=automaton.domain)
        assert best.value(number) == reference.top_value(started).value


@pytest.mark.parametrize("value_function", ["LimInfAvg", "DSum:9/10"])
@pytest.mark.parametrize("scale", [1, 2**50, HUGE])
def test_automata_that_take_several_rounds(value_function, scale):
    random = Random(scale)
    for _ in range(3):
        transitions = [
            (letter, random.randrange(-50, 50) * scale, state, (state + random.randrange(1, 4)) % 40)
            for state in range(40)
            for letter in "ab"
        ]
        automaton = qs.Automaton(transitions, value_function)
        assert qs.top_value(automaton).value == reference.top_value(automaton).value


@pytest.mark.parametrize("value_function", ["LimInfAvg", "DSum:1/2"])
def test_weights_with_a_huge_common_denominator(value_function):
    small, smaller = Fraction(1, 2**11000), Fraction(1, 3**7000)
    loops = [("a", smaller, 0, 0), ("b", 0, 0, 1), ("b", 4 * small, 1, 0)]
    automaton = qs.Automaton(loops, value_function)
    assert qs.top_value(automaton).value == reference.evaluate(automaton, qs.Lasso(loop=["b"]))


@pytest.mark.parametrize("value_function", ["Inf", "Sup", "LimInf", "LimSup", "LimInfAvg", "DSum:1/2"])
def test_a_long_chain(value_function):
    length = 5000
    chain = [("a", 1, state, state + 1) for state in range(length)] + [("b", 2, length, length)]
    top = qs.top_value(qs.Automaton(chain, value_function))
    assert top.value == {"Inf": 1, "DSum:1/2": 2 + Fraction(2, 2**length)}.get(value_function, 2)
    assert value_function == "Inf" or top.witness == qs.Lasso(["a"] * length, ["b"])


def test_a_discounted_difference_far_below_any_float():
    def rail(name, last):
        return [(name, 1, (name, step), (name, min(step + 1, 400))) for step in range(400)] + [
            (name, last, (name, 400), (name, 400))
        ]

    for better, worse in "ab", "ba":
        start = [(name, 1, "start", (name, 0)) for name in "ab"]
        automaton = qs.Automaton(start + rail(better, 2) + rail(worse, 1), "DSum:1/2")
        assert qs.top_value(automaton).witness == qs.Lasso(loop=[better])


@given(st.lists(st.tuples(st.integers(0, 1), st.integers(0, 11)), min_size=12, max_size=12))
def test_states_are_alike_when_their_runs_weigh_the_same(edges):
    def ranks_from(state):
        for _ in edges:
            rank, state = edges[state]
            yield rank

    ranks, targets = zip(*edges, strict=True)
    alike = kernel.alike(kernel.Graph(12, 1, [0] * 12, ranks, range(12), targets), range(12))
    runs = [tuple(ranks_from(state)) for state in range(12)]
    assert list(map(alike.index, alike)) == list(map(runs.index, runs))


def test_the_kernel_refuses_what_it_cannot_read():
    dead_end = kernel.Graph(1, 1, [], [], [], [])
    loop = kernel.Graph(1, 1, [0], [1], [0], [0])
    for call in (
        lambda: kernel.tight_edges(dead_end, [0]),
        lambda: kernel.tight_edges(loop, [0]),
        lambda: kernel.shortlist(loop, [0, -1], [0, 0]),
        lambda: kernel.shortlist(loop, [0, 0], [0, kernel.FIXED_ONE]),
        lambda: kernel.Word([0], 1, [[0]]),
        lambda: kernel.Word([1], 0, [[0]]),
        lambda: kernel.alike(loop, [1]),
        lambda: kernel.walk(loop, 1, [0], [[0]]),
    ):
        with pytest.raises((ValueError, IndexError)):
            call()


@pytest.mark.parametrize("unit", [1, 10**30])
def test_the_best_cycle_of_a_large_graph_may_look_light_from_nearby(unit):
    size = 5_000
    ring = [("a", (6 * size + 1) * unit * (state == 0), state, (state + 1) % size) for state in range(size)]
    lures = [("b", 5 * unit, state, state) for state in range(size)]
    assert qs.top_value(qs.Automaton(ring + lures, "LimInfAvg")).value == (6 + Fraction(1, size)) * unit
