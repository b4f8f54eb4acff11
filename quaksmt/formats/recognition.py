"""Telling the formats apart."""

import re
from itertools import islice

from quaksmt.model.errors import InputError, quoted, suggestion

FORMATS = ("quak", "ba", "hoa")

_ALIASES = {"text": "quak", "txt": "quak"}
_ARROW = "[-−]>|[→⟶]"
_SAMPLE = 100


def format_named(name: str) -> str:
    """One of `FORMATS`, from what a user calls it."""
    key = str(name).lower().removeprefix(".")
    if (key := _ALIASES.get(key, key)) not in FORMATS:
        raise InputError(f"there is no format {quoted(name)}; {suggestion(key, FORMATS)}")
    return key


def format_of_suffix(path: str) -> str | None:
    _, dot, suffix = path.lower().removesuffix(".gz").rpartition(".")
    suffix = _ALIASES.get(suffix, suffix)
    return suffix if dot and suffix in FORMATS else None


def format_of_text(text: str, source: str) -> str:
    """The format that the first lines of `text` are in, or are nearest to.

    Only where both QuAK text and a .ba would make sense does the suffix of `source` count.
    """
    if re.match(r"\s*(HOA\s*:\s*v|/\*)", text) or (text.find("--BODY--") >= 0 and "HOA:" in text):
        return "hoa"
    found = re.finditer(r"(?m)^[ \t]*+((?:#,|[^#\s])[^\n]{0,5000})", text)
    lines = [re.sub(r"[ \t]#.*", "", line[1]).rstrip() for line in islice(found, _SAMPLE)]
    heads = [parts[0] for line in lines if len(parts := re.split(_ARROW, line, maxsplit=1)) > 1]
    is_called_ba = format_of_suffix(source) == "ba"
    if not heads:
        return "ba" if lines and (is_called_ba or lines[0].startswith("[")) else "quak"
    # A colon marks a weight, unless it is inside a state such as [x:1].
    weighted = [head for head in heads if ":" in re.sub(r",\s*\[.*", "", head)]
    if not weighted:
        return "quak" if any(re.fullmatch(r"[-−+.\d]\S*\s*[-−]{2}.*\d", line) for line in lines[:1]) else "ba"
    if any(re.search(r"\s:|:\s", head) for head in weighted):
        return "quak"
    return "ba" if is_called_ba or _is_a_state(lines[0], text) else "quak"


def _is_a_state(line: str, text: str) -> bool:
    return not re.search(_ARROW, line) and f",{line}->" in text
