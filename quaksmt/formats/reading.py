"""Reading an automaton in any format."""

from io import BytesIO
from typing import NamedTuple

from quaksmt.formats import ba, quak
from quaksmt.formats.decoding import whole_text
from quaksmt.formats.files import FilePath, read_text, source_name
from quaksmt.formats.recognition import format_named, format_of_text
from quaksmt.model.automaton import Automaton, Tables, from_tables
from quaksmt.model.errors import InputError, quoted
from quaksmt.model.value_function import LIM_SUP, ValueFunction


class Document(NamedTuple):
    """What a file holds: an automaton, except that QuAK text need not name a value function."""

    tables: Tables
    value_function: ValueFunction | None
    format: str
    source: str

    def automaton(self) -> Automaton:
        if self.value_function is None:
            raise InputError(
                f"{self.source}: QuAK text does not say how its weights are valued; give a value function, "
                'as in --value LimSup or load(path, "LimSup"), or end a line with "# value function: LimSup"'
            )
        return from_tables(self.tables, self.value_function)


def load(
    path: FilePath, value_function: ValueFunction | str | None = None, format: str | None = None
) -> Automaton:
    """Read an automaton from a file, or from standard input if `path` is "-".

    The `format` ("quak", "ba" or "hoa") is recognised by content unless it is given. A `value_function`
    overrides the file's own, which .ba and HOA imply, and which QuAK text may note in a comment.
    """
    return read_document(path, value_function, format).automaton()


def loads(
    text: str | bytes, value_function: ValueFunction | str | None = None, format: str | None = None
) -> Automaton:
    """Like `load`, from what a file would hold.

    >>> loads("hi : 6, q -> q\\nlo : 5/2, q -> q", "LimInfAvg")
    <Automaton LimInfAvg: 1 states, 2 transitions>
    """
    if not isinstance(text, str | bytes):
        raise InputError(f"{quoted(text)} is not text; read a file with quaksmt.load")
    data = text.encode(errors="backslashreplace") if isinstance(text, str) else text
    plain = whole_text(BytesIO(data), "<text>", is_finite=True)
    return _parse(plain, "<text>", value_function, format).automaton()


def read_document(
    path: FilePath, value_function: ValueFunction | str | None = None, format: str | None = None
) -> Document:
    """Like `load`, for those who can do without a value function."""
    return _parse(read_text(path), source_name(path), value_function, format)


def _parse(
    text: str, source: str, value_function: ValueFunction | str | None, format: str | None
) -> Document:
    given = None if value_function is None else ValueFunction.parse(value_function)
    if not text or text.isspace():
        raise InputError(f"{source}: there is nothing in it; check that this is the right file")
    format = format_of_text(text, source) if format is None else format_named(format)
    if format == "quak":
        tables = quak.read(text, source)
        return Document(tables, given or quak.noted_value_function(text, source), format, source)
    if format == "ba":
        return Document(ba.read(text, source), given or LIM_SUP, format, source)
    from quaksmt.formats import hoa

    automaton = hoa.read(text, source)
    return Document(automaton.tables, given or automaton.value_function, format, source)
