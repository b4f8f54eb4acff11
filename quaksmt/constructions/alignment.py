"""Bringing two automata onto one alphabet."""

from collections.abc import Sequence
from fractions import Fraction

from quaksmt.kernel import Graph
from quaksmt.model.alphabet import Alphabet
from quaksmt.model.automaton import Automaton, Tables, from_tables
from quaksmt.model.value_function import ValueFunction
from quaksmt.model.weights import Weights


def align(first: Automaton, second: Automaton) -> tuple[Automaton, Automaton]:
    """Both automata over the union of their alphabets, so that a label means the same in each."""
    if first.tables.alphabet is second.tables.alphabet:
        return first, second
    union, first_labels, second_labels = first.tables.alphabet.union(second.tables.alphabet)
    return _relabelled(first, union, first_labels), _relabelled(second, union, second_labels)


def constant(value: Fraction, alphabet: Alphabet, value_function: ValueFunction) -> Automaton:
    """The one-state automaton that gives `value` to every word."""
    weight = value * (1 - value_function.discount) if value_function.is_discounted else value
    labels = alphabet.cover()
    zeros = [0] * len(labels)
    graph = Graph(1, len(alphabet), labels, zeros, zeros, zeros)
    return from_tables(Tables(graph, alphabet, Weights([weight.as_integer_ratio()]), ("q0",)), value_function)


def _relabelled(automaton: Automaton, alphabet: Alphabet, new_label: Sequence[int]) -> Automaton:
    graph = automaton.tables.graph.relabelled(len(alphabet), new_label)
    return from_tables(automaton.tables._replace(graph=graph, alphabet=alphabet), automaton.value_function)
