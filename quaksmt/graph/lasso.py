"""The value of one word: the top value of the automaton's product with it."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from quaksmt import kernel
from quaksmt.graph.best import Best
from quaksmt.graph.fair import FairBest, best_fair_runs, marked_labels
from quaksmt.graph.top import best_runs
from quaksmt.model.automaton import Automaton
from quaksmt.model.growing import GrowingWord, Word
from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import Value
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


def evaluate(automaton: Automaton, lasso: Word) -> Value:
    """-inf if the word is rejected."""
    if isinstance(lasso, GrowingWord):
        from quaksmt.graph.growing import growing_value

        return growing_value(automaton, lasso)
    if automaton.written and not automaton.written.is_alternating:
        from quaksmt.graph.omega import accepts

        return Fraction(accepts(automaton.written, lasso))
    word = _word(automaton, lasso)
    if automaton.acceptance:
        return _fair_runs_on(automaton, word)[0].value(0)
    if rank := _BASIC.get(automaton.value_function.kind):
        return automaton.tables.weights[rank(automaton.tables.graph, word)]
    best, _ = _best_runs_on(automaton, word)
    return best.value(0)


def best_run(automaton: Automaton, lasso: Lasso) -> Run | None:
    """A run that gives `lasso` its value. Its loop may span several turns of the word's.

    Acceptance must be Büchi acceptance. If no lasso is a best accepting run, this is a good one, and None if
    the word is rejected.
    """
    if automaton.acceptance:
        fair, state = _fair_runs_on(automaton, _word(automaton, lasso))
        if (run := fair.run() or fair.some_run()) is None:
            return None
        once, turn, detour = (
            [(label // 2, rank, state[p], state[q]) for label, rank, p, q in zip(*part, strict=True)]
            for part in run
        )
        return Run(once, turn + detour)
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
    letters, admitting = numbered(lasso.stem + lasso.loop, automaton.tables.alphabet.admitting)
    labels = list(map(marked_labels, admitting)) if automaton.acceptance else admitting
    return kernel.Word(letters, len(lasso.stem), labels)


def _fair_runs_on(automaton: Automaton, word: kernel.Word) -> tuple[FairBest, Sequence[int]]:
    graph, _, weights, _ = automaton.marked
    product, state = kernel.runs_on(graph, word)
    return best_fair_runs(kernel.prolonged(product), weights, automaton.value_function), state


def _best_runs_on(automaton: Automaton, word: kernel.Word) -> tuple[Best, Sequence[int]]:
    graph, _, weights, _ = automaton.tables
    product, state = kernel.runs_on(graph, word)
    return best_runs(product, weights, automaton.value_function), state
