"""Writing an automaton in any format. What is written reads back with the same value on every word."""

from quaksmt.formats import ba, quak
from quaksmt.formats.files import FilePath, spelt, write_atomically
from quaksmt.formats.recognition import format_named, format_of_suffix
from quaksmt.model.automaton import Automaton, Tables, from_tables, require_automata
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.value_function import ValueFunction


def dumps(automaton: Automaton, format: str | None = None) -> str:
    """The text of an automaton as "quak", "ba" or "hoa"; by default QuAK text, unless it is HOA.

    >>> print(dumps(Automaton([("lo", "5/2", "q", "q")], "Sup", domain=(0, 6))), end="")
    0 -- 6
    lo : 2.5, q -> q # value function: Sup
    """
    require_automata(automaton)
    return render(automaton.tables, automaton.value_function, format)


def dump(automaton: Automaton, path: FilePath, format: str | None = None) -> None:
    """Like `dumps`, to a file, which is replaced whole or not at all. Its suffix is the default format."""
    write_atomically(path, dumps(automaton, format_for(path, format)))


def format_for(path: FilePath, format: str | None) -> str | None:
    """The format to write to `path` in, if `format` or its suffix says."""
    return format_of_suffix(spelt(path)) if format is None else format


def render(tables: Tables, value_function: ValueFunction | None, format: str | None = None) -> str:
    """Like `dumps`, for those who may have no value function."""
    default = "quak" if tables.alphabet.propositions is None else "hoa"
    format = default if format is None else format_named(format)
    if format == "quak":
        return quak.write(tables, value_function)
    if value_function is None:
        raise UnsupportedError(
            f"the {format} format implies a value function; give one, as in --value LimSup"
        )
    if format == "ba":
        return ba.write(tables, value_function)
    from quaksmt.formats import hoa

    return hoa.write(from_tables(tables, value_function))
