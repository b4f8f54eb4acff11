"""Writing an automaton in any format. What is written reads back with the same value on every word."""

import re
from collections.abc import Sequence

from quaksmt.formats import ba, quak
from quaksmt.formats.files import FilePath, refuse_to_replace_system, source_name, spelt
from quaksmt.formats.recognition import Format, format_named, format_of_suffix
from quaksmt.model.automaton import Automaton
from quaksmt.model.errors import InputError, UnsupportedError
from quaksmt.model.subject import Subject
from quaksmt.model.value_function import ValueFunction

_PICTURE = r"(?i)\.(svg|png|pdf|dot|gv|jpe?g|eps)(\.gz)?$"
_SYSTEM = r"(?i)\.(aig|aag|nm|pm|sm|prism|v|sv|aut)(\.gz)?$"


def require_own_format(subject: Subject, format: str | None) -> None:
    if format is not None and format_named(format) != Format.QUAK:
        raise UnsupportedError(f"{subject._noun} has only its own text format; end the name in .txt")


def format_for(path: FilePath, format: str | None) -> str | None:
    """The format in which to write an automaton to `path`, if `format` or the suffix names one.

    It refuses a file that holds a system, and a name that promises a system or a picture.
    """
    refuse_to_replace_system(path)
    # Some people call their automata .aut, and can say so by giving a format.
    if (suffix := re.search(_SYSTEM, spelt(path))) and (format is None or suffix[1].lower() != "aut"):
        raise InputError(
            f"{source_name(path)}: this is the name of a system, and an automaton would be written; "
            "end the name in .txt, .ba or .hoa"
        )
    if format is None and re.search(_PICTURE, spelt(path)):
        raise InputError(
            f"{source_name(path)}: this is the name of a picture; make one with `quaksmt draw`, "
            "or end the name in .txt, .ba or .hoa"
        )
    return format_of_suffix(spelt(path)) if format is None else format


def needs_new_letters(automaton: Automaton, format: str | None) -> bool:
    """Has the format only propositions where the automaton has named letters, or the other way round?"""
    return format == (Format.HOA if automaton.propositions is None else Format.BA)


def for_format(automata: Sequence[Automaton], format: str | None) -> Sequence[Automaton]:
    """One automaton or two, over the kind of alphabet that `format` has, and with the same inclusions."""
    if not any(needs_new_letters(automaton, format) for automaton in automata):
        return automata
    if format == Format.HOA:
        from quaksmt.formats.letters import over_propositions

        for function in (automaton.value_function for automaton in automata):
            if function.own_factors:
                raise UnsupportedError(f"{function} needs named letters, and HOA has none; write QuAK text")
        return over_propositions(automata)
    from quaksmt.formats.letters import over_letters

    return over_letters(automata)


def render(automaton: Automaton, value_function: ValueFunction | None, format: str | None = None) -> str:
    """The text of an automaton under this value function, which may be unknown."""
    default = Format.QUAK if automaton.propositions is None else Format.HOA
    format = default if format is None else format_named(format)
    if format == Format.QUAK:
        return quak.write(automaton, value_function)
    if value_function is not None:
        automaton = automaton.with_value_function(value_function)
    elif format == Format.BA or not automaton.rejects:
        raise UnsupportedError(
            f"the {format} format implies a value function; give one, as in --value LimSup"
        )
    (automaton,) = for_format([automaton], format)
    if format == Format.BA:
        return ba.write(automaton)
    from quaksmt.formats.hoa import writing

    return writing.write(automaton, value_function and automaton.value_function)
