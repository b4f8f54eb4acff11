"""The two forms of an automaton's transitions: as users give them, and as the algorithms take them."""

from collections.abc import Hashable, Sequence
from fractions import Fraction
from typing import NamedTuple

from quaksmt.kernel import Graph
from quaksmt.model.alphabet import Alphabet
from quaksmt.model.weights import Weights


class Transition(NamedTuple):
    letter: str
    weight: Fraction
    source: Hashable
    target: Hashable


class Tables(NamedTuple):
    """An automaton as the algorithms see it: a graph of numbers, and what the numbers stand for."""

    graph: Graph
    alphabet: Alphabet
    weights: Weights
    names: Sequence[Hashable]
    """The name of each state. State 0 is initial."""
