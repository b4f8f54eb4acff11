"""What the writers of QuAK text and of .ba share: names that read back, and edges that keep the alphabet."""

import re
from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import count

from quaksmt.formats.decoding import is_plain
from quaksmt.kernel import Graph
from quaksmt.model.alphabet import Alphabet, Letters
from quaksmt.model.errors import UnsupportedError, quoted
from quaksmt.model.tables import Tables
from quaksmt.model.work import with_checkpoints


def letter_names(alphabet: Alphabet, forbidden: str, format_name: str) -> Sequence[str]:
    """The letters. Unlike a state, a letter cannot be renamed: one that matches `forbidden` is refused."""
    if not isinstance(alphabet, Letters):
        raise UnsupportedError(f"{format_name} has named letters and cannot hold propositions; write HOA")
    is_spellable = _speller(f'{forbidden}|−|^"[^"]*$')
    for letter in alphabet.names:
        if not is_spellable(letter):
            raise UnsupportedError(f"{format_name} cannot spell the letter {quoted(letter)}; rename it")
    return alphabet.names


def state_names(states: Sequence[Hashable], forbidden: str) -> list[str]:
    """A different name for each state: its own, unless that matches `forbidden` or is taken."""
    names = list(map(str, with_checkpoints(states)))
    is_spellable = _speller(f"^$|[,;]$|->|[→⟶−]|{forbidden}")
    fresh, taken = _fresh_names(names), set()
    for state, name in enumerate(with_checkpoints(names)):
        if name in taken or not is_spellable(name):
            names[state] = next(fresh)
        taken.add(name)
    return names


def with_sink_edges(tables: Tables) -> Tables:
    """The same automaton, with an edge from the initial state and one for every letter, if it has letters.

    The new edges lead to a new state without edges. No word's value changes: no run is worse than one that
    falls to the sink at once.
    """
    graph = tables.graph
    labels, ranks, sources, targets = graph.columns()
    missing = sorted(set(range(graph.labels)).difference(labels))
    if not missing and graph.labels and not graph.out(0):
        missing = [0]
    if not missing:
        return tables
    labels.extend(missing)
    ranks.extend([0] * len(missing))
    sources.extend([0] * len(missing))
    targets.extend([graph.states] * len(missing))
    marks = [*graph.marks(), *[0] * len(missing)]
    graph = Graph(
        graph.states + 1, graph.labels, labels, ranks, sources, targets, marks, acceptance=graph.acceptance
    )
    return tables._replace(graph=graph, names=(*tables.names, "sink"))


def _speller(forbidden: str) -> Callable[[str], bool]:
    search = re.compile(forbidden).search
    return lambda name: not search(name) and ((name.isalnum() and name.isascii()) or is_plain(name))


def _fresh_names(names: list[str]) -> Iterator[str]:
    taken = set(names)
    yield from (name for number in count() if (name := f"s{number}") not in taken)
