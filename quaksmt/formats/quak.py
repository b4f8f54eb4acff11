"""QuAK's text format: one `letter : weight, source -> target` a line."""

import re
from collections.abc import Sequence

from quaksmt.formats.decimals import spell_weight
from quaksmt.formats.listing import scanned
from quaksmt.formats.spelling import letter_names, state_names, with_sink_edges
from quaksmt.kernel import Listing, scan_quak
from quaksmt.model.alphabet import Letters
from quaksmt.model.automaton import Tables
from quaksmt.model.errors import InputError, UnsupportedError
from quaksmt.model.numbers import Ratio, parse_ratio
from quaksmt.model.value_function import ValueFunction
from quaksmt.model.weights import Weights, rank_weights

SHAPE = "letter : weight, source -> target"

_NOTE = r"#[ \t]*(?i:value[ _-]function)[ \t]*[:=]([^#\n]*)"


def read(text: str, source: str) -> Tables:
    listing = scanned(scan_quak, text, source, SHAPE)
    weights, ranks = _weights(listing, source)
    if not listing.edges:
        raise InputError(f'{source}: there is no transition; write one "{SHAPE}" on each line')
    return Tables(listing.graph(ranks), Letters(listing.letters()), weights, listing.states())


def noted_value_function(text: str, source: str) -> ValueFunction | None:
    """The value function that a comment such as `# value function: LimSup` records."""
    noted = None
    for note in re.finditer(_NOTE, text):
        try:
            named = ValueFunction.parse(note[1].strip())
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


def write(tables: Tables, value_function: ValueFunction | None) -> str:
    letters = letter_names(tables, r"^$|[\s:,#]|->", "QuAK text")
    if not letters:
        raise UnsupportedError("QuAK text cannot hold an automaton without letters; write it as a .ba")
    tables = with_sink_edges(tables)
    # QuAK takes any line with "--" for the domain.
    states = state_names(tables.names, r"[\s#]|--|^[0-9]+,|,[^)\]}>]*$")
    weights = list(map(spell_weight, tables.weights.ratios))
    labels, ranks, sources, targets = tables.graph.columns()
    columns = (letters, labels), (weights, ranks), (states, sources), (states, targets)
    lines = list(
        map("{} : {}, {} -> {}".format, *(map(names.__getitem__, column) for names, column in columns))
    )
    lines.insert(0, lines.pop(sources.index(0)))
    # The note trails a transition because QuAK rejects a line that is only a comment.
    if value_function:
        lines[0] += f" # value function: {value_function}"
    if min(ranks) > 0 or max(ranks) < len(weights) - 1:
        lines.insert(0, f"{weights[0]} -- {weights[-1]}")
    return "\n".join(lines) + "\n"
