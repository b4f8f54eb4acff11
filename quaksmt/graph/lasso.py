"""The value of one word: the top value of the automaton's product with it."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from quaksmt import kernel
from quaksmt.graph.best import Best
from quaksmt.graph.top import accepted_word, best_runs
from quaksmt.model.alphabet import Alphabet, Letters
from quaksmt.model.automaton import Automaton, OmegaAutomaton
from quaksmt.model.growing import GrowingWord, Word
from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import Value

Edge = tuple[int, int, int, int]
"""A label, a rank, a source and a target, as in the columns of the automaton's graph."""


class RunOnWord(NamedTuple):
    """The edges that a run takes once, and those that it repeats; none of these if it falls to the sink."""

    stem: list[Edge]
    loop: list[Edge]


def evaluate(automaton: Automaton, lasso: Word) -> Value:
    """-inf if the word is rejected."""
    if isinstance(lasso, GrowingWord):
        from quaksmt.graph.growing import growing_value

        return growing_value(automaton, lasso)
    if isinstance(automaton, OmegaAutomaton) and not automaton._branching:
        graph, alphabet, _, _ = automaton._given
        return Fraction(accepted_word(kernel.runs_on(graph, _word(lasso, alphabet))[0], alphabet) is not None)
    if not automaton.rejects and automaton.value_function.is_basic:
        graph, alphabet, weights, _ = automaton._tables
        return weights[
            kernel.rank_of_word(
                graph, kernel.Basic[automaton.value_function.kind.name], _word(lasso, alphabet)
            )
        ]
    return _best_runs_on(automaton, lasso)[0].value(0)


def best_run(automaton: Automaton, lasso: Lasso) -> RunOnWord | None:
    """A run of `automaton._buchi` that gives `lasso` its value. Its loop may span several of the word's.

    If no lasso is a best accepting run, this is a good one, and None if the word is rejected.
    """
    best, state = _best_runs_on(automaton, lasso)
    if (run := best.run() or best.some_run()) is None:
        return None
    sink = automaton._buchi._tables.graph.states
    once, turn, detour = (
        [
            (label, rank, state[source], state[target])
            for label, rank, source, target, _ in zip(*part, strict=True)
            if label != best.sink_label and state[target] != sink
        ]
        for part in run
    )
    return RunOnWord(once, turn + detour)


def numbered(
    letters: Sequence[str], admitting: Callable[[str], Sequence[int]]
) -> tuple[list[int], list[Sequence[int]]]:
    """A word as the kernel reads it: a number for each letter, and the labels that admit each number."""
    number = {letter: index for index, letter in enumerate(dict.fromkeys(letters))}
    return list(map(number.__getitem__, letters)), list(map(admitting, number))


def _word(lasso: Lasso, alphabet: Alphabet) -> kernel.Word:
    letters, admitting = numbered(lasso.stem + lasso.loop, alphabet.admitting)
    return kernel.Word(letters, len(lasso.stem), admitting)


def _best_runs_on(automaton: Automaton, lasso: Lasso) -> tuple[Best, Sequence[int]]:
    """The best runs in the product with a lasso, and the automaton's state in each state of that product."""
    (graph, alphabet, weights, _), function = automaton._buchi._tables, automaton.value_function
    factors: Sequence[Fraction] = ()
    if function.own_factors:
        alphabet, labels, _ = alphabet.union(Letters(dict.fromkeys(lasso.stem + lasso.loop)))
        graph, factors = graph.relabelled(len(alphabet), labels), function.factors_by_label(alphabet)
        graph = graph if graph.rejects else kernel.completed_over_letters(graph)
    product, state = kernel.runs_on(graph, _word(lasso, alphabet))
    return best_runs(product, weights, function, factors), state
