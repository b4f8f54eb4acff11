"""Bringing two automata onto one alphabet."""

from array import array
from collections.abc import Hashable, Sequence
from fractions import Fraction
from functools import reduce

from quaksmt.kernel import Graph
from quaksmt.model.alphabet import Alphabet, Letters
from quaksmt.model.automaton import Automaton, from_tables, with_graph
from quaksmt.model.errors import UnsupportedError, quoted, suggestion
from quaksmt.model.labels import Labels
from quaksmt.model.tables import Tables
from quaksmt.model.value_function import ValueFunction
from quaksmt.model.weights import Weights, rank_weights
from quaksmt.model.work import checkpoint

_LISTED_LETTERS = 12


def align(first: Automaton, second: Automaton) -> tuple[Automaton, Automaton]:
    """Both automata over the union of their alphabets, so that a label means the same in each."""
    if first._tables.alphabet is second._tables.alphabet:
        return first, second
    first, second = on_one_kind(first, second)
    union, first_labels, second_labels = first._tables.alphabet.union(second._tables.alphabet)
    return _relabelled(first, union, first_labels), _relabelled(second, union, second_labels)


def align_all(automata: Sequence[Automaton]) -> list[Automaton]:
    widest = reduce(lambda wide, other: align(wide, other)[0], automata)
    return [align(widest, automaton)[1] for automaton in automata]


def on_one_kind(first: Automaton, second: Automaton) -> tuple[Automaton, Automaton]:
    """Put both automata over named letters, if one reads those and the other propositions."""
    if (first.propositions is None) == (second.propositions is None):
        return first, second
    letters = (first if first.propositions is None else second)._tables.alphabet
    assert isinstance(letters, Letters)
    return over_letters(first, letters), over_letters(second, letters)


def over_letters(automaton: Automaton, letters: Letters) -> Automaton:
    """The automaton over `letters`, which its propositions must name. The letter x is the valuation with only
    x true."""
    graph, alphabet, _, _ = automaton._tables
    if not isinstance(alphabet, Labels):
        return automaton
    require_named(alphabet.propositions, letters)
    admitted: list[list[int]] = [[] for _ in range(len(alphabet))]
    for number, letter in enumerate(letters.names):
        checkpoint()
        labels, _ = alphabet.formulas.admitting([int(name == letter) for name in alphabet.propositions])
        for label in labels:
            admitted[label].append(number)
    return with_graph(automaton, graph.split(len(letters), admitted), letters)


def require_named(propositions: Sequence[str], letters: Letters) -> None:
    for proposition in propositions:
        if not letters.admitting(proposition):
            raise _names_no_letter(proposition, letters.names)


def _names_no_letter(proposition: str, letters: Sequence[str]) -> UnsupportedError:
    can_list = 0 < len(letters) <= _LISTED_LETTERS
    return UnsupportedError(
        "one automaton reads propositions and the other named letters, so each proposition must name a "
        f"letter, but {quoted(proposition)} names none; "
        + (suggestion(proposition, letters) if can_list else "check its spelling")
    )


def constant(value: Fraction, alphabet: Alphabet, value_function: ValueFunction) -> Automaton:
    """The one-state automaton that gives `value` to every word."""
    return _worth(value, one_state(alphabet), alphabet, ("q0",), value_function)


def one_state(alphabet: Alphabet) -> Graph:
    """The plain graph with one state, whose loops have rank 0 and admit every letter."""
    zeros = [0] * len(alphabet.cover())
    return Graph(1, len(alphabet), alphabet.cover(), zeros, zeros, zeros)


def level(automaton: Automaton, value: Fraction) -> Automaton:
    """The automaton that gives `value` to every word that `automaton` does not reject."""
    graph, alphabet, _, names = automaton._given
    if not graph.rejects:
        return constant(value, alphabet, automaton.value_function)
    return _worth(value, graph, alphabet, names, automaton.value_function)


def _worth(
    value: Fraction, graph: Graph, alphabet: Alphabet, names: Sequence[Hashable], function: ValueFunction
) -> Automaton:
    """The graph with weights by which every run has `value`."""
    if function.own_factors:
        weights, rank = rank_weights(
            [(value * (1 - f)).as_integer_ratio() for f in function.factors_by_label(alphabet)]
        )
        ranks = array("i", map(rank.__getitem__, graph.columns()[0]))
    else:
        weights = Weights([(value / function.repeating(Fraction(1))).as_integer_ratio()])
        ranks = array("i", [0]) * graph.edges
    return from_tables(Tables(graph.with_ranks(ranks), alphabet, weights, names), function)


def _relabelled(automaton: Automaton, alphabet: Alphabet, new_label: Sequence[int]) -> Automaton:
    return with_graph(automaton, automaton._tables.graph.relabelled(len(alphabet), new_label), alphabet)
