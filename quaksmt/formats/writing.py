"""Writing an automaton in any format. What is written reads back with the same value on every word."""

import re
from collections.abc import Sequence
from os.path import dirname
from typing import TYPE_CHECKING, Any

from quaksmt.formats import ba, quak
from quaksmt.formats.files import STANDARD_STREAM, FilePath, source_name, spelt, write_atomically
from quaksmt.formats.recognition import format_named, format_of_suffix
from quaksmt.model.automaton import Automaton, require_automata
from quaksmt.model.certificate import Certificate
from quaksmt.model.errors import InputError, UnsupportedError
from quaksmt.model.kinds import kind_of
from quaksmt.model.value_function import ValueFunction

if TYPE_CHECKING:
    from quaksmt.model.expression import Expression
    from quaksmt.model.nested import NestedAutomaton

_PICTURE = r"(?i)\.(svg|png|pdf|dot|gv|jpe?g|eps)(\.gz)?$"


def dumps(
    automaton: "Automaton | NestedAutomaton | Expression | Certificate", format: str | None = None
) -> str:
    """The text of an automaton as "quak", "ba" or "hoa"; by default QuAK text, unless it is HOA.

    That takes a pass over the transitions. From propositions to .ba the letters are classes of valuations,
    which may be exponentially many; from letters to HOA each is a proposition that holds alone.

    >>> print(dumps(Automaton([("lo", "5/2", "q", "q")], "Sup", domain=(0, 6))), end="")
    0 -- 6
    lo : 2.5, q -> q # value function: Sup
    """
    return _text(automaton, format, None)


def dump(
    automaton: "Automaton | NestedAutomaton | Expression | Certificate",
    path: FilePath,
    format: str | None = None,
) -> None:
    """Like `dumps`, to a file, which is replaced whole or not at all. Its suffix is the default format.

    It takes as long as `dumps`, and then waits for the disk.

    >>> dump(Automaton([("go", 1, "q", "q")], "LimSup", domain=(0, 1)), "always.ba")
    >>> print(open("always.ba").read(), end="")
    q
    go,q->q
    q
    """
    folder = None if spelt(path) == STANDARD_STREAM else dirname(spelt(path))  # noqa: PTH120
    write_atomically(path, _text(automaton, format_for(path, format), folder))


def _text(subject: Any, format: str | None, folder: str | None) -> str:
    """The paths in an expression start from `folder`."""
    if isinstance(subject, Certificate):
        from quaksmt.formats import certificates

        return certificates.write(subject)
    if (kind := kind_of(subject)) is None:
        require_automata(subject)
        return render(subject, subject.value_function, format)
    if format is not None and format_named(format) != "quak":
        raise UnsupportedError(f"{kind.words} has only its own text format; end the name in .txt")
    from quaksmt.formats import expressions, nested

    if kind.module == "nested":
        return nested.write(subject, subject.value_function)
    return expressions.write(subject, folder)


def format_for(path: FilePath, format: str | None) -> str | None:
    """The format to write to `path` in, if `format` or its suffix says."""
    if format is None and re.search(_PICTURE, spelt(path)):
        raise InputError(
            f"{source_name(path)}: this is the name of a picture; make one with `quaksmt draw`, "
            "or end the name in .txt, .ba or .hoa"
        )
    return format_of_suffix(spelt(path)) if format is None else format


def for_format(automata: Sequence[Automaton], format: str | None) -> Sequence[Automaton]:
    """One automaton or two, over the kind of alphabet that `format` has, and with the same inclusions."""
    has_letters = [automaton.propositions is None for automaton in automata]
    if format == "hoa" and any(has_letters):
        from quaksmt.formats.letters import over_propositions

        return over_propositions(automata)
    if format == "ba" and not all(has_letters):
        from quaksmt.formats.letters import over_letters

        return over_letters(automata)
    return automata


def render(automaton: Automaton, value_function: ValueFunction | None, format: str | None = None) -> str:
    """Like `dumps`, under this value function, which may be unknown."""
    default = "quak" if automaton.propositions is None else "hoa"
    format = default if format is None else format_named(format)
    if format == "quak":
        return quak.write(automaton, value_function)
    if value_function is not None:
        automaton = automaton.with_value_function(value_function)
    elif format == "ba" or not automaton.acceptance:
        raise UnsupportedError(
            f"the {format} format implies a value function; give one, as in --value LimSup"
        )
    (automaton,) = for_format([automaton], format)
    if format == "ba":
        return ba.write(automaton)
    from quaksmt.formats.hoa import writing

    return writing.write(automaton, value_function and automaton.value_function)
