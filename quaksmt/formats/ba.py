"""The .ba format of Büchi automata, which are LimSup automata with weight 1 on leaving an accepting state."""

from quaksmt.formats.scanning import scanned
from quaksmt.formats.spelling import letter_names, state_names, with_sink_edges
from quaksmt.kernel import scan_ba
from quaksmt.model.alphabet import Letters
from quaksmt.model.automaton import Automaton, with_graph
from quaksmt.model.errors import InputError, UnsupportedError
from quaksmt.model.recasting import with_final_states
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
    tables = with_sink_edges(_state_based(automaton))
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


def _state_based(automaton: Automaton) -> Tables:
    """The same words, with one weight on all the edges from a state."""
    graph = automaton._tables.graph
    tables = with_final_states(
        with_graph(automaton, graph.with_marks(list(map(bool, graph.columns()[1]))))
    )._tables
    return tables._replace(graph=tables.graph.with_marks_as_ranks())
