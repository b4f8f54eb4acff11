"""Saying where the implicit sink plays a part, since that is often a slip."""

from itertools import chain, cycle, islice

from quaksmt.graph.lasso import best_run, evaluate
from quaksmt.model.automaton import Automaton, with_graph
from quaksmt.model.errors import quoted
from quaksmt.model.growing import Word, letters_in
from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import Value, spell


def foreign_letter(automaton: Automaton, name: str, word: Word) -> str | None:
    """A warning of a letter that the automaton lacks. A witness may hold the other automaton's letters, but
    most are slips."""
    for letter in dict.fromkeys(letters_in(word)) if automaton.propositions is None else ():
        if not automaton._tables.alphabet.admitting(letter):
            outcome = "the word is rejected" if automaton.rejects else "it leads to the sink"
            return f"{name} has no letter {quoted(letter)}, so {outcome}"
    return None


def fall(automaton: Automaton, name: str, word: Lasso, value: Value) -> str | None:
    """Where the best run falls, if `word` owes its `value` to the sink."""
    if automaton.rejects or not (automaton.value_function.is_discounted or value == automaton.domain[0]):
        return None
    graph, alphabet, _, names = automaton._tables
    labels = list(map(alphabet.admitting, {*word.stem, *word.loop}))
    if not any(labels):
        return None  # There has been a warning about its letters.
    if all(labels) and not graph.missing_edges():
        return None  # No run falls, and following them all can take longer than the question did.
    if evaluate(with_graph(automaton, graph.without_sink()), word) == value:
        return None
    if (run := best_run(automaton, word)) is None or run.loop:
        return None
    state = names[run.stem[-1][3] if run.stem else 0]
    letter = next(islice(chain(word.stem, cycle(word.loop)), len(run.stem), None))
    return (
        f"the value of {name} comes from the sink: the state {quoted(state)} has no transition on "
        f"{quoted(letter)}, so from there on every step weighs {spell(automaton.domain[0])}"
    )
