"""The value of one word: the top value of the automaton's product with it."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from quaksmt import kernel
from quaksmt.graph.best import Best
from quaksmt.graph.top import best_runs
from quaksmt.model.automaton import Automaton, require_automata
from quaksmt.model.errors import InputError, quoted
from quaksmt.model.lasso import Lasso
from quaksmt.model.value_function import Kind

_BASIC = {
    Kind.INF: kernel.rank_inf,
    Kind.SUP: kernel.rank_sup,
    Kind.LIM_INF: kernel.rank_lim_inf,
    Kind.LIM_SUP: kernel.rank_lim_sup,
}

Edge = tuple[int, int, int, int]
"""A label, a rank, a source and a target, as in the columns of the automaton's graph."""


class Run(NamedTuple):
    """The edges that a run takes once, and those that it repeats; none of these if it falls to the sink."""

    stem: list[Edge]
    loop: list[Edge]


def evaluate(automaton: Automaton, lasso: Lasso) -> Fraction:
    """The value of the word `lasso`. A foreign letter leads to the sink; a foreign proposition is ignored.

    >>> power = Automaton([("hi", 6, "q", "q"), ("lo", 1, "q", "q")], "LimInfAvg")
    >>> evaluate(power, Lasso(stem=["lo"], loop=["hi", "lo"]))
    Fraction(7, 2)
    """
    word = _word(automaton, lasso)
    if rank := _BASIC.get(automaton.value_function.kind):
        return automaton.tables.weights[rank(automaton.tables.graph, word)]
    best, _ = _best_runs_on(automaton, word)
    return best.value(0)


def best_run(automaton: Automaton, lasso: Lasso) -> Run:
    """A run that gives `lasso` its value. Its loop may span several turns of the word's."""
    best, state = _best_runs_on(automaton, _word(automaton, lasso))
    stem, loop = (
        [
            (best.label[edge], best.rank[edge], state[best.source[edge]], state[best.target[edge]])
            for edge in edges
            if best.label[edge] != best.sink_label
        ]
        for edges in best.path(0)
    )
    return Run(stem, loop)


def numbered(
    letters: Sequence[str], admitting: Callable[[str], Sequence[int]]
) -> tuple[list[int], list[Sequence[int]]]:
    """A word as the kernel reads it: a number for each letter, and the labels that admit each number."""
    number = {letter: index for index, letter in enumerate(dict.fromkeys(letters))}
    return list(map(number.__getitem__, letters)), list(map(admitting, number))


def _word(automaton: Automaton, lasso: Lasso) -> kernel.Word:
    require_automata(automaton)
    if not isinstance(lasso, Lasso):
        raise InputError(f'{quoted(lasso)} is not a Lasso; write it like Lasso(stem=["lo"], loop=["hi"])')
    letters, admitting = numbered(lasso.stem + lasso.loop, automaton.tables.alphabet.admitting)
    return kernel.Word(letters, len(lasso.stem), admitting)


def _best_runs_on(automaton: Automaton, word: kernel.Word) -> tuple[Best, Sequence[int]]:
    graph, _, weights, _ = automaton.tables
    product, state = kernel.runs_on(graph, word)
    return best_runs(product, weights, automaton.value_function), state
