"""Telling the formats apart."""

import re
from collections.abc import Callable
from enum import StrEnum
from itertools import islice
from typing import NamedTuple

from quaksmt.model.errors import InputError, quoted, suggestion


class Format(StrEnum):
    """The formats of flat automata, by their names and suffixes."""

    QUAK = "quak"
    BA = "ba"
    HOA = "hoa"


_PRISM_SUFFIXES = (".nm", ".pm", ".sm", ".prism")
_VERILOG_MODULE = r"(?m)^[ \t]*module\s+[\w$]+\s*(?:[(;#]|import\b)"
_AIGER_HEADER = r"[ai]g(?:[ \t]+\d+)+[ \t]*"
_ALIASES = {"text": "quak", "txt": "quak"}
_SAMPLE = 100
_EXPRESSION_SAMPLE = 20_000


def format_named(name: str) -> Format:
    """The format that a user means by this name."""
    key = str(name).lower().removeprefix(".")
    if (key := _ALIASES.get(key, key)) not in list(Format):
        raise InputError(f"there is no format {quoted(name)}; {suggestion(key, list(Format))}")
    return Format(key)


def suffix_of(path: str) -> str:
    """What the name of a file ends in, apart from .gz, in lower case and without the dot."""
    _, dot, suffix = path.rpartition("/")[2].lower().removesuffix(".gz").rpartition(".")
    return suffix if dot else ""


def format_of_suffix(path: str) -> Format | None:
    """The format that the end of `path` names. A .txt may hold any."""
    return Format(suffix) if (suffix := suffix_of(path)) in list(Format) else None


def system_format(content: str | bytes, source: str, format: str | None) -> str | None:
    """The key in `SYSTEM_FORMATS` of the format that a file holds, or is said to; None if it is no system."""
    binary = "aiger" if isinstance(content, bytes) else None
    if format is not None:
        name = str(format).lower().removeprefix(".")
        return next((key for key, own in SYSTEM_FORMATS.items() if name in (key, *own.aliases)), binary)
    if isinstance(content, bytes) or re.match(r"\s*HOA:", content):
        return binary
    return next((key for key, own in SYSTEM_FORMATS.items() if own.recognises(content, source)), None)


def _opens_with(word: str, rest: str) -> Callable[[str, str], bool]:
    """Recognise a format by its first line. The `rest` is a pattern, which is compiled only if need be."""

    def recognises(text: str, _source: str) -> bool:
        start = text[:_EXPRESSION_SAMPLE].lstrip()
        return start[: len(word)].lower() == word and bool(re.match(rest + r"(?:\n|\Z)", start[len(word) :]))

    return recognises


def _is_prism(text: str, source: str) -> bool:
    if "endmodule" in text and re.search(r"(?m)(?:^|;)[ \t]*endmodule\b(?![^\n]*->)", text):
        return True
    start = text[:_EXPRESSION_SAMPLE].lstrip()
    if source.lower().removesuffix(".gz").endswith(_PRISM_SUFFIXES):
        return bool(start)
    kind = "mdp|dtmc|ctmc|pta|smg|pomdp|probabilistic|nondeterministic|stochastic"
    opening = rf"(?:\s|//[^\n]*)*+(?:(?:{kind})[ \t]*(?:\n|//|\Z|module\b)|module[ \t]+\w)"
    return "module" in text and re.match(opening, start) is not None


def is_verilog(text: str, source: str) -> bool:
    """Is this Verilog, or a list of its files? PRISM has modules too, but no sign follows their names."""
    if suffix_of(source) in ("v", "sv", "f") and "->" not in text:
        return True
    if "endmodule" not in text or source.lower().removesuffix(".gz").endswith(_PRISM_SUFFIXES):
        return False
    return suffix_of(source) in ("v", "sv") or re.search(_VERILOG_MODULE, text) is not None


class SystemFormat(NamedTuple):
    reader: str
    """The module with its `read_system`. That is imported only when a file needs it."""
    recognises: Callable[[str, str], bool]
    """Is this text, from a file of this name, in the format?"""
    aliases: tuple[str, ...] = ()
    options: tuple[str, ...] = ()
    """The `ReadOptions` that it takes."""


