"""Reading an automaton in any format."""

import os
import warnings
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeAlias, Unpack

from quaksmt.formats import ba, quak
from quaksmt.formats.decoding import plain_content
from quaksmt.formats.files import STANDARD_STREAM, FilePath, read_content, source_name, spelt
from quaksmt.formats.foreign import refuse_foreign
from quaksmt.formats.options import NO_OPTIONS, ReadKeywords, ReadOptions
from quaksmt.formats.recognition import (
    format_named,
    format_of_text,
    is_expression,
    is_nested,
    is_verilog,
    system_format,
)
from quaksmt.model.automaton import Automaton, OmegaAutomaton, Origin, from_tables, with_origin
from quaksmt.model.errors import InputError, UnsupportedError, quoted
from quaksmt.model.subject import Subject
from quaksmt.model.value_function import LIM_SUP, ValueFunction

if TYPE_CHECKING:
    from quaksmt.formats.nested import NestedDocument
    from quaksmt.model.nested_function import AnyFunction

    Content: TypeAlias = "Document | NestedDocument | Subject"

    class SpotAutomaton(Protocol):
        """Known by its method, so that Spot is never imported."""

        def to_str(self, format: str, /) -> str: ...


Loaded = Automaton | Any
"""What a file holds. Callers who know that it is a flat automaton need not prove it to a type checker."""

_NOTES = {
    "quak": 'end a line with "# value function: LimSup"',
    "hoa": 'add the header value-function: "LimSup"',
}


class Document(NamedTuple):
    """What a file holds: an automaton, except that a file with weights need not name a value function."""

    content: Automaton
    """Under LimSup if there is no value function."""
    value_function: ValueFunction | None
    format: str
    source: str
    implied: ValueFunction | None = None
    """The value function that the acceptance of a Boolean file stands for."""

    @property
    def is_typed(self) -> bool:
        """Is it in the one format that people type by hand, rather than have a tool write?"""
        return self.format == "quak"

    def warn_of_override(self, given: ValueFunction | None) -> None:
        if self.implied is not None and given not in (None, self.implied):
            warnings.warn(
                f"{self.source}: {given} overrides {self.implied}, which its acceptance stands for, so the "
                f"words of value 1 need not be those that it accepts; give {self.implied} to keep them",
                stacklevel=1,
            )

    def text(self, format: str | None) -> str:
        from quaksmt.formats.writing import render

        return render(self.content, self.value_function, format)

    def automaton(self) -> Automaton:
        if self.value_function is None:
            raise InputError(
                f"{self.source}: the file does not say how its weights are valued; give a value function, "
                f'as in --value LimSup or load(path, "LimSup"), or {_NOTES[self.format]}'
            )
        return self.content.with_value_function(self.value_function)


def load(
    path: FilePath,
    value_function: "AnyFunction | str | None" = None,
    format: str | None = None,
    **keywords: Unpack[ReadKeywords],
) -> Loaded:
    """Read an automaton, flat or nested, a system or an expression from a file; "-" is standard input.

    The `format` ("quak", "ba", "hoa", "prism", "aiger", "aut" or "verilog") is recognised by content unless
    it is given. A `value_function` overrides the file's own, which QuAK text may note in a comment. In .ba
    and HOA the acceptance implies one, and overriding that gives a warning. Reading takes a pass over the
    text, and sorts the weights.

    `constants` has those that a PRISM model leaves open, or parameters of Verilog. Verilog may also be a .f
    list or a folder, and takes `top`, `defines`, `undefines` and `ignore_properties`. A circuit starts after
    its `reset`, such as "rst" or "!rst_n", has been active for one cycle, or for `reset_cycles`.

    >>> load("server.txt", "Sup")
    <Automaton Sup: 3 states, 6 transitions>
    """
    options = ReadOptions.of(keywords)
    content = read_subject(path, value_function, format, options=options)
    subject = _as_asked(content, value_function, options)
    return with_origin(subject, _origin(spelt(path))) if isinstance(content, Document) else subject


def _origin(path: str | None) -> Origin:
    return Origin() if path is None or path == STANDARD_STREAM else Origin(path, os.path.realpath(path))


def _as_asked(content: "Content", value_function: object, options: ReadOptions) -> Loaded:
    subject = whole(content)
    if options.given() and not subject._mentions_system:
        raise InputError(f"{subject._noun} has no {next(iter(options.given()))}; give that only for a system")
    if value_function is not None and not subject._has_values:
        raise InputError(
            f'a system has no value function; load it without, and take measure("x", "{value_function}")'
        )
    return subject


def loads(
    text: "str | bytes | SpotAutomaton",
    value_function: "AnyFunction | str | None" = None,
    format: str | None = None,
    **keywords: Unpack[ReadKeywords],
) -> Loaded:
    """Like `load`, and at its cost, from what a file would hold or from an automaton of Spot's.

    >>> loads("hi : 6, q -> q\\nlo : 5/2, q -> q", "LimInfAvg")
    <Automaton LimInfAvg: 1 states, 2 transitions>
    """
    if not isinstance(text, str | bytes):
        text = _text_from_spot(text)
    options = ReadOptions.of(keywords)
    content = _subject(plain_content(text, "<text>"), "<text>", None, value_function, format, (), options)
    return _as_asked(content, value_function, options)


def read_expression(text: str, value_function: "AnyFunction | None", options: ReadOptions) -> Subject:
    """One that a command line has in place of a path."""
    return _expression(str(plain_content(text, "<text>")), "<text>", None, value_function, (), options)


def whole(content: "Content") -> Loaded:
    """The subject of a file, which by now must have a value function."""
    return content.automaton() if isinstance(content, tuple) else content


