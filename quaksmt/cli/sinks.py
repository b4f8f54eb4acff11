"""Saying where the implicit sink plays a part, since in a typed file that is often a slip."""

import warnings

from quaksmt.cli.streams import complain
from quaksmt.formats.reading import Document
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import nearest, quoted
from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import Value
from quaksmt.model.results import Witness


def warn_of_dead_ends(document: Document) -> None:
    """Warn of a state without a way out, unless it is called `sink` and so meant to be one."""
    graph, _, _, names = document.content._tables
    if not (dead := [state for state in graph.dead_ends() if names[state] != "sink"]):
        return
    name, stuck = str(names[dead[0]]), set(dead)
    others = f" (nor have {len(dead) - 1} more)" if len(dead) > 1 else ""
    outcome = "ends there" if document.content.rejects else "falls to the sink there"
    way_out = nearest(name, (str(other) for state, other in enumerate(names) if state not in stuck))
    warnings.warn(
        f"{document.source}: the state {quoted(name)} has no way out{others}, so a run {outcome}; {way_out}",
        stacklevel=1,
    )


def note_fall_to_sink(automaton: Automaton | None, name: str, word: Witness | None, value: Value) -> None:
    """Say so if `word` owes its `value` to the sink."""
    if automaton is not None and isinstance(word, Lasso):
        from quaksmt.subjects.automata.sinks import fall

        if note := fall(automaton, name, word, value):
            complain(f"note: {note}")