SYSTEM_FORMATS = {
    "aiger": SystemFormat(
        "aiger.system", _opens_with("a", _AIGER_HEADER), ("aig", "aag"), ("reset", "reset_cycles")
    ),
    "aut": SystemFormat("aldebaran", _opens_with("des", r"\s*\([^\n:>]*"), ("aldebaran",)),
    # A design may be many files, so `systems.read_verilog` reads it.
    "verilog": SystemFormat("", is_verilog, ("systemverilog", "sv", "v")),
    "prism": SystemFormat("prism", _is_prism, options=("constants",)),
}
"""The formats of systems, in the order in which they are tried."""


def is_expression(text: str, source: str) -> bool:
    """Is this an expression? One starts with a call or a path, and has arrows only in formulas and
    comments."""
    if text.startswith("HOA:"):
        return False
    first = re.search(r"(?m)^[ \t]*+[^#\s]", text)
    start = text[first.start() : first.start() + _EXPRESSION_SAMPLE] if first else ""
    if not any(sign in start for sign in "(\"'“‘") or format_of_suffix(source) is Format.BA:
        return False
    code = re.sub(r"""(?i)(ltl\s*\(\s*)["'“‘].*?(["'”’]\s*\)|\n|\Z)|(?<!\S)#.*""", r"\1", start)
    has_arrow = re.search("->|→|⟶", code)
    arithmetic = r"(?:[-−–+*×·/.\d\s()]|(?<=[\d.])[eE,](?=[-−+]?\d))*"
    return not has_arrow and re.match(arithmetic + r"""([^\W\d][\w.:/]*\s*\(|["'“„‘])""", code) is not None


def is_nested(text: str) -> bool:
    """Is this a nested automaton? A flat one may have a letter such as @parent, but then an arrow follows."""
    heading = r"(?im)^[ \t]*@[ \t]*(?:parent|child[ \t]*[0-9]+)[ \t]*:?[ \t]*(?:#.*)?$"
    return "@" in text and "--BODY--" not in text and re.search(heading, text) is not None


def format_of_text(text: str, source: str) -> Format:
    """The format that the first lines of `text` are in, or are nearest to.

    Only where both QuAK text and a .ba would make sense does the suffix of `source` count.
    """
    if re.match(r"(?s)\s*+(/\*.*)?HOA:\s*(v|/\*)", text) or "\n--BODY--" in text:
        return Format.HOA
    found = re.finditer(r"(?m)^[ \t]*+((?:#,|[^#\s])[^\n]{0,2000})", text)
    lines = [line[1].partition(" #")[0].rstrip().replace("−", "-") for line in islice(found, _SAMPLE)]
    is_ba = lines and _is_ba(lines, text, format_of_suffix(source) is Format.BA)
    return Format.BA if is_ba else Format.QUAK


def _is_ba(lines: list[str], text: str, is_called_ba: bool) -> bool:
    heads = [head for head in map(_before_arrow, lines) if head]
    if not any("," in head or ":" in head for head in heads):
        return is_called_ba or lines[0].startswith("[")
    # A colon marks a weight, unless it is inside a state such as [x:1].
    with_colon = [head for head in heads if ":" in head.partition(",[")[0]]
    if any(" :" in head or ": " in head or "\t" in head for head in with_colon):
        return False
    if is_called_ba or f",{lines[0]}->" in text:
        return True
    # A domain line, or a weight whose colon was forgotten, should get the complaint that fits QuAK text.
    return not (with_colon or _is_domain(lines[0]) or any(map(_has_bare_weight, heads)))


def _before_arrow(line: str) -> str:
    return line.rpartition("->" if "->" in line else "→" if "→" in line else "⟶")[0]


def _is_domain(line: str) -> bool:
    return "--" in line and line[0] in "+-.0123456789" and not _before_arrow(line)


def _has_bare_weight(head: str) -> bool:
    return ", " in head and re.match(r"[^\s,]+[\s,]+[-+.\d/]+\s*, ", head) is not None
