"""The .ba format of Büchi automata, which are LimSup automata with weight 1 on leaving an accepting state."""

from quaksmt.formats.listing import scanned
from quaksmt.formats.spelling import letter_names, state_names, with_sink_edges
from quaksmt.kernel import Graph, scan_ba
from quaksmt.model.alphabet import Letters
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InputError, UnsupportedError
from quaksmt.model.tables import Tables
from quaksmt.model.value_function import LIM_SUP
from quaksmt.model.weights import ZERO_AND_ONE
from quaksmt.model.work import with_checkpoints

SHAPE = "letter,source->target"


def read(text: str, source: str) -> Tables:
    listing = scanned(scan_ba, text, source, SHAPE)
    if not (states := listing.states()):
        raise InputError(f'{source}: there is no state; write the initial one, then each "{SHAPE}"')
    return Tables(listing.graph([0, 1]), Letters(listing.letters()), ZERO_AND_ONE, states)


def write(automaton: Automaton) -> str:
    tables = automaton._tables
    letters = letter_names(tables.alphabet, r"^\s|\s$|,|->|\s#|^#.|\s.*:|:.*\s", "a .ba")
    _require_buchi(automaton)
    tables = _state_based(with_sink_edges(tables))
    labels, ranks, sources, targets = tables.graph.columns()
    # An empty list would mean that all states accept, so a state that no run reaches stands in.
    *states, unreachable = state_names([*tables.names, "none"], r"^\s|\s$|(^|\s)#|:|-$|--|^/\*")
    accepting = sorted({source for source, rank in zip(sources, ranks, strict=True) if rank})
    columns = (letters, labels), (states, sources), (states, targets)
    spelt = (map(names.__getitem__, column) for names, column in columns)
    lines = [
        states[0] if letters else _bracketed(states[0], states[1:]),
        *with_checkpoints(map("{},{}->{}".format, *spelt)),
        *([states[state] for state in accepting] or [_bracketed(unreachable, states)]),
    ]
    return "\n".join(lines) + "\n"


def _bracketed(name: str, others: list[str]) -> str:
    """How a state in no transition is told from a title."""
    while not (name.startswith("[") and name.endswith("]")) or name in others:
        name = f"[{name}]"
    return name


def _require_buchi(automaton: Automaton) -> None:
    tables, value_function = automaton._tables, automaton.value_function
    if automaton.rejects:
        raise UnsupportedError("a .ba cannot hold weights beside acceptance; write QuAK text or HOA")
    if value_function != LIM_SUP:
        raise UnsupportedError(f"a .ba holds only LimSup automata, not {value_function}; write QuAK text")
    weights, ranks = tables.weights, set(tables.graph.columns()[1])
    if weights[0] != 0 or any(weights[rank] != 1 for rank in ranks - {0}):
        raise UnsupportedError("a .ba holds only the weights 0 and 1, with the floor 0; write QuAK text")


def _state_based(tables: Tables) -> Tables:
    """The same automaton, with one weight on all the edges from a state.

    A heavy edge from a state that also has light ones passes its weight on: it leads to a twin of its target,
    all of whose edges are heavy. That delays the weight by one step, which LimSup ignores.
    """
    graph = tables.graph
    edges = list(zip(*graph.columns(), strict=True))
    light = {source for _, rank, source, _ in edges if not rank}
    delayed = sorted({target for _, rank, source, target in edges if rank and source in light})
    if not delayed:
        return tables
    twin = {state: graph.states + index for index, state in enumerate(delayed)}
    edges = [
        (label, 0, source, twin[target]) if rank and source in light else (label, rank, source, target)
        for label, rank, source, target in edges
    ]
    edges += [(label, 1, twin[source], target) for label, _, source, target in edges if source in twin]
    names = (*tables.names, *(f"{tables.names[state]}'" for state in delayed))
    return tables._replace(graph=Graph(len(names), graph.labels, *zip(*edges, strict=True)), names=names)
