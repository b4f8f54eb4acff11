"""Reading a file of any format: an automaton, a system or an expression."""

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
    Format,
    format_named,
    format_of_text,
    is_expression,
    is_nested,
    is_verilog,
    system_format,
)
from quaksmt.model.automaton import Automaton, OmegaAutomaton, Origin, from_tables, with_origin
from quaksmt.model.errors import InputError, UnsupportedError, located, quoted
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
    Format.QUAK: 'end a line with "# value function: LimSup"',
    Format.HOA: 'add the header value-function: "LimSup"',
}


class Document(NamedTuple):
    """What a file holds: an automaton, except that a file with weights need not name a value function."""

    content: Automaton
    """Under LimSup if there is no value function."""
    value_function: ValueFunction | None
    format: Format
    source: str
    implied: ValueFunction | None = None
    """The value function that the acceptance of a Boolean file stands for."""

    @property
    def is_hand_written(self) -> bool:
        """Is it in the one format that people type by hand, rather than have a tool write?"""
        return self.format is Format.QUAK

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
    subject = subject_of(content)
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
    """Read what a file would hold, or an automaton of Spot's. The arguments and the cost are those of `load`.

    >>> loads("hi : 6, q -> q\\nlo : 5/2, q -> q", "LimInfAvg")
    <Automaton LimInfAvg: 1 states, 2 transitions>
    """
    if not isinstance(text, str | bytes):
        text = _text_from_spot(text)
    options = ReadOptions.of(keywords)
    content = _subject(plain_content(text, "<text>"), "<text>", None, value_function, format, (), options)
    return _as_asked(content, value_function, options)


def read_expression(text: str, value_function: "AnyFunction | None", options: ReadOptions) -> Subject:
    """Read an expression that a command line has in place of a path."""
    return _expression(str(plain_content(text, "<text>")), "<text>", None, value_function, (), options)


def subject_of(content: "Content") -> Loaded:
    """The subject of a file, which by now must have a value function."""
    return content if isinstance(content, Subject) else content.automaton()


def read_subject(
    path: FilePath,
    value_function: "AnyFunction | str | None" = None,
    format: str | None = None,
    reading: tuple[str, ...] = (),
    *,
    options: ReadOptions = NO_OPTIONS,
    translating: Callable[[], AbstractContextManager[object]] = nullcontext,
) -> "Content":
    """Read a file with any subject, which need not have a value function yet. The files `reading` include
    this one. An expression and Verilog are read within `translating()`, since they may take any time."""
    name, source = spelt(path), source_name(path)
    if name != STANDARD_STREAM and os.path.isdir(name):  # noqa: PTH112
        from quaksmt.formats import systems

        with translating():
            return systems.read_verilog(None, name, source, options)._with_origin(_origin(name))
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
            return systems.read_verilog(text, file, source, options)._with_origin(_origin(path))
        return systems.read(text, source, own, options)._with_origin(_origin(path))
    assert isinstance(text, str)
    refuse_foreign(text, source)
    if format in (None, "quak") and is_nested(text):
        from quaksmt.formats import nested

        if reading:
            raise UnsupportedError(f"{source} is a nested automaton, which is no atom; flatten it first")
        return nested.read(text, source, value_function)
    if is_expression(text, source) if format is None else str(format).lower() == "expression":
        return _expression(text, source, path, value_function, reading, options)
    document = _flat_document(text, source, value_function, format)
    document.warn_of_override(document.value_function)
    return document


def read_document(path: FilePath, value_function: "AnyFunction | str | None" = None) -> Document:
    """Read a file that must hold a flat automaton. The caller may `warn_of_override`."""
    return parse(read_content(path), source_name(path), value_function)


def _expression(
    text: str,
    source: str,
    path: str | None,
    default: "AnyFunction | str | None",
    reading: tuple[str, ...],
    options: ReadOptions,
) -> Subject:
    """Read an expression. A bare path in it has the value function of its file, or else the `default`."""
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


def _text_from_spot(automaton: "SpotAutomaton") -> str:
    if not callable(getattr(automaton, "to_str", None)):
        raise InputError(f"{quoted(automaton)} is not text; read a file with quaksmt.load")
    try:
        return str(automaton.to_str("hoa"))
    except (TypeError, ValueError):
        raise InputError(
            f"{quoted(automaton)} has no form as HOA; if it is a formula, give spot.translate(formula)"
        ) from None


def parse(text: str | bytes, source: str, value_function: "AnyFunction | str | None") -> Document:
    """The flat automaton in a text. Any other subject is refused."""
    if system_format(text, source, None):
        raise UnsupportedError(
            f"{source}: this is a system, and here only an automaton will do; list it with `quaksmt convert`"
        )
    assert isinstance(text, str)
    refuse_foreign(text, source)
    if is_expression(text, source):
        raise UnsupportedError(
            f"{source}: this is an expression, and here only an automaton will do; give one"
        )
    if is_nested(text):
        raise UnsupportedError(
            f"{source}: this is a nested automaton, and here only a flat one will do; flatten it"
        )
    return _flat_document(text, source, value_function, None)


def _flat_document(
    text: str, source: str, value_function: "AnyFunction | str | None", name: str | None
) -> Document:
    if not text or text.isspace():
        raise InputError(f"{source}: there is nothing in it; check that this is the right file")
    given = None if value_function is None else ValueFunction.parse(value_function)
    format = format_of_text(text, source) if name is None else format_named(name)
    if format is Format.QUAK:
        automaton = quak.read(text, source)
        named = given or quak.noted_value_function(text, source, ValueFunction.parse)
        return Document(automaton, named, format, source)
    if format is Format.BA:
        automaton = from_tables(ba.read(text, source), LIM_SUP)
        return Document(automaton, given or LIM_SUP, format, source, LIM_SUP)
    from quaksmt.formats.hoa import reading

    automaton, named = reading.read(text, source)
    if isinstance(automaton, OmegaAutomaton) and given:
        with located(source):
            automaton.with_value_function(given)
    return Document(automaton, given or named, format, source, None if automaton.rejects else named)
