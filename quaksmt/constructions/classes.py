"""Letters that automata cannot tell apart, taken as one."""

from quaksmt.constructions.guards import split
from quaksmt.model.automaton import Automaton, with_graph
from quaksmt.model.errors import UnsupportedError


class TooManyClassesError(UnsupportedError):
    """The labels split the letters into more classes than can be listed."""


def over_classes(*automata: Automaton) -> tuple[Automaton, ...]:
    """Aligned automata, over one alphabet whose labels are disjoint and cover all letters.

    Named letters are so already. Valuations share a class if they lead from the same states to the same
    states with the same weights, so `a` and `a&b` give three classes however many propositions there are.
    """
    alphabet = automata[0]._tables.alphabet
    if (disjoint := split([automaton._tables.graph for automaton in automata], alphabet)) is None:
        raise TooManyClassesError(
            f"the labels split the valuations of {len(alphabet.propositions or ())} propositions into too "
            "many classes to list; use fewer propositions, or an engine that keeps labels as formulas "
            "(symbolic)"
        )
    graphs, classes = disjoint
    if classes is alphabet:
        return automata
    return tuple(with_graph(own, graph, classes) for own, graph in zip(automata, graphs, strict=True))
