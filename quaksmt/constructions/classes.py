"""Letters that automata cannot tell apart, taken as one."""

from typing import TypeVar

from quaksmt.constructions.guards import Copies, split_together
from quaksmt.model.automaton import Automaton, from_tables
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.labels import Labels

_Split = TypeVar("_Split")


class TooManyClassesError(UnsupportedError):
    """The labels split the letters into more classes than can be listed."""


def over_classes(*automata: Automaton) -> tuple[Automaton, ...]:
    """Aligned automata, over one alphabet whose labels are disjoint and cover all letters.

    Named letters are so already. Valuations share a class if they lead from the same states to the same
    states with the same weights, so `a` and `a&b` give three classes however many propositions there are.
    """
    alphabet = automata[0].tables.alphabet
    if not isinstance(alphabet, Labels) or alphabet.are_classes:
        return automata
    graphs = [automaton.tables.graph for automaton in automata]
    if any(automaton.acceptance for automaton in automata):
        return tuple(map(_copied, automata, _listable(split_together(graphs, alphabet), alphabet)))
    formulas, graphs = _listable(alphabet.formulas.classes(graphs), alphabet)
    classes = Labels(alphabet.propositions, formulas, classes=True)
    return tuple(
        from_tables(automaton.tables._replace(graph=graph, alphabet=classes), automaton.value_function)
        for automaton, graph in zip(automata, graphs, strict=True)
    )


def _copied(automaton: Automaton, copies: Copies) -> Automaton:
    tables = automaton.tables._replace(graph=copies.graph, alphabet=copies.alphabet)
    acceptance = automaton.acceptance and automaton.acceptance.on_copies(copies.origins)
    return from_tables(tables, automaton.value_function, acceptance)


def _listable(split: _Split | None, alphabet: Labels) -> _Split:
    if split is None:
        raise TooManyClassesError(
            f"the labels split the valuations of {len(alphabet.propositions)} propositions into too many "
            "classes to list; use fewer propositions, or an engine that keeps labels as formulas (symbolic)"
        )
    return split
