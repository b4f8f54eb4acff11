import pytest
from hypothesis import given
from hypothesis import strategies as st

import quaksmt as qs
from quaksmt import reference
from quaksmt.engines.inclusion import Inclusion
from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import limited, run
from quaksmt.engines.sums import local
from quaksmt.engines.sums.arena import WeightedArena
from tests.strategies import AVERAGES, DISCOUNTED, automata, short_lassos

WORDS = short_lassos(max_length=3)


def proves(smaller, bigger, with_credit):
    game = local.simulation(WeightedArena(Inclusion.of(smaller, bigger)), reserve=int(with_credit))
    return run(limited(50_000, game), Options()).holds


@pytest.mark.parametrize("with_credit", [False, True])
@given(st.sampled_from(AVERAGES + DISCOUNTED), st.data())
def test_a_local_game_proves_only_what_holds(with_credit, function, data):
    smaller, bigger = (
        data.draw(automata([function], 3)),
        data.draw(automata([function], 3, weights=(0, 1, 2, 2))),
    )
    assert proves(smaller, smaller, with_credit)
    if proves(smaller, bigger, with_credit) and "b" in smaller.alphabet + bigger.alphabet:
        assert all(reference.evaluate(smaller, word) <= reference.evaluate(bigger, word) for word in WORDS)


@pytest.mark.parametrize("function", ["LimInfAvg", "DSum:2/3"])
def test_credit_bridges_a_lag_but_not_a_loop_that_loses(function):
    def alternating(first, second):
        return qs.loads(f"a : {first}, p -> q\na : {second}, q -> p", function)

    assert proves(alternating(1, 2), alternating(3, 0), with_credit=True)
    assert not proves(alternating(1, 2), alternating(3, 0), with_credit=False)
    assert not proves(
        qs.loads("a : 9, p -> p", function),
        qs.loads("a : 8, p -> p\na : 0, p -> q", function),
        with_credit=True,
    )
