from fractions import Fraction
from random import Random

import networkx as nx
import pytest

from quaksmt import reference
from quaksmt.campaign.generator import AutomatonShape, WeightRange, raised, random_automaton
from tests.strategies import BASIC


@pytest.mark.parametrize("density", [1, 1.5, 3])
def test_an_automaton_has_the_shape_that_was_asked_for(density):
    scale = WeightRange(Fraction(-1), Fraction(1), Fraction(1, 2))
    automaton = random_automaton(Random(1), AutomatonShape(100, 30, density, scale), "Sup")
    graph = nx.DiGraph([transition[2:] for transition in automaton.transitions])
    assert len(nx.descendants(graph, automaton.initial)) == 99
    assert len(automaton.alphabet) == 30
    assert len(automaton.transitions) == pytest.approx(3000 * density, rel=0.03)
    assert {transition.weight for transition in automaton.transitions} == {-1, -0.5, 0, 0.5, 1}


def test_a_raised_deterministic_automaton_is_deterministic():
    shape = AutomatonShape(deterministic=True)
    smaller = random_automaton(Random(1), shape, "Sup")
    assert smaller._tables.graph.is_deterministic()
    assert raised(Random(1), smaller, shape)._tables.graph.is_deterministic()


@pytest.mark.parametrize("function", [*BASIC, "DSum:1/2"])
@pytest.mark.parametrize("density", [0.5, 1.5])
def test_a_raised_automaton_includes_its_origin(function, density):
    random, shape = Random(1), AutomatonShape(states=3, density=density)
    for _ in range(5):
        smaller = random_automaton(random, shape, function)
        assert reference.is_included(smaller, raised(random, smaller, shape)).holds
