"""The one reader of lassos: as a command prints them, as Spot does, or as typed into a list of cases."""

import json
import re

from quaksmt.formats import spot_words
from quaksmt.model.alphabet import Alphabet
from quaksmt.model.errors import InputError, quoted
from quaksmt.model.lasso import Lasso

_PRINTED = r"(.*)\)(?:\^(?:ω|w|omega))?"


def read(text: str, alphabet: Alphabet | None = None) -> Lasso:
    """The word in a command's output, with or without --json, or one on its own.

    >>> print(read("lo (hi lo)^ω"), read("lo; cycle{hi; lo}"))
    lo (hi lo)^ω lo (hi lo)^ω
    """
    if text.lstrip().startswith("{"):
        return _from_json(text)
    row = re.search(r"(?m)^  word  +(.*)", text)
    if printed := re.fullmatch(_PRINTED, (row[1] if row else text).strip()):
        return _from_printed(printed[1], alphabet)
    if word := spot_words.read(text.strip(), alphabet):
        return word
    raise InputError(
        f"{quoted(text.strip())} is not a word; give a stem and a loop, "
        'as in "lo (hi lo)^ω" or "lo; cycle{hi; lo}"'
    )


def _from_json(text: str) -> Lasso:
    try:
        record = json.loads(text)
    except (ValueError, RecursionError):
        raise InputError("its JSON is malformed; give what one command printed with --json") from None
    word = record.get("witness", record)
    if not isinstance(word, dict) or "loop" not in word:
        raise InputError("this answer has no witness; give an answer that has one")
    return Lasso(word.get("stem", ()), word["loop"])


def _from_printed(opened: str, alphabet: Alphabet | None) -> Lasso:
    """The word `stem (loop`. Letters may have brackets too, and then the alphabet decides."""
    is_glued = opened.count("(") == 1  # as in `a b(c d`
    words = (opened.replace("(", " (") if is_glued else opened).split()
    starts = [at for at, word in enumerate(words) if word.startswith("(")]
    if len(starts) > 1 and alphabet is not None:
        starts = [at for at in starts if alphabet.admitting(words[at][1:])]
    if len(starts) != 1:
        raise InputError(
            f"it is unclear where the loop of {quoted(opened + ')')} starts; use --stem and --loop"
        )
    stem, (first, *rest) = words[: starts[0]], words[starts[0] :]
    # Only some .ba files have the empty letter; otherwise this is a space after the bracket.
    has_empty_letter = alphabet is not None and alphabet.propositions is None and alphabet.admitting("")
    return Lasso(stem, [first[1:], *rest] if first != "(" or has_empty_letter else rest)
