"""Flat automata with the values, or the words, of a nested one."""

from collections.abc import Sequence
from fractions import Fraction

from quaksmt import kernel
from quaksmt.model.automaton import Automaton, from_tables
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.nested import used_weights
from quaksmt.model.numbers import Value
from quaksmt.model.tables import Tables
from quaksmt.model.value_function import LIM_SUP, Kind
from quaksmt.model.weights import ZERO_AND_ONE, Weights
from quaksmt.subjects.nested import tuning
from quaksmt.subjects.nested.nest import REACHING, Nest, whole


def flattened(nest: Nest) -> Automaton:
    """A call guesses what it will return at least, and that is the weight. A silent step weighs what the
    outer function does not notice."""
    function, outer = nest.function, nest.function.outer
    if not function.has_finitely_many_values:
        raise UnsupportedError(
            f"{function.inner.value} has infinitely many values, and a flat automaton has not; "
            "use SumB with a bound"
        )
    if outer.is_average and Fraction(0) in used_weights(nest.automaton.parent):
        raise UnsupportedError(
            "a flat mean would count the silent steps too; "
            "ask the nested automaton, or call a child at every step"
        )
    if (values := nest.values(*nest.extremes)) is None:
        raise UnsupportedError(
            f"a call has more than the limit of {tuning.MAX_VALUES} values; lower the bound"
        )
    explored = whole(nest.owing(REACHING.get(outer.kind, kernel.Owing.ALL), values, keeps_letters=True))
    places = explored.useful()
    silent, flags = len(values) - 1 if outer.kind in (Kind.INF, Kind.LIM_INF) else 0, explored.flags(places)
    ranks = [
        rank if own & explored.CALLS else silent
        for rank, own in zip(explored.weights(places), flags, strict=True)
    ]
    tables = _tables(nest, explored, places, ranks, Weights(map(Fraction.as_integer_ratio, values)))
    graph = tables.graph.with_marks([own & explored.ACCEPTING for own in flags])
    return from_tables(tables._replace(graph=graph), outer)


def words_reaching(nest: Nest, threshold: Value) -> Automaton:
    """A Büchi automaton, for a basic outer function."""
    explored = whole(nest.owing(REACHING[nest.function.outer.kind], [threshold], keeps_letters=True))
    places = explored.useful()
    marks = [flags & explored.ACCEPTING for flags in explored.flags(places)]
    return from_tables(_tables(nest, explored, places, marks, ZERO_AND_ONE), LIM_SUP)


def _tables(
    nest: Nest, explored: kernel.Explored, places: Sequence[int], ranks: Sequence[int], weights: Weights
) -> Tables:
    ends = explored.sources(places), explored.targets(places)
    number = {state: index for index, state in enumerate(dict.fromkeys([0, *ends[1]]))}
    columns = (list(map(number.__getitem__, states)) for states in ends)
    graph = kernel.Graph(len(number), len(nest.letters), nest.labels(explored, places), ranks, *columns)
    return Tables(graph, nest.letters, weights, [f"q{state}" for state in range(len(number))])
