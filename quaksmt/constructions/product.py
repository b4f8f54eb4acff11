"""Two automata that read one word in step."""

import sys
from collections.abc import Callable, Hashable, Iterator, Sequence
from fractions import Fraction
from typing import overload

from quaksmt import kernel
from quaksmt.constructions.alignment import align
from quaksmt.constructions.completion import completed
from quaksmt.constructions.guards import refusing_complex_labels
from quaksmt.model.alphabet import Alphabet
from quaksmt.model.automaton import Automaton, from_tables
from quaksmt.model.labels import Labels
from quaksmt.model.numbers import Number, exact
from quaksmt.model.tables import Tables
from quaksmt.model.value_function import ValueFunction
from quaksmt.model.weights import rank_weights
from quaksmt.model.work import checkpoint

Combine = Callable[[Fraction, Fraction], Number]


def combined(first: Automaton, second: Automaton, combine: Combine, function: ValueFunction) -> Automaton:
    """Their product, in which an edge weighs what `combine` makes of the two weights."""
    both = Product(first, second)
    left, right = list(both.first._tables.weights), list(both.second._tables.weights)
    ratios = []
    for mine, theirs in zip(*both.ranks, strict=True):
        checkpoint()
        ratios.append(exact(combine(left[mine], right[theirs]), "combined weight").as_integer_ratio())
    weights, new_rank = rank_weights(ratios or [(0, 1)])
    tables = Tables(both.graph.reranked(new_rank), both.alphabet, weights, both.names)
    return from_tables(tables, function)


class Product:
    """The reachable pairs of states. Its runs are the pairs of runs on one word, and accept if both do."""

    def __init__(self, first: Automaton, second: Automaton, enough_edges: int = sys.maxsize) -> None:
        """With `enough_edges` or more, it is only the part that is nearest to the initial pair."""
        # The union of the alphabets says which letters are missing, and a sink may add formulas to it.
        self.first, self.second = align(*map(completed, align(first, second)))
        graphs = self.first._tables.graph, self.second._tables.graph
        built, self.alphabet = in_step(*graphs, self.first._tables.alphabet, enough_edges)
        self.graph = built.graph
        """Its ranks are places in `ranks`."""
        self.states, self.ranks = built.states, built.ranks
        """What each state and rank is in `first`, and what in `second`."""

    @property
    def names(self) -> Sequence[Hashable]:
        return _Pairs(self.first._tables.names, self.second._tables.names, *self.states)


@refusing_complex_labels()
def in_step(
    first: kernel.Graph, second: kernel.Graph, alphabet: Alphabet, enough_edges: int = sys.maxsize
) -> tuple[kernel.Product, Alphabet]:
    """The product of two graphs over one alphabet, neither with a sink, and the alphabet that it is over."""
    if not isinstance(alphabet, Labels) or alphabet.are_classes:
        return kernel.product_over_letters(first, second, enough_edges), alphabet
    built = kernel.product_over_formulas(first, second, alphabet.formulas, enough_edges)
    assert built.formulas is not None
    return built, Labels(alphabet.propositions, built.formulas)


class Pair(tuple[Hashable, Hashable]):
    """A state of a product. It equals the plain tuple, and prints as a name that files can hold."""

    __slots__ = ()

    def __str__(self) -> str:
        return f"({self[0]},{self[1]})"


class _Pairs(Sequence[Hashable]):
    """The names of a product's states, made when they are asked for."""

    def __init__(
        self, left: Sequence[Hashable], right: Sequence[Hashable], mine: Sequence[int], theirs: Sequence[int]
    ) -> None:
        self._left, self._right, self._mine, self._theirs = left, right, mine, theirs

    def __len__(self) -> int:
        return len(self._mine)

    def __iter__(self) -> Iterator[Pair]:
        sides = map(self._left.__getitem__, self._mine), map(self._right.__getitem__, self._theirs)
        return map(Pair, zip(*sides, strict=True))

    @overload
    def __getitem__(self, state: int) -> Hashable: ...
    @overload
    def __getitem__(self, state: slice) -> Sequence[Hashable]: ...
    def __getitem__(self, state: int | slice) -> object:
        if isinstance(state, slice):
            return _Pairs(self._left, self._right, self._mine[state], self._theirs[state])
        return Pair((self._left[self._mine[state]], self._right[self._theirs[state]]))
