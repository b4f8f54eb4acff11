from functools import partial
from itertools import product
from random import Random

import pytest
from hypothesis import given, settings

from quaksmt import Automaton, is_included, kernel, loads
from quaksmt.campaign.generator import AutomatonShape, random_automaton
from quaksmt.constructions.alignment import constant
from quaksmt.engines.inclusion import Inclusion
from quaksmt.engines.options import Options
from quaksmt.engines.scheduling import limited, run
from quaksmt.engines.sums import games, local
from quaksmt.engines.sums.arena import WeightedArena
from tests.engines.sums.test_plan import assert_stands, pairs, prophet
from tests.strategies import AVERAGES


def answer_of(search, smaller, bigger):
    return run(limited(50_000, search(WeightedArena(Inclusion.of(smaller, bigger)))), Options())


@pytest.mark.parametrize("block", [2, 3, 4])
def test_the_lookahead_grows_until_it_covers_the_guess(block):
    worth = {"a": 1, "b": 0}
    plain = Automaton([(letter, worth[letter], "q", "q") for letter in "ab"], "LimInfAvg")
    # With the first letter of each block, it must guess the others.
    words = ["".join(word) for word in product("ab", repeat=block)]
    guessing = [(w[i], worth[w[i]], w[i:] if i else "", w[i + 1 :]) for w in words for i in range(block)]
    answer = answer_of(partial(local.simulation, reserve=16), plain, Automaton(guessing, "LimInfAvg"))
    assert answer.holds


@settings(max_examples=50)
@given(pairs(AVERAGES))
def test_no_lasso_contradicts_a_game_with_lookahead(pair):
    assert_stands(answer_of(partial(local.simulation, reserve=16), *pair), *pair)


@pytest.mark.parametrize("value_function", ["LimSupAvg", "DSum:2/3", "DSum:1/2"])
def test_gaps_prove_what_the_plain_game_cannot(value_function):
    plain = random_automaton(Random(3), AutomatonShape(states=3), value_function)
    assert answer_of(games.gap_search, plain, plain)[:2] == (True, "simulation")
    assert answer_of(games.gap_search, plain, prophet(plain, 1))[:2] == (True, "antichain")


@pytest.mark.parametrize("discount", ["1/2", "2/3", "999/1000", "1e-30"])
def test_a_loss_after_many_steps_is_not_rounded_away(discount):
    chain = "".join(f"a:1,{n}->{n + 1}\nb:1,{n}->{n + 1}\nb:0,{n}->{n}\n" for n in range(25))
    bigger = loads(f"{chain}a:1,25->25\nb:0,25->25\n", f"DSum:{discount}")
    level = constant(1 / (1 - bigger.value_function.discount), bigger._tables.alphabet, bigger.value_function)
    assert run(games.gap_search(WeightedArena(Inclusion(level, bigger))), Options()).holds is False


def test_a_lead_at_every_step_is_a_proof_for_any_discount():
    def sequence(first, second):
        return loads(f"a:{first},0->1\na:{second},1->0\n", "DSum:0.999999")

    assert is_included(sequence(0, 3), sequence(2, 1), engine="antichain").holds
    assert answer_of(partial(local.simulation, reserve=1), sequence(0, 3), sequence(2, 1)).holds
    assert not answer_of(partial(local.simulation, reserve=1), sequence(2, 1), sequence(0, 3)).holds


def test_the_kernel_refuses_what_makes_no_game():
    graph = kernel.Graph(1, 1, [0], [1], [0], [0])
    arena = kernel.Arena(graph, graph)
    with pytest.raises(ValueError, match="not built"):
        kernel.mean_game(arena, [0, 1], [0, 1], 1)
    arena.advance()
    with pytest.raises(ValueError, match="no weight"):
        kernel.mean_game(arena, [0], [0, 1], 1)
    with pytest.raises(ValueError, match="out of range"):
        kernel.mean_game(arena, [0, 1], [0, 1], -1)
    with pytest.raises(ValueError, match="out of range"):
        kernel.discounted_game(arena, [0, 1], [0, 1], [0], [2])
    with pytest.raises(ValueError, match="not solved"):
        kernel.discounted_game(arena, [0, 1], [0, 1], [1], [2]).gaps(1)
    with pytest.raises(ValueError, match="alphabets differ"):
        kernel.Arena(graph, graph.relabelled(2, [0]))
