"""Traces: letters separated by white space, with `#` comments."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from quaksmt.formats.decoding import composed
from quaksmt.model.errors import InputError, quoted

MAX_LETTER = 2**20

# A lone "#" may be a letter, so a comment is a line that starts with one and has more to say.
_COMMENT = r"\n[ \t]*#[^\n]+"


def batches(pieces: Iterable[str], source: str) -> Iterator[list[str]]:
    """The letters that each piece of text completes. Only an unfinished letter is kept between pieces."""
    unfinished = "\n"
    for piece in chain(pieces, ["\n"]):
        finished, unfinished = _cut(unfinished + piece)
        if "#" in finished:
            finished = re.sub(_COMMENT, "", finished)
        if letters := composed(finished).replace("−", "-").split():
            yield letters
        if len(unfinished) > MAX_LETTER:
            raise InputError(
                f"{source}: the letter {quoted(unfinished.strip())} is longer than the limit of "
                f"{MAX_LETTER} characters; separate the letters with white space"
            )


def _cut(text: str) -> tuple[str, str]:
    """What is finished, and what stands for the rest: a letter, a comment, or the start of a line."""
    start = text.rfind("\n")
    if start >= 0:
        line = text[start:].lstrip()
        if line.startswith("#") or not line:
            return text[:start], "\n" + line[:2]
    end = max(start, text.rfind(" "), text.rfind("\t"), 0)
    return text[:end], text[end:]
