"""Saying where the implicit sink plays a part, since in a typed file that is often a slip."""

import warnings
from itertools import chain, cycle

from quaksmt.cli.streams import complain
from quaksmt.formats.reading import Document
from quaksmt.model.automaton import Automaton, with_graph
from quaksmt.model.errors import nearest, quoted
from quaksmt.model.lasso import Lasso
from quaksmt.model.numbers import Value, spell
from quaksmt.model.results import Witness


def warn_of_dead_ends(document: Document) -> None:
    """A state that is called `sink` is meant to be one."""
    graph, _, _, names = document.content.tables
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


def note_a_fall(automaton: Automaton | None, name: str, word: Witness | None, value: Value) -> None:
    """Say so if `word` owes its `value` to the sink."""
    if automaton is None or automaton.rejects or not isinstance(word, Lasso):
        return
    function, floor = automaton.value_function, automaton.domain[0]
    if not function.is_discounted and value != floor:
        return
    if not any(map(automaton.tables.alphabet.admitting, word.stem + word.loop)):
        return  # There has been a warning about its letters.
    from quaksmt.graph.lasso import best_run, evaluate

    if evaluate(with_graph(automaton, automaton.tables.graph.without_sink()), word) == value:
        return
    if (run := best_run(automaton, word)) and not run.loop:
        state = automaton.tables.names[run.stem[-1][3] if run.stem else 0]
        letter = next(
            letter for at, letter in enumerate(chain(word.stem, cycle(word.loop))) if at == len(run.stem)
        )
        complain(
            f"note: the value of {name} comes from the sink: the state {quoted(state)} has no transition on "
            f"{quoted(letter)}, so from there on every step weighs {spell(floor)}"
        )
