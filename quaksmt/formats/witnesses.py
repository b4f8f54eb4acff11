"""The one reader of words: as a command prints them, as Spot does, or as typed into a list of cases."""

import json
import re
from typing import Any

from quaksmt.formats import spot_words
from quaksmt.model.alphabet import Alphabet
from quaksmt.model.errors import InputError, quoted
from quaksmt.model.growing import GrowingWord, Word
from quaksmt.model.lasso import Lasso
from quaksmt.model.results import Witness

_PRINTED = r"(.*)\)(?:\^(?:ω|w|omega))?"
_GROWING = r"([^()]*)\((.*)\)\^(?:ω|w|omega) for n = 1, 2, (?:…|\.\.\.)( and the k-th phase)?"
_GROWING_PIECE = r"\(([^()]*)\)\^([0-9]{0,4000})n\b"


def read(text: str, alphabet: Alphabet | None = None) -> Witness:
    """The word in a command's output, with or without --json, or one on its own.

    >>> print(read("lo (hi lo)^ω"), read("lo; cycle{hi; lo}"))
    lo (hi lo)^ω lo (hi lo)^ω
    """
    if text.lstrip().startswith("{"):
        return _from_json(text)
    row = re.search(r"(?m)^  word  +(.*)", text)
    line = (row[1] if row else text).strip()
    if growing := re.fullmatch(_GROWING, line):
        return _from_rounds(growing[1], growing[2], has_phases=bool(growing[3]))
    if printed := re.fullmatch(_PRINTED, line):
        return _from_printed(printed[1], alphabet)
    if word := spot_words.read(text.strip(), alphabet):
        return word
    raise InputError(
        f"{quoted(text.strip())} is not a word; give a stem and a loop, "
        'as in "lo (hi lo)^ω" or "lo; cycle{hi; lo}"'
    )


def as_record(word: Witness) -> dict[str, Any]:
    """The JSON form of a word.

    >>> as_record(GrowingWord(phases=[[(["a"], 1), (["b"], 0)]]))
    {'stem': (), 'phases': [[{'letters': ('a',), 'share': 1}, {'letters': ('b',), 'share': 0}]]}
    """
    if isinstance(word, Lasso):
        return {"stem": word.stem, "loop": word.loop}
    if not isinstance(word, GrowingWord):
        from quaksmt.formats import executions

        return executions.as_record(word)
    return {"stem": word.stem, "phases": [[piece._asdict() for piece in phase] for phase in word.phases]}


def from_record(record: dict[str, Any]) -> Word:
    """The inverse of `as_record`."""
    if "loop" in record:
        return Lasso(record.get("stem", ()), record["loop"])
    try:
        phases = [[(piece["letters"], piece["share"]) for piece in phase] for phase in record["phases"]]
    except (KeyError, TypeError):
        raise InputError('its phases are malformed; give each piece its "letters" and its "share"') from None
    return GrowingWord(record.get("stem", ()), phases)


def _from_rounds(stem: str, round: str, *, has_phases: bool) -> GrowingWord:
    """A growing word as it prints, if no letter has a bracket."""
    *phases, rest = round.split(")^k!") if has_phases else (f"({round}", "")
    parts = [re.split(_GROWING_PIECE, phase.lstrip()[1:]) for phase in phases]
    is_bracketed = all(phase.lstrip().startswith("(") for phase in phases)
    if rest.strip() or not is_bracketed or any(re.search("[()]", "".join(part)) for part in parts):
        raise InputError(f"the brackets of {quoted(round)} are unclear; give the word's JSON form")
    return GrowingWord(stem.split(), list(map(_pieces, parts)))


def _pieces(parts: list[str]) -> list[tuple[list[str], int]]:
    """The pieces of a phase. `parts` has, in turn, letters that are read once, growing ones and a share."""
    pieces = [(parts[0].split(), 0)]
    for growing, share, once in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
        pieces += (growing.split(), int(share or 1)), (once.split(), 0)
    return pieces


def _from_json(text: str) -> Witness:
    try:
        record = json.loads(text)
    except (ValueError, RecursionError):
        raise InputError("its JSON is malformed; give what one command printed with --json") from None
    word = record.get("witness", record)
    if not isinstance(word, dict) or not ("loop" in word or "phases" in word):
        raise InputError("this answer has no witness; give an answer that has one")
    from quaksmt.formats import executions

    return executions.from_record(word) if executions.is_record(word) else from_record(word)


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
