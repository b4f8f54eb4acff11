"""Accepted words under any acceptance condition, by the generic emptiness check and with no translation."""

from array import array

from quaksmt import kernel
from quaksmt.model.acceptance import Acceptance
from quaksmt.model.alphabet import Alphabet
from quaksmt.model.lasso import Lasso
from quaksmt.model.omega import OmegaAutomaton
from quaksmt.model.translation import marked_graph, within_limits


def accepted_word(graph: kernel.Graph, alphabet: Alphabet, acceptance: Acceptance) -> Lasso | None:
    """A word that has an accepting run, if there is one."""
    if (run := _accepting_run(graph, acceptance)) is None:
        return None
    labels = graph.columns()[0]
    return Lasso(*([alphabet.example(labels[edge]) for edge in edges] for edges in run)).shortest()


def accepts(automaton: OmegaAutomaton, word: Lasso) -> bool:
    """For an automaton that does not branch universally."""
    graph, alphabet, acceptance, *_ = automaton
    labels, *others = graph.columns()
    # The marks become part of the labels, which is what a product keeps.
    pairs = {pair: n for n, pair in enumerate(dict.fromkeys(zip(labels, acceptance.of_edge, strict=True)))}
    marked = array("i", map(pairs.__getitem__, zip(labels, acceptance.of_edge, strict=True)))
    letters = {letter: number for number, letter in enumerate(dict.fromkeys(word.stem + word.loop))}
    admitted = (set(alphabet.admitting(letter)) for letter in letters)
    admitting = [[n for (label, _), n in pairs.items() if label in labels] for labels in admitted]
    numbered = kernel.Word(list(map(letters.__getitem__, word.stem + word.loop)), len(word.stem), admitting)
    runs, _ = kernel.runs_on(kernel.Graph(graph.states, len(pairs), marked, *others), numbered)
    marks = [sets for _, sets in pairs]
    of_edge = array("i", map(marks.__getitem__, runs.columns()[0]))
    return _accepting_run(runs, acceptance._replace(of_edge=of_edge)) is not None


def _accepting_run(graph: kernel.Graph, acceptance: Acceptance) -> "tuple[array[int], array[int]] | None":
    with within_limits("the search for an accepting cycle"):
        return marked_graph(graph, acceptance).accepting_run()
