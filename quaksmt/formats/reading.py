"""Reading an automaton in any format."""

import warnings
from io import BytesIO
from typing import NamedTuple, Protocol

from quaksmt.formats import ba, quak
from quaksmt.formats.decoding import whole_text
from quaksmt.formats.files import FilePath, read_text, source_name
from quaksmt.formats.foreign import refuse_foreign
from quaksmt.formats.recognition import format_named, format_of_text
from quaksmt.model.automaton import Automaton, Tables, from_tables
from quaksmt.model.errors import InputError, quoted
from quaksmt.model.value_function import LIM_SUP, ValueFunction


class SpotAutomaton(Protocol):
    """Known by its method, so that Spot is never imported."""

    def to_str(self, format: str, /) -> str: ...


class Document(NamedTuple):
    """What a file holds: an automaton, except that QuAK text need not name a value function."""

    tables: Tables
    value_function: ValueFunction | None
    format: str
    source: str
    implied: ValueFunction | None = None
    """The value function that the acceptance of a Boolean file stands for."""

    def warn_of_override(self, given: ValueFunction | None) -> None:
        if self.implied is not None and given not in (None, self.implied):
            warnings.warn(
                f"{self.source}: {given} overrides {self.implied}, which its acceptance stands for, so the "
                f"words of value 1 need not be those that it accepts; give {self.implied} to keep them",
                stacklevel=1,
            )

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
    overrides the file's own, which QuAK text may note in a comment. In .ba and HOA the acceptance implies
    one, and overriding that gives a warning. Reading takes a pass over the text, and sorts the weights.

    >>> load("server.txt", "Sup")
    <Automaton Sup: 3 states, 6 transitions>
    """
    return read_document(path, value_function, format).automaton()


def loads(
    text: str | bytes | SpotAutomaton,
    value_function: ValueFunction | str | None = None,
    format: str | None = None,
) -> Automaton:
    """Like `load`, and at its cost, from what a file would hold or from an automaton of Spot's.

    >>> loads("hi : 6, q -> q\\nlo : 5/2, q -> q", "LimInfAvg")
    <Automaton LimInfAvg: 1 states, 2 transitions>
    """
    if not isinstance(text, str | bytes):
        text = _text_from_spot(text)
    data = text.encode(errors="backslashreplace") if isinstance(text, str) else text
    plain = whole_text(BytesIO(data), "<text>", is_finite=True)
    return _warned(_parse(plain, "<text>", value_function, format)).automaton()


def read_document(
    path: FilePath, value_function: ValueFunction | str | None = None, format: str | None = None
) -> Document:
    """Like `load`, for those who can do without a value function."""
    return _warned(_parse(read_text(path), source_name(path), value_function, format))


def read_without_warning(path: FilePath, value_function: ValueFunction | None) -> Document:
    """Like `read_document`, for those who call `warn_of_override` themselves, or have nobody to warn."""
    return _parse(read_text(path), source_name(path), value_function, None)


def _warned(document: Document) -> Document:
    document.warn_of_override(document.value_function)
    return document


def _text_from_spot(automaton: SpotAutomaton) -> str:
    if not callable(getattr(automaton, "to_str", None)):
        raise InputError(f"{quoted(automaton)} is not text; read a file with quaksmt.load")
    try:
        return str(automaton.to_str("hoa"))
    except (TypeError, ValueError):
        raise InputError(
            f"{quoted(automaton)} has no form as HOA; if it is a formula, give spot.translate(formula)"
        ) from None


def _parse(
    text: str, source: str, value_function: ValueFunction | str | None, format: str | None
) -> Document:
    given = None if value_function is None else ValueFunction.parse(value_function)
    if not text or text.isspace():
        raise InputError(f"{source}: there is nothing in it; check that this is the right file")
    refuse_foreign(text, source)
    format = format_of_text(text, source) if format is None else format_named(format)
    if format == "quak":
        tables = quak.read(text, source)
        return Document(tables, given or quak.noted_value_function(text, source), format, source)
    if format == "ba":
        return Document(ba.read(text, source), given or LIM_SUP, format, source, LIM_SUP)
    from quaksmt.formats import hoa

    automaton = hoa.read(text, source)
    implied = automaton.value_function
    return Document(automaton.tables, given or implied, format, source, implied)
