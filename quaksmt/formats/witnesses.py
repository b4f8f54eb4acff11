"""Reading back a witness that a command printed."""

import json
import re

from quaksmt.model.alphabet import Alphabet
from quaksmt.model.errors import InputError, quoted
from quaksmt.model.lasso import Lasso

_PRINTED = r"(.*)\)(?:\^(?:ω|w|omega))?"


def read(text: str, alphabet: Alphabet) -> Lasso:
    """The word in a command's output, with or without --json, or one like `lo (hi lo)^ω` on its own."""
    if text.lstrip().startswith("{"):
        return _from_json(text)
    row = re.search(r"(?m)^  word  +(.*)", text)
    if printed := re.fullmatch(_PRINTED, (row[1] if row else text).strip()):
        return _from_printed(printed[1], alphabet)
    raise InputError(
        f'{quoted(text.strip())} is no witness; give a word such as "lo (hi)^ω", or a file that has one'
    )


def _from_json(text: str) -> Lasso:
    try:
        record = json.loads(text)
    except (ValueError, RecursionError):
        raise InputError("its JSON is malformed; give what one command printed with --json") from None
    word = record.get("witness", record)
    if not isinstance(word, dict) or "loop" not in word:
        raise InputError("this answer has no witness; give one that has, or draw the automaton alone")
    return Lasso(word.get("stem", ()), word["loop"])


def _from_printed(opened: str, alphabet: Alphabet) -> Lasso:
    """The word `stem (loop`. Letters may have brackets too, and then the alphabet decides."""
    words = opened.split()
    starts = [at for at, word in enumerate(words) if word.startswith("(")]
    if len(starts) > 1:
        starts = [at for at in starts if alphabet.admitting(words[at][1:])]
    if len(starts) != 1:
        raise InputError(
            f"it is unclear where the loop of {quoted(opened + ')')} starts; use --stem and --loop"
        )
    stem, (first, *rest) = words[: starts[0]], words[starts[0] :]
    # Only some .ba files have the empty letter; otherwise this is a space after the bracket.
    return Lasso(stem, [first[1:], *rest] if first != "(" or alphabet.admitting("") else rest)