def read_subject(
    path: FilePath,
    value_function: "AnyFunction | str | None" = None,
    format: str | None = None,
    reading: tuple[str, ...] = (),
    *,
    options: ReadOptions = NO_OPTIONS,
    translating: Callable[[], AbstractContextManager[object]] = nullcontext,
) -> "Content":
    """Like `read_document`, for those who take any subject. The files `reading` include this one. An
    expression and Verilog are read within `translating()`, since a formula or a design may take any time."""
    name, source = spelt(path), source_name(path)
    if name != STANDARD_STREAM and os.path.isdir(name):  # noqa: PTH112
        from quaksmt.formats import systems

        with translating():
            return systems.read_verilog(None, name, source, options).with_origin(_origin(name))
    text = read_content(path)
    is_slow = isinstance(text, str) and (is_verilog(text, source) or is_expression(text, source))
    with translating() if is_slow else nullcontext():
        return _subject(text, source, name, value_function, format, reading, options)


def _subject(
    text: str | bytes,
    source: str,
    path: str | None,
    value_function: "AnyFunction | str | None",
    format: str | None,
    reading: tuple[str, ...],
    options: ReadOptions,
) -> "Content":
    if own := system_format(text, source, format):
        from quaksmt.formats import systems

        if own == "verilog" and isinstance(text, str):
            file = source if path in (None, STANDARD_STREAM) else str(path)
            return systems.read_verilog(text, file, source, options).with_origin(_origin(path))
        return systems.read(text, source, own, options).with_origin(_origin(path))
    assert isinstance(text, str)
    refuse_foreign(text, source)
    if format in (None, "quak") and is_nested(text):
        from quaksmt.formats import nested

        if reading:
            raise UnsupportedError(f"{source} is a nested automaton, which is no atom; flatten it first")
        return nested.read(text, source, value_function)
    if _holds_expression(text, source, format):
        return _expression(text, source, path, value_function, reading, options)
    return _warned(parse(text, source, value_function, format))


def read_document(
    path: FilePath, value_function: "AnyFunction | str | None" = None, format: str | None = None
) -> Document:
    """Like `load`, for those who can do without a value function."""
    return _warned(parse(read_content(path), source_name(path), value_function, format))


def read_without_warning(path: FilePath, value_function: "AnyFunction | None") -> Document:
    """Like `read_document`, for those who call `warn_of_override` themselves, or have nobody to warn."""
    return parse(read_content(path), source_name(path), value_function, None)


def _holds_expression(text: str, source: str, format: str | None) -> bool:
    return is_expression(text, source) if format is None else str(format).lower() == "expression"


def _expression(
    text: str,
    source: str,
    path: str | None,
    default: "AnyFunction | str | None",
    reading: tuple[str, ...],
    options: ReadOptions,
) -> Subject:
    """An atom that is only a path has the value function of its file, or else the `default`."""
    from quaksmt.formats import expressions

    fallback = None if default is None else ValueFunction.parse(default)

    def read_file(
        path: str, function: ValueFunction | None, reading: tuple[str, ...], own: ReadOptions
    ) -> Loaded:
        content = read_subject(path, function, None, reading or (source,), options=options.overridden_by(own))
        if not isinstance(content, Document):
            return content
        if content.value_function is None and fallback is None:
            raise InputError(
                f"{content.source} names no value function; write it like LimSup({quoted(path)})"
            )
        return content._replace(value_function=content.value_function or fallback).automaton()

    return expressions.read(text, source, None if path == STANDARD_STREAM else path, read_file, reading)


def _warned(document: Document) -> Document:
    document.warn_of_override(document.value_function)
    return document


def _text_from_spot(automaton: "SpotAutomaton") -> str:
    if not callable(getattr(automaton, "to_str", None)):
        raise InputError(f"{quoted(automaton)} is not text; read a file with quaksmt.load")
    try:
        return str(automaton.to_str("hoa"))
    except (TypeError, ValueError):
        raise InputError(
            f"{quoted(automaton)} has no form as HOA; if it is a formula, give spot.translate(formula)"
        ) from None


def parse(
    text: str | bytes, source: str, value_function: "AnyFunction | str | None", format: str | None
) -> Document:
    if system_format(text, source, format):
        raise UnsupportedError(
            f"{source}: this is a system, and here only an automaton will do; list it with `quaksmt convert`"
        )
    assert isinstance(text, str)
    refuse_foreign(text, source)
    if not text or text.isspace():
        raise InputError(f"{source}: there is nothing in it; check that this is the right file")
    if _holds_expression(text, source, format):
        raise UnsupportedError(
            f"{source}: this is an expression, and here only an automaton will do; give one"
        )
    if format is None and is_nested(text):
        raise UnsupportedError(
            f"{source}: this is a nested automaton, and here only a flat one will do; flatten it"
        )
    given = None if value_function is None else ValueFunction.parse(value_function)
    format = format_of_text(text, source) if format is None else format_named(format)
    if format == "quak":
        return Document(
            quak.read(text, source),
            given or quak.noted_value_function(text, source, ValueFunction.parse),
            format,
            source,
        )
    if format == "ba":
        return Document(
            from_tables(ba.read(text, source), LIM_SUP), given or LIM_SUP, format, source, LIM_SUP
        )
    from quaksmt.formats.hoa import reading

    automaton, named = reading.read(text, source)
    if isinstance(automaton, OmegaAutomaton) and given:
        try:
            automaton.with_value_function(given)
        except InputError as error:
            raise error.at(source) from None
    return Document(automaton, given or named, format, source, None if automaton.rejects else named)
