"""QuAK's text format: one `letter : weight, source -> target` a line, and perhaps a line `final: p q`."""

import re
import warnings
from collections.abc import Callable, Sequence
from typing import TypeVar

from quaksmt.formats.decimals import spell_weight
from quaksmt.formats.scanning import scanned
from quaksmt.formats.spelling import letter_names, state_names, with_sink_edges
from quaksmt.kernel import Listing, scan_quak
from quaksmt.model.alphabet import Letters
from quaksmt.model.automaton import Automaton, from_tables, with_final
from quaksmt.model.errors import InputError, UnsupportedError, nearest, quoted
from quaksmt.model.numbers import Ratio, parse_ratio
from quaksmt.model.tables import Tables
from quaksmt.model.value_function import LIM_SUP, ValueFunction
from quaksmt.model.weights import Weights, rank_weights
from quaksmt.model.work import with_checkpoints

_Function = TypeVar("_Function")

SHAPE = "letter : weight, source -> target"

_NOTE = r"#[ \t]*(?i:value[ _-]function)[ \t]*[:=]([^#\n]*)"


def read(text: str, source: str) -> Automaton:
    """The automaton in a text, under LimSup whatever value function is noted."""
    listing = scanned(scan_quak, text, source, SHAPE)
    weights, ranks = _weights(listing, source)
    if not listing.edges:
        raise InputError(f'{source}: there is no transition; write one "{SHAPE}" on each line')
    tables = Tables(listing.graph(ranks), Letters(listing.letters()), weights, listing.states())
    return _with_final(tables, listing.finals, source) if listing.finals else from_tables(tables, LIM_SUP)


def _with_final(tables: Tables, lines: list[tuple[str, int]], source: str) -> Automaton:
    known, final = set(tables.names), []
    for listed, number in lines:
        # A name may hold a comma, so one separates names only where the whole is none.
        words = [[word] if word in known else re.split("[,;]", word) for word in listed.split()]
        names = [name for parts in words for name in parts if name]
        if names == ["all"] or ([name.lower() for name in names] == ["all"] and names[0] not in known):
            if "all" in known and len(known) > 1:
                warnings.warn(
                    f'{source}:{number}: this makes every state final, not only the one called "all"; '
                    "rename that state",
                    stacklevel=1,
                )
            names = list(map(str, tables.names))
        elif stranger := next((name for name in names if name not in known), None):
            problem = f"the final state {quoted(stranger)} is in no transition"
            raise InputError(f"{problem}; {nearest(stranger, map(str, tables.names))}").at(source, number)
        final += names
    return with_final(tables, LIM_SUP, final)


def noted_value_function(text: str, source: str, parse: Callable[[str], _Function]) -> _Function | None:
    """The value function that a comment such as `# value function: LimSup` records."""
    noted = None
    for note in re.finditer(_NOTE, text):
        try:
            named = parse(note[1].strip())
            if noted not in (None, named):
                raise InputError(f"the value function is noted both as {noted} and as {named}; keep one")
        except InputError as error:
            raise error.at(source, text.count("\n", 0, note.start()) + 1) from None
        noted = named
    return noted


def _weights(listing: Listing, source: str) -> tuple[Weights, Sequence[int]]:
    if ranked := listing.ranked_weights():
        return Weights(ranked[0]), ranked[1]
    small = listing.small_weights()
    return rank_weights([ratio or _ratio(listing, number, source) for number, ratio in enumerate(small)])


def _ratio(listing: Listing, number: int, source: str) -> Ratio:
    spelling, line = listing.weight(number)
    try:
        return parse_ratio(spelling.replace("–", "-"))
    except InputError as error:
        raise error.at(source, line) from None


def write(automaton: Automaton, value_function: ValueFunction | None) -> str:
    letters = letter_names(automaton._given.alphabet, r"^$|[\s:,#]|->", "QuAK text")
    if not letters:
        raise UnsupportedError("QuAK text cannot hold an automaton without letters; write it as a .ba")
    if automaton.rejects:
        from quaksmt.model.recasting import with_final_states

        automaton = with_final_states(automaton)
    tables = with_sink_edges(automaton._tables)
    # QuAK takes any line with "--" for the domain.
    states = state_names(
        tables.names, r"[\s#]|--|^[0-9]+,|,[^)\]}>]*$" + ("|^all$" if automaton.rejects else "")
    )
    weights = list(map(spell_weight, tables.weights.ratios))
    labels, ranks, sources, targets = tables.graph.columns()
    columns = (letters, labels), (weights, ranks), (states, sources), (states, targets)
    spelt = (map(names.__getitem__, column) for names, column in columns)
    lines = list(with_checkpoints(map("{} : {}, {} -> {}".format, *spelt)))
    lines.insert(0, lines.pop(sources.index(0)))
    # The note trails a transition because QuAK rejects a line that is only a comment.
    if value_function:
        lines[0] += f" # value function: {value_function}"
    if min(ranks) > 0 or max(ranks) < len(weights) - 1:
        lines.insert(0, f"{weights[0]} -- {weights[-1]}")
    if automaton.rejects:
        accepting = automaton.final or ()
        final = [states[q] for q, name in enumerate(with_checkpoints(automaton.states)) if name in accepting]
        names = ["all"] if len(final) == len(automaton.states) else final
        lines.insert(0, " ".join(["final:", *names]))
    return "\n".join(lines) + "\n"
