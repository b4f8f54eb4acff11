"""From propositions to named letters and back, which takes automata between HOA and .ba.

Both ways, the letters of the result depend on all the automata that are converted together. Among those,
every inclusion holds after the conversion exactly if it held before.
"""

import re
from collections.abc import Sequence

from quaksmt import kernel
from quaksmt.constructions.alignment import align
from quaksmt.constructions.threshold import as_buchi
from quaksmt.model.alphabet import Letters
from quaksmt.model.automaton import Automaton, with_graph
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.labels import FALSE, FIRST_NODE, TRUE, Labels
from quaksmt.model.value_function import LIM_SUP, SUP
from quaksmt.model.weights import ZERO_AND_ONE

_MAX_LETTERS = 2_000
_MAX_LITERALS = 50_000_000
_UNFIT_FOR_BA = r"^$|[\s,:#]|->"


def over_letters(automata: Sequence[Automaton]) -> list[Automaton]:
    """Boolean automata over propositions, as Büchi automata with a letter for each class of valuations.

    The valuations of a class lead from the same states to the same states in all the automata, so a word has
    the value of the word of its classes.
    """
    if not all(map(is_boolean, automata)):
        raise UnsupportedError(
            "a .ba holds only the weights 0 and 1 with the floor 0, under Inf, Sup, LimInf or LimSup, "
            "and rejects no word; write HOA"
        )
    aligned = list(align(*automata) if len(automata) == 2 else automata)
    labels = aligned[0]._tables.alphabet
    assert isinstance(labels, Labels)
    buchi = [_as_buchi(automaton) for automaton in aligned]
    graphs = [automaton._tables.graph for automaton in buchi]
    letters, graphs = _propositions_as_letters(labels, graphs) or _classes_as_letters(labels, graphs)
    return [with_graph(automaton, graph, letters) for automaton, graph in zip(buchi, graphs, strict=True)]


def over_propositions(automata: Sequence[Automaton]) -> list[Automaton]:
    """Automata over named letters, with each letter as the valuation in which only its proposition holds."""
    aligned = list(align(*automata) if len(automata) == 2 else automata)
    letters = aligned[0]._tables.alphabet
    assert isinstance(letters, Letters)
    edges = sum(automaton._tables.graph.edges for automaton in aligned)
    if len(letters) > _MAX_LETTERS or len(letters) * edges > _MAX_LITERALS:
        raise UnsupportedError(
            f"in HOA each of {edges:,} edges would mention all {len(letters):,} letters, over the limit of "
            f"{_MAX_LETTERS:,} letters or {_MAX_LITERALS:,} mentions; write a .ba or QuAK text"
        )
    labels = Labels(letters.names, _one_at_a_time(len(letters)))
    # Once a Sup automaton has reached 1, it would also accept the valuations that are no letters.
    aligned = [_as_buchi(a) if a.value_function == SUP and is_boolean(a) else a for a in aligned]
    return [
        with_graph(a, a._tables.graph.relabelled(len(labels), range(len(letters))), labels) for a in aligned
    ]


def is_boolean(automaton: Automaton) -> bool:
    """Is it basic, with the weights 0 and 1 over the floor 0, and without acceptance?"""
    graph, _, weights, _ = automaton._tables
    is_zero_or_one = weights[0] == 0 and all(weights[rank] in (0, 1) for rank in set(graph.columns()[1]))
    return is_zero_or_one and automaton.value_function.is_basic and not automaton.rejects


def _as_buchi(automaton: Automaton) -> Automaton:
    return automaton if automaton.value_function == LIM_SUP else as_buchi(automaton, ZERO_AND_ONE[1])


def _classes_as_letters(labels: Labels, graphs: list[kernel.Graph]) -> tuple[Letters, list[kernel.Graph]]:
    """A letter for each class, named after one of its valuations, so that a word is one of HOA too."""
    if (split := labels.formulas.classes(graphs)) is None:
        raise UnsupportedError(
            f"the labels split the valuations of {len(labels.propositions)} propositions into too many "
            "classes for a .ba, which has a letter for each; write HOA"
        )
    classes, graphs = split
    valuations = [classes.example(number) for number in range(len(classes))]
    if all(name.isascii() and name.isidentifier() for name in labels.propositions):
        return Letters(map(labels.valuation, valuations)), graphs
    return Letters("".join(map(str, truth)) for truth in valuations), graphs


def _propositions_as_letters(
    labels: Labels, graphs: list[kernel.Graph]
) -> tuple[Letters, list[kernel.Graph]] | None:
    """The way back from `over_propositions`, if each edge reads one proposition alone.

    A last letter, on no edge, stands for all other valuations.
    """
    names = labels.propositions
    if not names or any(re.search(_UNFIT_FOR_BA, name) for name in names):
        return None
    letter_of = [0] * len(labels)
    for label in set().union(*(graph.columns()[0] for graph in graphs)):
        cubes = labels.formulas.cubes(label) or []
        holding = [literal for cube in cubes for literal in cube if literal >= 0]
        if len(cubes) != 1 or len(cubes[0]) != len(names) or len(holding) != 1:
            return None
        letter_of[label] = holding[0]
    letters = Letters([*names, labels.valuation([False] * len(names))])
    return letters, [graph.relabelled(len(letters), letter_of) for graph in graphs]


def _one_at_a_time(count: int) -> kernel.Formulas:
    """For each proposition, the formula that it alone holds; and last, true."""
    nodes: list[tuple[int, int, int]] = []

    def node(proposition: int, low: int, high: int) -> int:
        nodes.append((proposition, low, high))
        return FIRST_NODE + len(nodes) - 1

    roots, none_later = [], TRUE
    for proposition in reversed(range(count)):
        root = node(proposition, FALSE, none_later)
        for earlier in reversed(range(proposition)):
            root = node(earlier, root, FALSE)
        roots.append(root)
        none_later = node(proposition, none_later, FALSE)
    return kernel.Formulas(count, nodes, [*reversed(roots), TRUE], [range(count)])
